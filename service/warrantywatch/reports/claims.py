"""Lists the claims behind a figure or an alert, as the figures see them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Self

import numpy as np
from pydantic import BaseModel, Field, PrivateAttr

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Ints, Labels
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.record.record import Record
from warrantywatch.analytics.record.selection import matching_claims
from warrantywatch.answers.base import Answer
from warrantywatch.domain.base import Name
from warrantywatch.domain.claim_match import DAY_FILTERS, TEXT_COLUMN, ClaimMatch
from warrantywatch.domain.errors import BadInputError, NotFoundError
from warrantywatch.domain.events import ClaimStatus, EventType
from warrantywatch.domain.money import Money, from_micros
from warrantywatch.domain.pacing import give_way
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.results import Result
from warrantywatch.reports.listing import Listing, dates_of, objects_of
from warrantywatch.store import claim_text, events, listings
from warrantywatch.store.database import Connection
from warrantywatch.tables.spool import BATCH_ROWS, Batch


class ClaimFilter(ClaimMatch):
    """A repeated filter matches any of its values. Date ranges include both ends."""

    campaign: list[Name] = Field([], description="The name of a campaign in the definition.")
    doubtful: bool | None = Field(None, description="Its cost or quantity awaits confirmation.")
    in_campaign: bool | None = Field(None, description="It belongs to any campaign in the definition.")
    _text_rows: Ints | None = PrivateAttr(None)

    @classmethod
    def of_query(cls, query: Mapping[str, Any], **more: Any) -> Self:
        """From a query such as an alert's `claims_filter`, in which one value may stand for a list."""
        listed = {name for name, field in cls.model_fields.items() if field.default == []}
        given = {
            name: [value] if name in listed and isinstance(value, str) else value
            for name, value in query.items()
        }
        return cls.model_validate(given | more)

    def as_query(self) -> dict[str, Any]:
        """The filters that are set, as an address holds them."""
        given = self.model_dump(mode="json", exclude_defaults=True, include=set(ClaimFilter.model_fields))
        return {
            name: str(value).lower() if isinstance(value, bool) else value for name, value in given.items()
        }

    def looked_up(self, connection: Connection, product: str) -> Self:
        """With the claims that the text index gives for `q`. A filter with `q` selects only after this."""
        found = self.model_copy()
        found._text_rows = claim_text.matching_rows(connection, product, self.q) if self.q else None
        return found

    def matches(self, claims: Claims) -> Bools:
        """By the filters that need only the claims' own columns."""
        if self.q and self._text_rows is not None:
            holding = Labels(np.where(np.isin(claims.row, self._text_rows), 0, UNKNOWN), (self.q,))
            claims = replace(claims, attributes={**claims.attributes, TEXT_COLUMN + self.q: holding})
        return matching_claims(self, claims)

    def select(self, record: Record) -> Bools:
        """Which of the record's claims meet all the filters."""
        aliases = record.facts.definition.aliases
        parts = [aliases.get(part, part) for part in self.part]
        rows = self.model_copy(update={"part": parts}).matches(record.facts.claims)
        if self.campaign:
            rows &= record.campaigns.among(self.campaign)
        if self.in_campaign is not None:
            rows &= record.in_campaign == self.in_campaign
        if self.doubtful is not None:
            rows &= record.in_doubt == self.doubtful
        return rows


class ClaimRow(BaseModel):
    id: str
    source: str | None = None
    revision: int | None = None
    serial: str | None = None
    sale_id: str | None = None
    claimed_on: date
    reported_on: date
    sold_on: date | None = Field(
        description="From its sale where it has one; so are `batch` and `produced_on`."
    )
    batch: str | None
    produced_on: date | None
    part: str | None = None
    cause: str | None
    status: ClaimStatus
    quantity: int
    booked_cost: Money | None = Field(description="What it costs us, in the product's currency.")
    parts_cost: Money | None = None
    labour_cost: Money | None = None
    other_cost: Money | None = None
    cost: Money | None = None
    currency: str | None = None
    counted: bool
    goodwill: bool
    unmatched: bool
    held_out: bool
    provider: str | None = None
    usage: float | None = None
    failure_class: str | None
    severity: str | None
    repair_hours: float | None = None
    restored_on: date | None = None
    description: str | None = None
    attributes: dict[str, Any] = {}


