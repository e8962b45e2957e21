"""What an import adds up to, for comparison with the system that the file came from."""

import pickle
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import compress, repeat
from operator import and_
from typing import Any, BinaryIO

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.domain.columnwise import by_distinct
from warrantywatch.domain.money import Money, from_micros, to_micros
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.ingest.event_columns import EventColumns, either
from warrantywatch.ingest.mapping.headers import COSTS, OWN_DATES, RowKind
from warrantywatch.tables.source import scratch_file


class ImportTotals(BaseModel):
    """Of the rows that are neither rejected nor voided, whether they are new or already stored."""

    units: int = Field(0, description="Units sold, less those returned.")
    claims: int = Field(0, description="The claims' quantities, whatever their status.")
    cost: Money = Field(
        Decimal(0), description="In `currency`. Other currencies count where they have a rate."
    )
    currency: str | None = Field(None, description="The file's only currency, else its first product's.")
    costs: dict[str, Money] = Field(default_factory=dict, description="By currency, as the file has them.")
    first_on: date | None = None
    last_on: date | None = None
    matched_claims: int = Field(0, description="Those of `claims` that found a sale.")

    def in_words(self) -> list[str]:
        parts = [f"{self.units:,} unit(s)"] if self.units else []
        if self.claims:
            parts.append(f"{self.claims:,} claim(s), of which {self.matched_claims:,} found a sale")
        if self.costs:
            parts.append(" and ".join(f"{amount:,.2f} {code}" for code, amount in self.costs.items()))
        if self.first_on:
            parts.append(f"from {self.first_on} to {self.last_on}")
        return [f"Totals: {'; '.join(parts)}."] if parts else []


# What records add, in columns: type, product, currency, day, quantity, cost in millionths, and having a sale.
_Shares = Sequence[Sequence[Any]]


def _costs(claims: EventColumns) -> list[int | None]:
    def in_micros(name: str) -> list[int | None]:
        return claims.micros(name) or [text and to_micros(Decimal(text)) for text in claims[name]]

    sums: list[int | None] = [None] * claims.size
    for name in claims.fields.keys() & COSTS[:-1]:
        pairs = zip(sums, in_micros(name), strict=True)
        sums = [own if so_far is None else so_far + (own or 0) for so_far, own in pairs]
    return either(in_micros("cost"), sums) if "cost" in claims.fields else sums


def _shares(kind: RowKind, events: EventColumns, matched: Iterable[bool]) -> _Shares:
    return [
        [kind] * events.size,
        by_distinct(str.strip, events["product"]),
        by_distinct(lambda code: code.strip().upper(), events.filled("currency", "")),
        by_distinct(lambda day: day.strip()[:10], events.first_of(OWN_DATES[kind])),
        by_distinct(lambda units: int(Decimal(units)), events.filled("quantity", 1)),
        _costs(events) if kind == "claim" else [None] * events.size,
        list(matched),
    ]


class _Rivals:
    """The shares of versions that a later one may replace. They wait on disk, since a whole file's may."""

    def __init__(self) -> None:
        self._records, self._ranks = array("q"), array("q")

    @cached_property
    def _spool(self) -> BinaryIO:
        return scratch_file(self)

    def add(self, records: list[int], ranks: list[int], counts: list[bool], shares: _Shares) -> None:
        """A hash of each version's record, and its rank. Only those that count have a share."""
        pickle.dump((len(self._records) + np.flatnonzero(counts), shares), self._spool)
        self._records.extend(records)
        self._ranks.extend(ranks)

    def winners(self) -> Iterator[_Shares]:
        """Of each record, the last version of the highest rank."""
        if not self._records:
            return
        order = np.lexsort((self._ranks, self._records))
        records, wins = np.asarray(self._records)[order], np.zeros(len(order), bool)
        wins[order] = np.append(records[1:] != records[:-1], True)
        end = self._spool.tell()
        self._spool.seek(0)
        while self._spool.tell() < end:
            positions, shares = pickle.load(self._spool)
            won = wins[positions].tolist()
            yield [list(compress(column, won)) for column in shares]


