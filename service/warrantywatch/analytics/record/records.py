"""A product's stored events as columns, before they are matched with each other.

All `serial` columns share one list of names, and all sales and claims list the same attributes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from warrantywatch.analytics.arrays import Bools, Columns, Floats, Ints, Labels, filled, sort_order
from warrantywatch.analytics.facts import Claims


@dataclass(frozen=True, eq=False)
class SaleRows(Columns):
    sold: Ints
    shipped: Ints
    produced: Ints
    count: Ints
    batch: Labels
    serial: Labels
    attributes: Mapping[str, Labels]

    @property
    def known_from(self) -> Ints:
        """The sale day, else the shipping day, else the production day."""
        return filled(self.sold, filled(self.shipped, self.produced))

    def order_keys(self) -> list[Ints]:
        """`known_from`, then all that tells one group of units from another."""
        labels = (self.batch, *self.attributes.values())
        codes = (column.codes for column in reversed(labels))
        return [self.known_from, *codes, self.produced, self.shipped, self.sold]

    def keys(self) -> Ints:
        """One column for each row, holding all that tells one group of units from another."""
        labels = (self.batch, *self.attributes.values())
        return np.array([self.sold, self.shipped, self.produced, *(column.codes for column in labels)])


@dataclass(frozen=True, eq=False)
class ExitRows(Columns):
    """Retirements and returned sales."""

    day: Ints
    sold: Ints
    count: Ints
    returned: Bools
    batch: Labels
    serial: Labels


@dataclass(frozen=True, eq=False)
class ReadingRows(Columns):
    read: Ints
    usage: Floats
    serial: Labels


def claim_order(claims: Claims) -> Ints | slice:
    """By the day of report. Sums of floats depend on their order, so it owes nothing to the rows' arrival."""
    days = (np.maximum(claims.reported, claims.claimed), claims.claimed, claims.sold)
    codes = (column.codes for column in (claims.batch, claims.part, claims.serial))
    return sort_order([*days, claims.micros, claims.quantity, *codes, claims.row])


@dataclass(frozen=True, eq=False)
class Records:
    groups: SaleRows  # All units sold, summed.
    tracked: SaleRows  # The single sales whose serial another event names, with the labels of `groups`.
    exits: ExitRows
    claims: Claims  # With their own dates and labels only, and `micros` in their own currency.
    currency: Labels  # Of each claim.
    readings: ReadingRows

    def with_claim_attribute(self, name: str, labels: Labels) -> "Records":
        """With one more attribute, which no sale carries."""

        def blank(sales: SaleRows) -> SaleRows:
            return replace(sales, attributes={**sales.attributes, name: Labels.unknown(len(sales))})

        claims = replace(self.claims, attributes={**self.claims.attributes, name: labels})
        return replace(self, groups=blank(self.groups), tracked=blank(self.tracked), claims=claims)