class ClaimList(Result):
    total: int
    limit: int
    offset: int
    claims: list[ClaimRow] = Field(description="Newest first.")


def _batch(connection: Connection, claims: Claims) -> Batch:
    def amounts(micros: Iterable[int | None]) -> list[Decimal | None]:
        return [None if each is None else from_micros(each) for each in micros]

    stored = listings.claims(connection, claims.row.tolist())
    give_way()
    booked = zip(claims.micros.tolist(), claims.priced.tolist(), strict=True)
    return {
        **stored,
        **{name: amounts(stored[name]) for name in events.AMOUNTS if name in stored},
        **{f"{name}_on": dates_of(getattr(claims, name).tolist()) for name in DAY_FILTERS},
        **{name: getattr(claims, name).tolist() for name in ("batch", "cause", "failure_class", "severity")},
        "booked_cost": amounts(micros if priced else None for micros, priced in booked),
        "counted": (claims.count > 0).tolist(),
        "goodwill": claims.goodwill.tolist(),
        "unmatched": (~claims.matched).tolist(),
        "held_out": claims.held_out.tolist(),
        "restored_on": dates_of(stored["restored_on"]),
        "attributes": objects_of(stored["attributes"]),
    }


def _newest_first(analysis: Analysis, wanted: ClaimFilter) -> Ints:
    claims, found = analysis.facts.claims, np.flatnonzero(wanted.select(analysis.record))
    return found[np.lexsort((claims.row[found], claims.claimed[found]))[::-1]]


def _listing(connection: Connection, claims: Claims, rows: Ints) -> Listing[ClaimRow]:
    pieces = (rows[start : start + BATCH_ROWS] for start in range(0, len(rows), BATCH_ROWS))
    return Listing(ClaimRow, len(rows), (_batch(connection, claims.take(piece)) for piece in pieces))


def claim_listing(
    connection: Connection, analysis: Analysis, wanted: ClaimFilter, limit: int | None, offset: int = 0
) -> Listing[ClaimRow]:
    """The rows of `list_claims`, fetched as they are needed."""
    return _listing(connection, analysis.facts.claims, _newest_first(analysis, wanted)[offset:][:limit])


def list_claims(
    connection: Connection, analysis: Analysis, wanted: ClaimFilter, limit: int, offset: int = 0
) -> ClaimList:
    """The analysis must hold the attributes that the filter names."""
    found = _newest_first(analysis, wanted)
    rows = list(_listing(connection, analysis.facts.claims, found[offset : offset + limit]).rows())
    return ClaimList(**analysis.stamp(), total=len(found), limit=limit, offset=offset, claims=rows)


class EventVersion(BaseModel):
    current: bool
    revision: int | None
    received_at: datetime
    origin: str
    event: dict[str, Any]


class History(Answer):
    type: EventType
    source: str | None
    id: str
    versions: list[EventVersion] = Field(description="By revision, then arrival; the winning one is last.")


def history(
    connection: Connection, kind: EventType, record_id: str, source: str | None, product: str | None = None
) -> History:
    by_source = {
        name: versions
        for name, versions in events.history(connection, kind, record_id).items()
        if source in (None, name)
        and product in (None, *(version.event.get("product") for version in versions))
    }
    if not by_source:
        raise NotFoundError(f"there is no {kind} {record_id!r}; check its id, source and product")
    if len(by_source) > 1 and "" not in by_source:
        raise BadInputError("source", f"several systems have sent this id; name one of {sorted(by_source)}")
    source = min(by_source)
    return History(
        type=kind,
        source=source or None,
        id=record_id,
        versions=[
            EventVersion(
                current=version.current,
                revision=version.event.get("revision"),
                received_at=version.received_at,
                origin=version.origin,
                event={
                    name: float(value) if name in events.AMOUNTS else value
                    for name, value in version.event.items()
                },
            )
            for version in by_source[source]
        ],
    )