class Tally:
    """Adds up the events that the write path took."""

    def __init__(self, definition_of: Callable[[str], ProductDefinition]) -> None:
        self._definition_of = definition_of
        self._quantities: Counter[str] = Counter()
        self._micros: dict[tuple[str, str], int] = defaultdict(int)  # By product and stated currency.
        self._days: set[str] = set()
        self._rivals = _Rivals()

    def add(
        self, kind: RowKind, events: EventColumns, matched: Sequence[bool], *, ids_repeat: bool = False
    ) -> None:
        """Events of one type, and whether each found a sale. Where `ids_repeat`, only winners count."""
        states = zip(events["voided"], events.first_of(OWN_DATES[kind]), events["product"], strict=True)
        counts = [not voided and day is not None and product is not None for voided, day, product in states]
        shares = _shares(kind, events.only(counts), compress(matched, counts))
        if not ids_repeat:
            self._count(shares)
            return
        keys = zip(repeat(kind), events.filled("source", ""), events["id"])
        self._rivals.add(list(map(hash, keys)), list(map(int, events.filled("revision", -1))), counts, shares)

    def add_events(
        self, events: Sequence[dict[str, Any]], matched: Sequence[bool], *, ids_repeat: bool = False
    ) -> None:
        """As `add`, for events of several types."""
        for kind in {event["type"] for event in events}:
            own = [event["type"] == kind for event in events]
            columns = EventColumns.of(list(compress(events, own)))
            self.add(kind, columns, list(compress(matched, own)), ids_repeat=ids_repeat)

    def _count(self, shares: _Shares) -> None:
        kinds, products, currencies, days, quantities, costs, matched = shares
        self._days.update(days)
        for kind in set(kinds):
            own = list(map(kind.__eq__, kinds))
            self._quantities[kind] += sum(compress(quantities, own))
            if kind == "claim":
                self._quantities["matched"] += sum(compress(quantities, map(and_, own, matched)))
                for product, currency, micros in zip(products, currencies, costs, strict=True):
                    if micros is not None:
                        self._micros[product, currency] += micros

    def finish(self) -> tuple[ImportTotals, list[str]]:
        """The totals, and warnings about their currencies."""
        for shares in self._rivals.winners():
            self._count(shares)
        definitions = {product: self._definition_of(product) for product, _ in sorted(self._micros)}
        costs: dict[str, Decimal] = defaultdict(Decimal)
        for (product, code), micros in sorted(self._micros.items()):
            costs[code or definitions[product].currency] += from_micros(micros)
        totals = ImportTotals(
            units=self._quantities["sale"],
            claims=self._quantities["claim"],
            matched_claims=self._quantities["matched"],
            costs=costs,
            first_on=date.fromisoformat(min(self._days)) if self._days else None,
            last_on=date.fromisoformat(max(self._days)) if self._days else None,
        )
        if len(costs) == 1:
            [(totals.currency, totals.cost)] = costs.items()
        elif costs:
            first = next(iter(definitions.values()))
            rates = first.exchange_rates | {first.currency: Decimal(1)}
            converted = (to_micros(amount * rates.get(code, 0)) for code, amount in costs.items())
            totals.currency, totals.cost = first.currency, from_micros(sum(converted))
        return totals, list(self._without_a_rate(definitions))

    def _without_a_rate(self, definitions: Mapping[str, ProductDefinition]) -> Iterator[str]:
        for (product, code), micros in sorted(self._micros.items()):
            definition = definitions[product]
            if micros and code not in ("", definition.currency, *definition.exchange_rates):
                yield (
                    f"Costs of {from_micros(micros):,.2f} {code} are stored, but count as 0: {product!r} "
                    f"is kept in {definition.currency} and has no rate for {code}. Set the product's "
                    f"`currency` to {code}, or add {code} to its `exchange_rates`; no new import is needed."
                )
