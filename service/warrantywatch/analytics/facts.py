"""Everything known about one product at the end of one day, as columns. Days are day numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Columns, Floats, Ints, Labels
from warrantywatch.domain.money import MICROS
from warrantywatch.domain.periods import period_edges
from warrantywatch.domain.products import ProductDefinition


@dataclass(frozen=True, eq=False)
class Units(Columns):
    """Groups of alike units, in service from noon of `sold` to the end of `left`."""

    sold: Ints
    count: Floats  # Fractional where sale dates are estimated.
    left: Ints  # The day of retirement or return, else NEVER.
    returned: Bools  # The group left as a returned sale.
    estimated: Bools  # `sold` comes from the sales lag.
    produced: Ints
    batch: Labels
    attributes: Mapping[str, Labels]  # The attributes asked for, where sales carry them.
    # For an estimated sale, the shipping or production day that its record gives; else UNKNOWN.
    dispatched: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    def __post_init__(self) -> None:
        if len(self.dispatched) != len(self.sold):
            object.__setattr__(self, "dispatched", np.full(len(self.sold), UNKNOWN))

    @classmethod
    def of(cls, sold: Ints, count: Floats, **columns: Any) -> Self:
        size = len(sold)
        defaults: dict[str, Any] = {
            "left": np.full(size, NEVER),
            "returned": np.zeros(size, dtype=bool),
            "estimated": np.zeros(size, dtype=bool),
            "produced": np.full(size, UNKNOWN),
            "batch": Labels.unknown(size),
            "attributes": {},
        }
        return cls(sold=sold, count=count, **(defaults | columns))


@dataclass(frozen=True, eq=False)
class Claims(Columns):
    """Every claim that is not voided, rejected and goodwill ones included."""

    claimed: Ints
    reported: Ints
    sold: Ints  # From its sale, else its own `sold_on`, else UNKNOWN. Bad data may put it after `claimed`.
    matched: Bools  # Its cohort has a sale.
    quantity: Ints  # Failures that the row stands for: 0 for a rejected claim or a credit.
    micros: Ints  # What the row costs, in millionths of the product's currency; 0 where not `priced`.
    priced: Bools  # It states a cost that could be converted.
    held_out: Bools  # It states a cost in a currency with no rate.
    rejected: Bools
    goodwill: Bools  # Outside the warranty.
    left: Ints  # The day its unit was retired or returned, else NEVER.
    status: Labels
    produced: Ints
    batch: Labels  # Its own, else its sale's; so are `produced` and the attributes.
    part: Labels
    provider: Labels
    cause: Labels
    failure_class: Labels
    severity: Labels
    serial: Labels
    usage: Floats  # NaN where not given; so is `repair_hours`.
    repair_hours: Floats
    restored: Ints
    attributes: Mapping[str, Labels]  # The attributes asked for.
    row: Ints  # The claim's `row_id` in the store.
    # The day it first reached us, where it gives no later `reported`; else UNKNOWN.
    arrived: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    def __post_init__(self) -> None:
        if len(self.arrived) != len(self.claimed):
            object.__setattr__(self, "arrived", np.full(len(self.claimed), UNKNOWN))

    @classmethod
    def of(cls, claimed: Ints, sold: Ints, **columns: Any) -> Self:
        size = len(claimed)
        no = np.zeros(size, dtype=bool)
        labels = ("batch", "part", "provider", "cause", "failure_class", "severity", "serial", "status")
        defaults: dict[str, Any] = {
            "reported": claimed,
            "matched": sold != UNKNOWN,
            "quantity": np.ones(size, dtype=np.int64),
            "micros": np.zeros(size, dtype=np.int64),
            "priced": np.full(size, "micros" in columns),
            "attributes": {},
            "row": np.arange(size),
            "left": np.full(size, NEVER),
            **dict.fromkeys(("held_out", "rejected", "goodwill"), no),
            **dict.fromkeys(("produced", "restored"), np.full(size, UNKNOWN)),
            **dict.fromkeys(("usage", "repair_hours"), np.full(size, np.nan)),
            **dict.fromkeys(labels, Labels.unknown(size)),
        }
        return cls(claimed=claimed, sold=sold, **(defaults | columns))

    def with_aliases(self, definition: ProductDefinition) -> Self:
        """With each part under the name that it counts as."""
        if not definition.part_aliases or definition.part_aliases.keys().isdisjoint(self.part.names):
            return self
        return replace(self, part=self.part.renamed(definition.aliases))

    @property
    def count(self) -> Ints:
        """What each row adds to the actual claims."""
        return np.where(self.goodwill, 0, self.quantity)

    @property
    def cost(self) -> Floats:
        """What each row adds to the actual cost, for statistics. Booked figures sum `micros` instead."""
        return np.where(self.goodwill, 0, self.micros) / MICROS


@dataclass(frozen=True, eq=False)
class Readings(Columns):
    """Meter readings from `usage` events that were matched to a sale by serial."""

    read: Ints
    usage: Floats
    serial: Labels
    sold: Ints
    left: Ints
    batch: Labels
    produced: Ints

    @classmethod
    def none(cls) -> Self:
        days, labels = np.zeros(0, dtype=np.int64), Labels.unknown(0)
        return cls(days, np.zeros(0), labels, days, days, labels, days)


@dataclass(frozen=True, eq=False)
class Facts:
    definition: ProductDefinition
    as_of: int
    units: Units  # Sold by `as_of`.
    claims: Claims  # Reported by `as_of`.
    readings: Readings = field(default_factory=Readings.none)
    awaiting_sale: float = 0.0  # Units produced or shipped whose estimated sale lies after `as_of`.
    oddities: Mapping[str, int] = field(default_factory=dict)  # Records that matching could not place.

    def __post_init__(self) -> None:
        # However facts are built, no model meets a part's old name.
        object.__setattr__(self, "claims", self.claims.with_aliases(self.definition))

    @cached_property
    def edges(self) -> Ints:
        """Period boundaries from the first sale or claim to `as_of`; a single edge when there is neither."""
        first = min(int(days.min(initial=self.as_of)) for days in (self.units.sold, self.claims.claimed))
        edges = period_edges(first, self.as_of, self.definition.period)
        return edges if len(self.units) or len(self.claims) else edges[-1:]

    def known_at(self, day: int) -> "Facts":
        """The same facts as they stood at the end of an earlier day."""
        units = self.units.take(self.units.sold <= day)
        gone = units.left <= day
        claims = self.claims.take(self.claims.reported <= day)
        sold_later = claims.sold > day
        readings = self.readings.take((self.readings.read <= day) & (self.readings.sold <= day))
        return replace(
            self,
            as_of=day,
            units=replace(units, left=np.where(gone, units.left, NEVER), returned=units.returned & gone),
            claims=replace(
                claims, sold=np.where(sold_later, UNKNOWN, claims.sold), matched=claims.matched & ~sold_later
            ),
            readings=replace(readings, left=np.where(readings.left <= day, readings.left, NEVER)),
        )
