"""The Nevada chart: sale period by claim period, actual and predicted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, compress
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, Field

from warrantywatch.analytics.arrays import Bools, Floats, Ints, exact_sums, quotient
from warrantywatch.analytics.cohorts import expected_by_group, period_index
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.record.coverage import terms_by_sale
from warrantywatch.analytics.spc import spc_test, weibull_expected
from warrantywatch.analytics.tuning import TUNING
from warrantywatch.domain.money import MICROS
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.periods import Period, period_edges, to_date
from warrantywatch.monitor.analysis import Analysis, Basis
from warrantywatch.monitor.results import Result, whole
from warrantywatch.reports.listing import Listing
from warrantywatch.tables.spool import Batch, records_of

NevadaMeasure = Literal["claims", "cost", "cost_per_claim"]
NevadaReference = Literal["prediction", "weibull"]
Signal = Literal["normal", "caution", "critical"]

MAX_PERIODS = 1100  # A longer chart is drawn in the next longer period.
_DECIMALS = 6
_LONGER: dict[Period, Period] = {"day": "week", "week": "month"}


class NevadaCell(BaseModel):
    sale_period: date | None = Field(description="Empty for claims that have no sale yet.")
    claim_period: date
    units: int | float | None
    actual: float | None
    predicted: float | None
    signal: Signal | None


class Nevada(Result):
    """Matrices have a row for each of `sale_periods` and a column for each of `claim_periods`."""

    measure: NevadaMeasure
    basis: Basis
    against: NevadaReference = Field("prediction", description="What `predicted` holds, and `signal` tests.")
    sale_periods: list[date] = Field(description="The periods that have sales.")
    claim_periods: list[date]
    units: list[int | float] = Field(description="Sold in each sale period, net of returns.")
    actual: list[list[float | None]] = Field(description="Null before the sale period.")
    predicted: list[list[float | None]]
    unmatched: list[float | None] = Field(description="Actuals with no sale yet, by claim period.")
    signal: list[list[Signal | None]] = Field(description="The chi-square test of each cell.")
    sale_period_signal: list[Signal | None]
    claim_period_signal: list[Signal | None]

    def cells(self) -> Iterator[NevadaCell]:
        rows = zip(self.sale_periods, self.units, self.actual, self.predicted, self.signal, strict=True)
        batches = _cell_batches(self.claim_periods, chain(rows, [_unmatched_row(self.unmatched)]))
        return (NevadaCell(**cell) for batch in batches for cell in records_of(batch))


_Row = tuple[date | None, float | None, list[float | None], list[float | None], list[Signal | None]]


def _unmatched_row(actual: list[float | None]) -> _Row:
    return None, None, actual, [None] * len(actual), [None] * len(actual)


def _cell_batches(claim_periods: list[date], rows: Iterable[_Row]) -> Iterator[Batch]:
    """For each row of the chart, its cells that hold anything."""
    for sold, units, actual, predicted, signal in rows:
        held = [bool(found or expected) for found, expected in zip(actual, predicted, strict=True)]
        own: Batch = {
            "claim_period": claim_periods,
            "actual": actual,
            "predicted": predicted,
            "signal": signal,
        }
        columns: dict[str, list[Any]] = {"sale_period": [sold] * sum(held), "units": [units] * sum(held)}
        yield columns | {name: list(compress(column, held)) for name, column in own.items()}


@dataclass(frozen=True, eq=False)
class NevadaArrays:
    """A chart whose matrices are still arrays. As lists they take several times the memory."""

    margins: Nevada  # With no rows in its matrices.
    actual: Floats
    predicted: Floats
    p_values: Floats

    def _rows(self) -> Iterator[_Row]:
        margins = self.margins
        for row, (sold, units) in enumerate(zip(margins.sale_periods, margins.units, strict=True)):
            give_way()
            yield (
                sold,
                units,
                _listed(self.actual[row]),
                _listed(self.predicted[row]),
                _signals(self.p_values[row]),
            )

    def as_answer(self) -> Nevada:
        rows = list(self._rows())
        matrices = {
            name: [row[at] for row in rows] for at, name in enumerate(("actual", "predicted", "signal"), 2)
        }
        return self.margins.model_copy(update=matrices)

    def cells(self) -> Listing[NevadaCell]:
        def holds(values: Floats) -> Bools:
            return np.asarray(np.isfinite(values) & (np.round(values, _DECIMALS) != 0))

        unmatched = self.margins.unmatched
        size = int((holds(self.actual) | holds(self.predicted)).sum()) + sum(map(bool, unmatched))
        rows = chain(self._rows(), [_unmatched_row(unmatched)])
        return Listing(NevadaCell, size, _cell_batches(self.margins.claim_periods, rows))


def _at_grain(analysis: Analysis, period: Period) -> Analysis:
    facts = analysis.facts
    while period in _LONGER and len(period_edges(int(facts.edges[0]), facts.as_of, period)) > MAX_PERIODS:
        period = _LONGER[period]
    if period == facts.definition.period:
        return analysis
    return replace(
        analysis, facts=replace(facts, definition=facts.definition.model_copy(update={"period": period}))
    )


def _listed(values: Floats) -> list[Any]:
    return np.where(np.isfinite(values), np.round(values, _DECIMALS), np.array(None)).tolist()  # type: ignore[no-any-return]


def _signals(p: Floats) -> list[Any]:
    names = np.array(["critical", "caution", "normal", None], dtype=object)
    return list(
        names[np.where(np.isnan(p), 3, np.digitize(p, [TUNING.spc_critical, TUNING.spc_caution]))].tolist()
    )


def _charts(claims: Claims, edges: Ints) -> tuple[Floats, Floats]:
    """Claims and cost as sale period × claim period. Unmatched claims take one further row."""
    size = len(edges) - 1
    row = np.where(claims.matched, period_index(claims.sold, edges), size)
    occupied, position = np.unique(row * size + period_index(claims.claimed, edges), return_inverse=True)

    def chart(values: Ints, scale: int) -> Floats:
        cells = np.zeros((size + 1, size))
        cells.flat[occupied] = [total / scale for total in exact_sums(position, values, len(occupied))]
        return cells

    return chart(claims.count, 1), chart(claims.micros * ~claims.goodwill, MICROS)


def _fitted(analysis: Analysis, counts: Floats, costs: Floats, seen: Floats) -> tuple[Floats, Floats]:
    """Eventual claims and cost by a Weibull life fitted to the whole chart, at the mean cost of a claim."""
    facts = analysis.record.believed
    edges, units, size = facts.edges, facts.units, len(facts.edges) - 1
    cohort, in_cover = period_index(units.sold, edges), np.zeros((size, size))
    for rows, terms in terms_by_sale(facts.definition, units.sold):
        cover = np.ones(round(terms.length_days))
        in_cover += expected_by_group(units.take(rows), cover, edges, cohort[rows], size) / np.diff(edges)
    sold = np.bincount(cohort, units.count, size).astype(float)
    np.fill_diagonal(in_cover, sold)
    fitted = weibull_expected(counts[:size], sold, in_cover, seen) / np.where(seen > 0, seen, 1)
    return fitted, fitted * costs.sum() / max(counts.sum(), 1)


def nevada(
    analysis: Analysis,
    measure: NevadaMeasure = "claims",
    period: Period | None = None,
    against: NevadaReference = "prediction",
) -> Nevada:
    return nevada_arrays(analysis, measure, period, against).as_answer()


def nevada_arrays(
    analysis: Analysis, measure: NevadaMeasure, period: Period | None, against: NevadaReference
) -> NevadaArrays:
    analysis = _at_grain(analysis, period or analysis.definition.period)
    edges, claims, units = analysis.facts.edges, analysis.facts.claims, analysis.facts.units
    size, observed = len(edges) - 1, analysis.record.observed.claims

    def measured(counts: Floats, costs: Floats) -> Floats:
        return (
            quotient(costs, counts)
            if measure == "cost_per_claim"
            else counts
            if measure == "claims"
            else costs
        )

    # The signals test what a prediction stands for: no campaign, no doubtful value, and only what is due.
    booked = _charts(claims, edges)
    tested = booked if observed is claims else _charts(observed, edges)
    seen = np.nan_to_num(analysis.outlook.reported_share, nan=1.0)
    expected = analysis.outlook.nevada() if against == "prediction" else _fitted(analysis, *tested, seen)
    sale_period = period_index(units.sold, edges)
    rows = np.union1d(sale_period, period_index(claims.sold[claims.matched], edges))
    before_sale: Bools = np.arange(size) < rows[:, None]
    actual, predicted = measured(*booked), np.where(before_sale, np.nan, measured(*expected)[rows])
    unmatched, actual = actual[size], np.where(before_sale & (actual[rows] == 0), np.nan, actual[rows])
    test = spc_test(measured(*tested)[rows], predicted * (1.0 if measure == "cost_per_claim" else seen))
    margins = Nevada(
        **analysis.stamp(),
        measure=measure,
        basis=analysis.basis,
        against=against,
        sale_periods=list(map(to_date, edges[rows])),
        claim_periods=list(map(to_date, edges[:-1])),
        units=list(map(whole, np.bincount(sale_period, units.count * ~units.returned, size)[rows])),
        actual=[],
        predicted=[],
        unmatched=_listed(unmatched),
        signal=[],
        sale_period_signal=_signals(test.rows),
        claim_period_signal=_signals(test.columns),
    )
    return NevadaArrays(margins, actual, predicted, test.cells)
