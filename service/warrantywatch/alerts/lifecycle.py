"""Turns findings into alerts, and changes of alerts into rows of the outbox."""

import json
import math
from collections.abc import Sequence
from datetime import datetime

from warrantywatch.alerts import policy
from warrantywatch.alerts.documents import Notification
from warrantywatch.domain.alerts import Action, AlertRecord, AlertState, Change, Silence, new_id
from warrantywatch.domain.findings import Assessment, Finding
from warrantywatch.store import alerts, outbox, products, silences
from warrantywatch.store.database import Connection


class Ledger:
    """Changes alerts within one transaction, under the alerts' lock."""

    def __init__(self, connection: Connection, now: datetime) -> None:
        alerts.lock(connection)
        self._connection = connection
        self._now = now
        self._silences: Sequence[Silence] = silences.active(connection, now)

    def note(self, alert: AlertRecord, action: Action, actor: str | None = None, note: str = "") -> str:
        """Adds a step to the history."""
        change = Change(
            id=new_id("ch"),
            at=self._now,
            action=action,
            state=alert.state,
            actor=actor,
            note=note,
            summary=alert.finding.summary,
        )
        alerts.add_change(self._connection, alert.id, change)
        return change.id

    def move(
        self, alert: AlertRecord, state: AlertState, action: Action, actor: str | None = None, note: str = ""
    ) -> None:
        alert.state, alert.updated_at = state, self._now
        alert.resolved_at = self._now if state == "resolved" else None
        alert.change_id = self.note(alert, action, actor, note)
        self.save(alert)

    def save(self, alert: AlertRecord) -> None:
        """Stores the alert, and queues a notification if one is due."""
        decision = policy.decide(alert, self._silences, self._now)
        alert.announce_after = decision.until
        if decision.reason == "changed":
            alert.announced_state, alert.announced_change_id = alert.state, alert.change_id
            alert.announced_at = self._now
            body = Notification.last_told(alert, self._silences).model_dump_json()
            outbox.enqueue(self._connection, body, self._now)
        alerts.save(self._connection, alert)


def _storable(finding: Finding) -> Finding:
    """The finding as it will be read back: a figure that is not finite becomes null."""
    evidence = [point for point in finding.evidence if math.isfinite(point.observed)]
    return Finding.model_validate_json(finding.model_copy(update={"evidence": evidence}).model_dump_json())


def reconcile(connection: Connection, product: str, assessment: Assessment, now: datetime) -> None:
    """Fires, refreshes, reopens and resolves the product's alerts so that they agree with the assessment."""
    window_start = now - policy.REOPEN_WINDOW
    if not assessment.findings and not alerts.recent(connection, product, now):
        return
    currency = products.get(connection, product).definition.currency
    ledger = Ledger(connection, now)
    known = alerts.recent(connection, product, window_start)
    pairs = policy.pair(map(_storable, assessment.findings), known)
    for finding, alert in pairs:
        if alert and policy.predates_acceptance(finding, alert, now):
            continue
        if alert is None or alert.accepted_on:
            ledger.move(AlertRecord(new_id("al"), product, currency, finding, now, now), "firing", "fired")
        elif not alert.is_open:
            alert.finding, alert.currency = finding, currency
            _reopen(ledger, alert)
        elif (finding, currency) != (alert.finding, alert.currency):
            before = alert.finding.scope
            alert.finding, alert.currency, alert.updated_at = finding, currency, now
            if finding.scope != before:
                ledger.note(
                    alert, "rescoped", note=f"The scope was {json.dumps(before, ensure_ascii=False)}."
                )
            ledger.save(alert)
    supported = {alert.id for _, alert in pairs if alert}
    for alert in known:
        if alert.is_open and alert.id not in supported and alert.finding.kind not in assessment.hold:
            ledger.move(alert, "resolved", "resolved")


def _reopen(ledger: Ledger, alert: AlertRecord) -> None:
    """An acknowledgement outlives a pause that nobody was told of, and no other."""
    alert.times_reopened += 1
    if alert.announced_state != "acknowledged":
        alert.acknowledged_at = alert.acknowledged_by = None
    ledger.move(alert, "acknowledged" if alert.acknowledged_at else "firing", "reopened")


def announce_deferred(connection: Connection, now: datetime) -> None:
    """Queues the notifications that a silence or a spell of flapping no longer holds back."""
    ledger = Ledger(connection, now)
    for alert in alerts.deferred(connection):
        ledger.save(alert)
