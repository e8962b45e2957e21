"""The queue of claims that await classification, and classifying them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import UNKNOWN, Bools
from warrantywatch.analytics.facts import Claims
from warrantywatch.domain.base import Text
from warrantywatch.domain.classifications import (
    CLASSIFIED_FIELDS,
    ClaimKey,
    ClaimKeys,
    Classification,
    ClassificationChange,
)
from warrantywatch.domain.errors import BadInputError, NotFoundError
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.results import Result
from warrantywatch.reports.claims import ClaimFilter, ClaimRow, list_claims
from warrantywatch.store import audit, classifications, events, products
from warrantywatch.store.changes import Changes
from warrantywatch.store.database import Connection

Awaiting = Literal["pending", "unclassified", "undetermined"]


class QueueFilter(ClaimFilter):
    awaiting: list[Awaiting] = Field(
        ["pending", "unclassified"], description="`unclassified` claims have no `failure_class`."
    )

    def matches(self, claims: Claims) -> Bools:
        waiting = claims.failure_class.among(self.awaiting)
        if "unclassified" in self.awaiting:
            waiting |= claims.failure_class.codes == UNKNOWN
        return super().matches(claims) & waiting & (claims.quantity > 0)


class Queue(Result):
    total: int
    limit: int
    offset: int
    claims: list[ClaimRow] = Field(description="Oldest first.")


class NotedClassification(Classification):
    note: Text = ""


class BulkClassification(NotedClassification):
    """A field that is left out stays as it is; null goes back to the ERP's value."""

    claims: ClaimKeys


class Classified(BaseModel):
    changed: int
    unchanged: int


class ClaimClassification(Classification):
    """The top-level fields are those that the figures use."""

    id: str
    source: str | None
    classification: Classification
    sent: Classification = Field(description="What the ERP says.")
    history: list[ClassificationChange]


def queue(
    connection: Connection, analysis: Analysis, wanted: QueueFilter, limit: int, offset: int = 0
) -> Queue:
    total = int(wanted.select(analysis.record).sum())
    size = max(min(limit, total - offset), 0)
    newest_first = list_claims(connection, analysis, wanted, size, max(total - offset - size, 0)).claims
    return Queue(**analysis.stamp(), total=total, limit=limit, offset=offset, claims=newest_first[::-1])


def resolve(connection: Connection, product: str, keys: Sequence[ClaimKey]) -> dict[ClaimKey, int]:
    """The full identity and the row of each claim. With no source, an id must name one claim."""
    stored = classifications.find_claims(connection, product, {key.id for key in keys})
    by_id: dict[str, list[ClaimKey]] = defaultdict(list)
    for key in stored:
        by_id[key.id].append(key)
    found = {}
    for key in keys:
        fitting = [key] if key in stored else by_id[key.id] if key.source is None else []
        if not fitting:
            raise NotFoundError(f"{product!r} has no claim {key.id!r}; check its id and source")
        if len(fitting) > 1:
            sources = sorted(other.source or "" for other in fitting)
            raise BadInputError("source", f"several systems have sent {key.id!r}; name one of {sources}")
        found[fitting[0]] = stored[fitting[0]]
    return found


def classify(
    connection: Connection, product: str, request: BulkClassification, now: datetime, actor: str
) -> Classified:
    """All the claims or none."""
    given = request.model_dump(include=set(CLASSIFIED_FIELDS), exclude_unset=True)
    if not given:
        raise BadInputError("failure_class", "is required; give it, or else `severity` or `cause`")
    products.lock(connection, [product])
    products.get(connection, product)
    before = classifications.current(connection, resolve(connection, product, request.claims))
    after = {key: value.model_copy(update=given) for key, value in before.items()}
    changed = {key: value for key, value in after.items() if value != before[key]}
    if recorded := after if request.note else changed:
        classifications.save(connection, recorded, request.note, now, actor)
        old = {name: list({getattr(before[key], name): None for key in recorded}) for name in given}
        new = {name: [value] for name, value in given.items()} | {"claims": len(recorded)}
        audit.record(connection, now, actor, "claim.classify", product, before=old, after=new)
    if changed:
        records = Changes()
        records.add_classified(product, [(key.source or "", key.id) for key in changed])
        products.mark_changed(connection, product, records)
    return Classified(changed=len(changed), unchanged=len(after) - len(changed))


def classification_of(connection: Connection, product: str, wanted: ClaimKey) -> ClaimClassification:
    ((key, row),) = resolve(connection, product, [wanted]).items()
    event = events.as_event("claim", events.claims_by_row(connection, [row])[row])
    sent = Classification.model_validate({name: event.get(name) or None for name in CLASSIFIED_FIELDS})
    own = classifications.current(connection, [key])[key]
    return ClaimClassification(
        **sent.model_dump() | own.model_dump(exclude_none=True),
        **key.model_dump(),
        classification=own,
        sent=sent,
        history=classifications.history(connection, key),
    )
