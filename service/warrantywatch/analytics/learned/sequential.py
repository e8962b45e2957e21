"""The model as it stood before each past period, so that no period predicts itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.learned.age_curve import waves
from warrantywatch.analytics.learned.evidence import Experience
from warrantywatch.analytics.learned.fingerprints import Fingerprints, daily_fingerprints
from warrantywatch.analytics.learned.model import ClaimModel, fit_model, update_model
from warrantywatch.analytics.learned.numerics import ratio
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.domain.pacing import give_way


@dataclass(frozen=True, eq=False)
class FitSpan:
    """A run of periods predicted by one fit."""

    periods: slice
    exposure: Floats  # Period × bin.
    parts: tuple[str | None, ...]
    claims: Floats  # Part × bin, per unit of exposure; so is `cost`.
    cost: Floats


@dataclass(frozen=True, eq=False)
class SequentialPredictions:
    """Arrays over periods. Claims and cost are NaN until a claim has been reported."""

    claims: Floats
    cost: Floats
    error: Floats  # The variance of the logarithm of `claims`; `price_error` is that of the cost of one.
    price_error: Floats
    noise: Floats
    variation: Floats
    stretches: list[FitSpan]
    dispersion: Floats | float = 1.0


@dataclass(frozen=True, eq=False)
class _PastFit:
    """What predicting needs of a model, without the claims that it was fitted to."""

    day: int
    has_claims: bool
    parts: tuple[str | None, ...]
    rates: Floats  # Part × bin, per unit of exposure; so is `costs`.
    costs: Floats
    season: Floats
    weekdays: Floats
    spread: Floats  # Bin × term: times its transpose, the covariance of the log rates.
    noise: float
    day_noise: float
    dispersion: float
    variation: float
    price_error: float

    @classmethod
    def of(cls, model: ClaimModel) -> Self:
        prices, best, rates = model.prices, model.best, model.mix.shares * model.curve
        values, vectors = np.linalg.eigh(best.precision)
        return cls(
            day=model.evidence.day,
            has_claims=bool(model.evidence.claims.any()),
            parts=model.evidence.parts,
            rates=rates,
            # Actuals hold no cost for a claim that states none, so neither does their prediction.
            costs=rates * prices.by_part * prices.priced_share,
            season=best.season * best.seasonal,
            weekdays=model.weekdays,
            spread=model.terms @ vectors / np.sqrt(values.clip(TUNING.least_precision)),
            noise=model.noise + model.moved_noise,
            day_noise=model.day_noise,
            dispersion=model.evidence.dispersion,
            variation=(1 + prices.variation) / prices.priced_share - 1,
            price_error=prices.error**2,
        )


class PastFits:
    """One product's fits of past days, kept from one analysis to the next. Losing them costs only time.

    A fit is used again only if all that was known by its day is unchanged, so any facts may be brought.
    """

    def __init__(self) -> None:
        self._kept: tuple[object, Fingerprints, list[_PastFit]] = (None, np.zeros(0, dtype=np.uint64), [])

    @property
    def nbytes(self) -> int:
        _, prints, fits = self._kept
        return prints.nbytes + sum(2 * fit.rates.nbytes + fit.spread.nbytes for fit in fits)

    def renew(self, ledger: Experience, refit: bool) -> list[_PastFit]:
        """Fits again from the first day that differs."""
        key = (ledger.record.facts.definition, ledger.first, ledger.parts, refit)
        (old_key, old, fits), prints = self._kept, daily_fingerprints(ledger)
        size = min(len(old), len(prints)) if key == old_key else 0
        changed = ledger.first - 1 + int(np.append(old[:size] != prints[:size], True).argmax())
        fits = _fits(ledger, refit, [fit for fit in fits if fit.day < changed and size])
        self._kept = key, prints, fits
        return fits


def predict_sequentially(
    ledger: Experience, edges: Ints, refit: bool, kept: PastFits | None = None
) -> SequentialPredictions:
    """Without `refit` only the noise and the spread of costs are kept up to date, as a plan needs no more."""
    size = len(edges) - 1
    claims, cost = np.full((2, size), np.nan)
    error, price_error, noise, variation = np.zeros((4, size))
    dispersion, stretches = np.ones(size), []
    fits = _fits(ledger, refit, []) if kept is None else kept.renew(ledger, refit)
    bounds = np.searchsorted(edges[:-1], [*(fit.day + 1 for fit in fits), ledger.edges[-1]]).tolist()
    for fit, periods in zip(fits, map(slice, bounds, bounds[1:]), strict=True):
        if periods.start == periods.stop:
            continue
        cuts = edges[periods.start : periods.stop + 1]
        noise[periods] = fit.noise + fit.day_noise * (cuts[1] - cuts[0] == 1)
        dispersion[periods], variation[periods] = fit.dispersion, fit.variation
        if not fit.has_claims:
            continue
        days = np.arange(cuts[0], cuts[-1])
        calendar = np.exp(waves(days + 0.5) @ fit.season) * fit.weekdays[days % 7]
        exposure = np.add.reduceat(
            ledger.exposure[days - ledger.first] * calendar[:, None], cuts[:-1] - cuts[0]
        )
        by_age = exposure * fit.rates.sum(axis=0)
        claims[periods], cost[periods] = by_age.sum(axis=1), exposure @ fit.costs.sum(axis=0)
        error[periods] = ((ratio(by_age, claims[periods, None]) @ fit.spread) ** 2).sum(axis=1)
        price_error[periods] = fit.price_error
        stretches.append(FitSpan(periods, exposure, fit.parts, fit.rates, fit.costs))
    return SequentialPredictions(claims, cost, error, price_error, noise, variation, stretches, dispersion)


def _fits(ledger: Experience, refit: bool, known: list[_PastFit]) -> list[_PastFit]:
    """Goes on from the fits that are `known` to be the first ones."""
    days, anew = zip(*_schedule(ledger, refit), strict=True)
    if len(known) >= len(days):
        return known[: len(days)]
    # An update starts from the model before it, so the work resumes where all was last learned anew.
    start = max(place for place in range(len(known) + 1) if anew[place])
    fits, model = known[:start], None
    for evidence, relearn in zip(ledger.evidence(days[start:]), anew[start:], strict=True):
        give_way()
        model = fit_model(ledger, evidence) if relearn or model is None else update_model(model, evidence)
        fits.append(_PastFit.of(model))
    return fits


def _schedule(ledger: Experience, refit: bool) -> Iterator[tuple[int, bool]]:
    """The day of each fit, and whether it learns all anew. That depends only on what was known by then."""
    starts = ledger.edges[:-1].tolist()
    known = ledger.claims_known(ledger.edges[:-1] - 1).tolist()

    def due(block: int, last: int, rule: tuple[float, int]) -> bool:
        growth, days = rule
        days *= 1 + (starts[block] - starts[0]) // TUNING.slower_after_days
        return bool(known[block] > growth * known[last] or starts[block] - starts[last] >= days)

    last = relearned = 0
    yield starts[0] - 1, True
    for block in range(1, len(starts)):
        if due(block, relearned, TUNING.relearn):
            last = relearned = block
            yield starts[block] - 1, True
        elif refit and due(block, last, TUNING.refit):
            last = block
            yield starts[block] - 1, False
