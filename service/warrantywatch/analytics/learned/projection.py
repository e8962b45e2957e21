"""What a fitted model expects from here on: unreported claims, future periods and the reserve."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from warrantywatch.analytics.arrays import NEVER, Floats, Ints
from warrantywatch.analytics.cohorts import expected_by_group
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.age_curve import CONSTANT, waves
from warrantywatch.analytics.learned.cohort_factors import with_cohorts, with_trend
from warrantywatch.analytics.learned.cohort_runs import CohortRun
from warrantywatch.analytics.learned.exposure import exposure_table
from warrantywatch.analytics.learned.intervals import ErrorVariances, Estimates, prediction_intervals
from warrantywatch.analytics.learned.model import ClaimModel, refit_model
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.part_batches import PartBatch, find_part_batch, with_batch, without_batch
from warrantywatch.analytics.learned.part_steps import PartStep, find_part_step, with_step, without_step
from warrantywatch.analytics.learned.refinements import with_backlog, with_constant_rate, with_humps
from warrantywatch.analytics.learned.registration import registered_units
from warrantywatch.analytics.learned.retirements import Retirements, fading, recent_retirements
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.learned.unsettled import OpenClaims, open_claims
from warrantywatch.analytics.learned.variation import Drift
from warrantywatch.domain.periods import DAYS_PER_YEAR, period_of

_TAIL = 0.05  # Where the draws are matched to a lognormal on each side: at the default level.


def _without_part_faults(
    model: ClaimModel, units: Units
) -> tuple[ClaimModel, PartStep | None, PartBatch | None]:
    step = find_part_step(model)
    level = without_step(model, step) if step else model
    batch = find_part_batch(level, units)
    if step and batch and batch.run.part == step.part:
        # The part's bad batches explain its rise, which then ends with them.
        step, level, batch = None, model, find_part_batch(model, units)
    return without_batch(level, batch) if batch else level, step, batch


class Projection:
    """Exposure tables here are day × bin from `first`, and hold only the claims not yet known."""

    def __init__(self, model: ClaimModel, units: Units) -> None:
        self.today = model.evidence.day
        model = with_backlog(model)
        model, self.part_step, batch = _without_part_faults(model, units)
        self._units, self.registered_share = registered_units(model, units)
        if self.registered_share < 1:
            model = refit_model(model, self._units)
        model, cohorts = with_cohorts(model, self._units)
        model, cohorts = with_trend(model, self._units, cohorts)
        model = with_humps(with_constant_rate(model))
        self.model = with_step(model, self.part_step) if self.part_step else model
        self.cohorts = with_batch(self.model, self._units, cohorts, batch) if batch else cohorts
        self._window = model.ledger.record.window_on(self.today)
        awaited = [lapse.first for lapse in self._window.lapses if self._window.awaits(lapse)]
        self.first = max(model.ledger.first, min([self.today + 1 - model.nowcast.reach, *awaited]))

    @cached_property
    def open_claims(self) -> OpenClaims:
        return open_claims(self.model)

    @property
    def drift(self) -> Drift:
        return self.model.drift

    @cached_property
    def outstanding(self) -> Floats:
        """For the units sold, until their last warranty ends."""
        ledger = self.model.ledger
        end = self.today + int(ledger.frame.bins[-1]) + 1
        past = ledger.exposure[self.first - ledger.first : self.today + 1 - ledger.first]
        units, factors = self._units, self.cohorts.factor(self._units)
        # Units that claims take out of service dwindle at their cohort's pace, to the nearest power of 2.
        paces = np.exp2(np.rint(np.log2(factors)).clip(-8, 8)) if self._final_share else np.ones(len(units))
        future = np.zeros((end - self.today - 1, past.shape[1]))
        for pace in np.unique(paces).tolist():
            future += self._future(
                self.cohorts.weighted(units.take(paces == pace)), self.today + 1, end, pace
            )
        future *= np.exp(-self.retirement_rate * fading(np.arange(1.0, len(future) + 1)))[:, None]
        return self._weighted(np.vstack([past, future]))

    @cached_property
    def _retirements(self) -> Retirements:
        return recent_retirements(self.model.ledger, self.today)

    @property
    def retirement_rate(self) -> float:
        return self._retirements.rate

    @cached_property
    def _final_share(self) -> float:
        return self.model.ledger.final_share(self.today)

    def _future(self, units: Units, first: int, end: int, pace: float = 1.0) -> Floats:
        attrition = self._final_share * pace * self.model.curve if self._final_share else None
        return exposure_table(self.model.ledger.frame, units, first, end, attrition)

    def with_sales(self, planned: Units, end: int) -> Floats:
        """`outstanding` up to a day, with that of units yet to be sold."""
        frame = self.model.ledger.frame
        end = min(end, int(planned.sold.max(initial=self.today)) + int(frame.bins[-1]) + 1)
        table = self._weighted(self._future(planned, self.first, end))
        own = self.outstanding[: len(table)]
        table[: len(own)] += own
        return table

    def _weighted(self, exposure: Floats) -> Floats:
        model, ledger = self.model, self.model.ledger
        days = np.arange(self.first, self.first + len(exposure))
        level = self.drift.factor((days - self.today).astype(float))
        factor = model.calendar(days) * level * self._missing(days)
        # A block that has begun badly is expected to have been bad throughout.
        begun = days < ledger.edges[len(model.evidence.block_claims)]
        block = np.searchsorted(ledger.edges, days[begun], side="right") - 1
        middles = (ledger.edges[block] + ledger.edges[block + 1]) // 2
        due = model.reported[block] @ (model.curve / model.lift) * level[begun] * model.season(middles)
        noise = self.drift.noise / model.evidence.dispersion
        factor[begun] *= (1 + noise * model.evidence.block_claims[block]) / (1 + noise * due)
        return exposure * factor[:, None]

    def _missing(self, days: Ints) -> Floats:
        """The share of each day's claims that is still to arrive."""
        reported = self.model.nowcast.share(days)
        return 1 - reported + reported * self._window.to_come(days) * (1 - self._stray_share)

    @cached_property
    def _stray_share(self) -> float:
        """Of the claims due on the unobserved days that are awaited, those that came all the same."""
        model, ledger = self.model, self.model.ledger
        days = np.arange(ledger.first, self.today + 1)
        awaited = (self._window.to_come(days) > 0) & (self._window.share(days) == 0)
        if not awaited.any():
            return 0.0
        rows = ledger.rows.take(ledger.rows.known <= self.today)
        strays = rows.count @ awaited[np.maximum(rows.claimed - ledger.first, 0)]
        due = ledger.exposure[: len(days)] @ model.curve * model.calendar(days) * model.nowcast.share(days)
        return min(float(strays / (due @ awaited + TINY)), 1.0)

    def inflated(self, table: Floats) -> Floats:
        """The table with each day weighted by its prices ÷ today's."""
        days = np.arange(self.first, self.first + len(table))
        index, reported = self.model.price_index, self.model.nowcast.share(days)
        # Where the cheap claims come first, those that are missing are the dear ones.
        dearer = ratio(1 - reported * index.reported(self.today - days), 1 - reported, 1.0)
        prices: Floats = index.factor(days, self.today) * dearer.clip(max=TUNING.dearest_late)
        return table * prices[:, None]

    def spans(self, table: Floats, edges: Ints) -> Floats:
        """Span × bin, for the spans between consecutive edges."""
        cuts = np.clip(edges - self.first, 0, len(table))
        sums = np.add.reduceat(np.vstack([table, np.zeros(table.shape[1])]), cuts)[:-1]
        return sums * (np.diff(cuts) > 0)[:, None]

    def point(self, exposure: Floats, inflated: Floats | None = None) -> tuple[Floats, Floats]:
        """Claims and cost. Without the same exposure from `inflated`, the cost is at today's prices."""
        priced = exposure if inflated is None else inflated
        return exposure @ self.model.curve, priced @ (self.model.curve * self.model.prices.by_age)

    def by_part(self, exposure: Floats, inflated: Floats | None = None) -> tuple[Floats, Floats]:
        rates = self.model.mix.shares * self.model.curve
        return rates @ exposure, (rates * self.model.prices.by_part) @ (
            exposure if inflated is None else inflated
        )

    def by_span(self, table: Floats, edges: Ints) -> tuple[Floats, Floats]:
        """Claims and cost between consecutive edges."""
        return self.point(self.spans(table, edges), self.spans(self.inflated(table), edges))

    def unreported(self, edges: Ints) -> tuple[Floats, Floats]:
        """Between consecutive edges. With no sales, the recent claims a day stand in for the model."""
        edges = np.minimum(edges, self.today + 1)
        if len(self._units):
            return self.by_span(self.outstanding, edges)
        nowcast, claims = self.model.nowcast, self.model.ledger.record.baseline.claims
        claims = claims.take(claims.reported <= self.today)
        days = np.arange(claims.claimed.min(initial=self.today), self.today + 1)
        recent, reported = claims.claimed > self.today - TUNING.recent_days, nowcast.share(days)
        missing = np.append(0, np.cumsum(1 - reported)) / max(reported[-TUNING.recent_days :].sum(), 1)
        share = np.diff(missing[np.clip(edges - days[0], 0, len(days))])
        return share * claims.count[recent].sum(), share * max(np.sort(claims.cost[recent]).sum(), 0)

    def all_unreported(self, level: float) -> Estimates:
        if len(self._units):
            return self.total(self.outstanding, self.first, self.today + 1, level)
        claims, cost = self.unreported(np.array([0, NEVER]))
        error = np.full(1, TUNING.unsteady_delay_sd**2)
        errors = ErrorVariances(np.full(1, self.drift.noise), error, error)
        return prediction_intervals(claims, cost, errors, TUNING.usual_cost_variation, level)

    def point_reserve(self) -> tuple[float, float]:
        everything = np.array([0, NEVER])
        claims, cost = (
            self.by_span(self.outstanding, everything) if len(self._units) else self.unreported(everything)
        )
        return float(claims[0]), max(float(cost[0]) + self.open_claims.cost, 0.0)

    def each(self, table: Floats, edges: Ints, level: float) -> Estimates:
        """For spans that each lie within one block."""
        noise = self.drift.noise + self.model.moved_noise + self.model.day_noise * (np.diff(edges) == 1)
        middles = (edges[:-1] + edges[1:] - 1) / 2
        error = self.drift.variance(middles - self.today) + self.model.season_error(waves(middles + 0.5))
        inflated = self.spans(self.inflated(table), edges)
        return self._estimates(self.spans(table, edges), inflated, middles, noise, error, level)

    def total(self, table: Floats, start: int, end: int, level: float, misfit: float = 0.0) -> Estimates:
        """`misfit` is a further variance of the logarithm of the total."""
        days = np.arange(self.first, self.first + len(table))
        inside = (days >= start) & (days < end)
        claims = table @ self.model.curve * inside
        blocks = period_of(days, self.model.ledger.block)
        by_block = np.bincount(blocks - blocks[:1].sum(), claims)
        noise = self.drift.noise * (by_block @ by_block) / (claims.sum() ** 2 + TINY)
        drift = self.drift.total_variance(np.bincount(np.maximum(days - self.today, 0), claims).astype(float))
        season = self.model.season_error(claims[None] @ waves(days + 0.5) / (float(claims.sum()) + TINY))
        middle = np.array([claims @ days / (claims.sum() + TINY)])
        late = self._lateness_error(days, claims) / (claims.sum() ** 2 + TINY)
        exposure, inflated = (inside @ table)[None], (inside @ self.inflated(table))[None]
        return self._estimates(
            exposure, inflated, middle, np.array([noise]), drift + season + late + misfit, level
        )

    def _lateness_error(self, days: Ints, claims: Floats) -> float:
        """The variance of the unreported claims that comes from not knowing how late they are."""
        nowcast, past = self.model.nowcast, days <= self.today
        unsteady = nowcast.held.any() or nowcast.changed_on > self.today - TUNING.recent_days
        error = nowcast.delay.error**2 + unsteady * TUNING.unsteady_delay_sd**2
        chance = self._window.to_come(days[past])
        doubtful = claims[past] @ np.sqrt(ratio(1 - chance, chance))
        return float(error * claims[past].sum() ** 2 + doubtful**2)

    def reserve(self, level: float) -> Estimates:
        """Unreported and future claims, and what the open ones will add."""
        found, unsettled = self._to_be_reported(level), self.open_claims
        reach = ndtri((1 + level) / 2) * np.sqrt(unsettled.variance)
        cost = np.maximum(found.cost + unsettled.cost, 0)
        low = np.maximum(cost - np.hypot(found.cost - found.cost_low, reach), 0)
        return replace(
            found, cost=cost, cost_low=low, cost_high=cost + np.hypot(found.cost_high - found.cost, reach)
        )

    def _to_be_reported(self, level: float) -> Estimates:
        if not len(self._units):
            return self.all_unreported(level)
        end = self.first + len(self.outstanding)
        found = self.total(self.outstanding, self.first, end, level, TUNING.shape_misfit_sd**2)
        if not self._final_share:
            return found
        # Where claims take units out of service, there cannot be more of them than the units allow.
        most = np.maximum(
            self._units.count[self._units.left > self.today].sum() / self._final_share, found.claims
        )
        scale = ratio(np.ceil(most), found.claims_high, 1.0).clip(max=1)
        return replace(
            found,
            claims_high=found.claims_high * scale,
            cost_high=np.maximum(found.cost_high * scale, found.cost),
        )

    def _estimates(
        self, exposure: Floats, inflated: Floats, days: Floats, noise: Floats, calendar: Floats, level: float
    ) -> Estimates:
        """For spans whose claims fall on `days` on average."""
        model = self.model
        claims, cost = self.point(exposure, inflated)
        # Trends are known best in the middle of the claims that showed them.
        seen = model.best.fitted @ model.block_days / (model.best.fitted.sum() + TINY)
        years = ((days - seen) / DAYS_PER_YEAR).clip(-TUNING.inflation_years, TUNING.inflation_years)
        shares = ratio(exposure * model.curve, claims[:, None])
        draws = np.log(shares @ self._draws + 1e-30)
        low, high = np.quantile(draws, [_TAIL, 1 - _TAIL], axis=1) / -ndtri(_TAIL) * (claims > TINY)
        other = calendar + self._delay_error + self._cohort_error + self.cohorts.trend_variance * years**2
        if self.part_step:
            other += (shares @ (np.ones(shares.shape[1]) - 1 / model.lift)) ** 2 * (
                self.part_step.variance + TUNING.part_step_sd**2
            )
        # A wave of retirements may stop, or be as fast as the last ones.
        stopped, fastest = np.outer(
            [self.retirement_rate, self._retirements.fastest], fading(days - self.today)
        )
        errors = ErrorVariances(
            noise,
            np.minimum(low, 0) ** 2 + other + fastest**2,
            np.maximum(high, 0) ** 2 + other + stopped**2,
            model.prices.error**2 + model.price_index.variance * years**2,
            model.evidence.dispersion,
        )
        return prediction_intervals(claims, cost, errors, model.prices.variation, level)

    @cached_property
    def cohort_claims(self) -> Floats:
        """Each cohort's claims that are unreported or still to come, leaving the calendar aside."""
        cohorts, frame = self.cohorts, self.model.ledger.frame
        since = self.today + 1 - round(self.model.delay.mean)
        edges, size = np.array([since, self.today + 1 + frame.bins[-1]]), len(cohorts.errors)
        claims = np.zeros(size)
        for daily, units in frame.eras(self.model.curve, cohorts.weighted(self._units)):
            claims += expected_by_group(units, daily, edges, cohorts.of(units), size)[:, 0]
        return claims

    def excess_share(self, run: CohortRun) -> float:
        """Of the claims still to come, the share that a run of cohorts adds to a healthy one's."""
        return float(self.cohort_claims @ (1 - 1 / run.factors) / (self.cohort_claims.sum() + TINY))

    @cached_property
    def _cohort_error(self) -> float:
        """The variance that the cohorts' factors add, each weighted by its claims still to come."""
        cohorts = self.cohorts
        if not cohorts.errors.any() and not cohorts.runs:
            return 0.0
        share = self.cohort_claims / (self.cohort_claims.sum() + TINY)
        common = cohorts.errors.any() * TUNING.scattered_level_sd**2
        return float(
            common + share**2 @ cohorts.errors + sum((share @ run.errors) ** 2 for run in cohorts.runs)
        )

    @cached_property
    def _delay_error(self) -> float:
        """The variance that the delay adds: a young product's rate rests on claims still being reported."""
        model, ledger = self.model, self.model.ledger
        days = np.arange(ledger.first, self.today + 1)
        occurred = self._window.share(days) @ ledger.exposure[: len(days)]
        missing = 1 - ratio(model.reported.sum(axis=0) @ model.curve, occurred @ model.curve, 1.0)
        return float((missing * model.delay.error) ** 2)

    @cached_property
    def _draws(self) -> Floats:
        """Bin × draw: curves from the posterior, relative to the estimate. The seed is fixed."""
        model, frame = self.model, self.model.ledger.frame
        random = np.random.default_rng(0)
        raw = random.standard_normal((model.terms.shape[1] + 1, TUNING.draws // 2))
        normal = np.linalg.solve(np.linalg.cholesky(raw @ raw.T / raw.shape[1]), raw)
        normal = np.stack([normal, -normal], axis=2).reshape(len(normal), -1)
        chosen = np.searchsorted(
            np.cumsum(model.weights)[:-1], (np.arange(TUNING.draws) // 2 * 2 + 1) / TUNING.draws
        )
        unseen = np.maximum(frame.ages - model.seen_age, 0) / frame.span
        if model.best.prior is CONSTANT:
            seen = model.reported.sum(axis=0)
            unseen = (frame.ages - frame.ages @ seen / (seen.sum() + TINY)) / frame.span
        draws: Floats = np.empty((len(frame.ages), TUNING.draws))
        for index, fit in enumerate(model.fits):
            own = normal[:, chosen == index]
            values, vectors = np.linalg.eigh(fit.precision)
            root = vectors / np.sqrt(values.clip(TUNING.least_precision)) @ vectors.T
            stray = (
                TUNING.unseen_sd
                * (TUNING.unseen_planned_share if fit.prior.from_plan else 1.0)
                * np.outer(unseen, own[-1])
            )
            draws[:, chosen == index] = fit.log_rate[:, None] + model.terms @ root @ own[:-1] + stray
        draws -= np.log(model.smooth_curve)[:, None]
        return np.asarray(np.exp(draws.clip(-30, 30)))
