"""What people do to alerts. Each function works in its caller's write transaction."""

from datetime import datetime, timedelta
from typing import Annotated, Self
from zoneinfo import ZoneInfo

from pydantic import AwareDatetime, Field, model_validator

from warrantywatch.alerts.lifecycle import Ledger, announce_deferred
from warrantywatch.domain.alerts import BASELINE_KINDS, AlertRecord, Matchers, Silence, new_id
from warrantywatch.domain.base import Strict, Text
from warrantywatch.domain.errors import BadInputError, ConflictError, ForbiddenError
from warrantywatch.store import alerts, audit, outbox, products, silences, visible
from warrantywatch.store.database import Connection

_LONGEST_SILENCE = timedelta(days=366)


class Remark(Strict):
    note: Annotated[Text, Field(max_length=2000)] = ""


class Expiry(Remark):
    """How long a silence lasts: give `hours` or `ends_at`."""

    hours: float | None = Field(None, gt=0, le=_LONGEST_SILENCE / timedelta(hours=1), examples=[24])
    ends_at: AwareDatetime | None = None

    @model_validator(mode="after")
    def _one_end(self) -> Self:
        if (self.hours is None) == (self.ends_at is None):
            raise BadInputError("hours", "a silence must expire; give either `hours` or `ends_at`")
        return self


class NewSilence(Expiry, Matchers):
    @model_validator(mode="after")
    def _matches_something(self) -> Self:
        if not any(getattr(self, name) for name in Matchers.model_fields):
            raise BadInputError(
                "product", "say what to silence: give `alert_id`, `product`, `kind`, `rule` or `scope`"
            )
        return self


def _open_alert(connection: Connection, alert_id: str, verb: str) -> AlertRecord:
    alert = alerts.get(connection, alert_id)
    if not alert.is_open:
        raise ConflictError(f"alert {alert_id} is resolved, so there is nothing to {verb}")
    return alert


def _audit(
    connection: Connection, alert: AlertRecord, verb: str, state: str, actor: str, now: datetime
) -> None:
    before, after = {"state": alert.state}, {"state": state}
    audit.record(connection, now, actor, f"alert.{verb}", alert.product, alert.id, before, after)


def acknowledge(connection: Connection, alert_id: str, actor: str, note: str, now: datetime) -> None:
    """The alert stays open. Acknowledging it again changes nothing, but a further note is kept."""
    ledger = Ledger(connection, now)
    alert = _open_alert(connection, alert_id, "acknowledge")
    _audit(connection, alert, "acknowledge", "acknowledged", actor, now)
    if alert.state == "firing":
        alert.acknowledged_at, alert.acknowledged_by = now, actor
        ledger.move(alert, "acknowledged", "acknowledged", actor, note)
    elif note:
        ledger.note(alert, "acknowledged", actor, note)


def _for_new_baseline(connection: Connection, alert_id: str, now: datetime) -> Ledger:
    # The product's row comes first: an import may hold it for long, and other alerts must not wait for that.
    alert = alerts.get(connection, alert_id)
    for product in sorted({alert.product, *alert.finding.products}):
        products.mark_due(connection, product)
    return Ledger(connection, now)


def accept(connection: Connection, alert_id: str, actor: str, note: str, now: datetime) -> None:
    """Resolves the alert, and makes the level that it shows the baseline of its scope."""
    ledger = _for_new_baseline(connection, alert_id, now)
    if alerts.get(connection, alert_id).accepted_on:
        return
    alert = _open_alert(connection, alert_id, "accept")
    if alert.finding.kind not in BASELINE_KINDS:
        raise ConflictError(
            f"a {alert.finding.kind} alert has no baseline to move; "
            "change the product's definition, mend the data or silence the alert"
        )
    timezone = products.get(connection, alert.product).definition.timezone
    alert.accepted_on = now.astimezone(ZoneInfo(timezone)).date()
    _audit(connection, alert, "accept", "resolved", actor, now)
    ledger.move(alert, "resolved", "accepted", actor, note)


def withdraw_acceptance(connection: Connection, alert_id: str, actor: str, now: datetime) -> None:
    """Restores the old baseline. The next evaluation fires again if the level is still high."""
    ledger = _for_new_baseline(connection, alert_id, now)
    alert = alerts.get(connection, alert_id)
    if alert.accepted_on:
        before = {"accepted_on": alert.accepted_on}
        audit.record(connection, now, actor, "alert.withdraw_acceptance", alert.product, alert.id, before)
        alert.accepted_on, alert.updated_at = None, now
        ledger.note(alert, "acceptance_withdrawn", actor)
        ledger.save(alert)


def silence(connection: Connection, wanted: NewSilence, actor: str, now: datetime) -> Silence:
    ends_at = wanted.ends_at or now + timedelta(hours=wanted.hours or 0)
    if not now < ends_at <= now + _LONGEST_SILENCE:
        raise BadInputError(
            "hours" if wanted.hours else "ends_at",
            f"must end a silence within the next {_LONGEST_SILENCE.days} days",
        )
    ledger = Ledger(connection, now)
    if wanted.alert_id:
        alerts.get(connection, wanted.alert_id)
    elif visible.sight() and (wanted.product is None or wanted.scope):
        raise ForbiddenError(
            "this silence could hold back the alerts of products that your access does not cover; "
            "give an `alert_id`, or a `product` with no `scope`"
        )
    if wanted.product:
        visible.require(wanted.product)
    made = Silence(
        **wanted.model_dump(exclude={"hours", "ends_at"}),
        id=new_id("si"),
        created_at=now,
        created_by=actor,
        ends_at=ends_at.astimezone(now.tzinfo),
    )
    silences.add(connection, made)
    after = made.model_dump(include={"alert_id", "kind", "rule", "scope", "ends_at"})
    audit.record(connection, now, actor, "silence.create", made.product, made.id, after=after)
    for alert in filter(made.matches, alerts.search(connection, product=made.product, state="open")[0]):
        ledger.note(alert, "silenced", actor, f"Until {made.ends_at:%Y-%m-%d %H:%M %Z}. {made.note}".strip())
    outbox.request_refresh(connection, now)
    return made


def end_silence(connection: Connection, silence_id: str, actor: str, now: datetime) -> Silence:
    alerts.lock(connection)
    old = silences.get(connection, silence_id)
    silences.end(connection, silence_id, now, actor)
    before, after = {"ends_at": old.ends_at}, {"ends_at": min(now, old.ends_at)}
    audit.record(connection, now, actor, "silence.end", old.product, silence_id, before, after)
    with visible.everything():
        announce_deferred(connection, now)
    outbox.request_refresh(connection, now)
    return silences.get(connection, silence_id)
