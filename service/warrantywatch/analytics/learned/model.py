"""Fits the model to the evidence of one day."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit, logit, softmax

from warrantywatch.analytics.arrays import Floats, Ints
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.learned.age_curve import (
    CONSTANT,
    PLANNED,
    SEASON_TERMS,
    UNPLANNED,
    BlockCounts,
    CurveFit,
    CurvePrior,
    age_terms,
    fit_curve,
    waves,
)
from warrantywatch.analytics.learned.ends import end_factors
from warrantywatch.analytics.learned.evidence import ClaimTotals, Experience
from warrantywatch.analytics.learned.numerics import TINY, ratio
from warrantywatch.analytics.learned.part_mix import PartMix, fit_part_mix
from warrantywatch.analytics.learned.price_index import PriceIndex
from warrantywatch.analytics.learned.prices import ClaimCosts, fit_prices
from warrantywatch.analytics.learned.tuning import TUNING
from warrantywatch.analytics.learned.variation import Drift, fit_drift, fit_weekdays, without_closures
from warrantywatch.analytics.record.delay import Delay
from warrantywatch.analytics.record.dispersion import persistence, residual_variance
from warrantywatch.analytics.record.nowcast import Nowcast
from warrantywatch.domain.periods import DAYS_PER_YEAR, PERIOD_DAYS, Period


@dataclass(frozen=True, eq=False)
class ClaimModel:
    ledger: Experience
    evidence: ClaimTotals
    nowcast: Nowcast
    weekdays: Floats  # A factor for each day number modulo 7.
    day_noise: float  # The variance of a day's own factor.
    noise: float  # The variance of a block's own factor.
    season_covariance: Floats  # The mean squared error of the season's terms, found or not.
    reported: Floats  # Block × bin: the exposure whose claims should be known.
    table: BlockCounts  # In visits: claims and exposure are divided by the dispersion.
    uplift: float  # For claims that were left out of the table because their units are unknown.
    mix: PartMix
    terms: Floats
    fits: tuple[CurveFit, ...]  # One for each prior.
    price_index: PriceIndex
    moved_noise: float = 0.0  # What closures add to `noise`. It moves claims, and so cancels in a total.
    lift: Floats | float = 1.0  # Per bin: what a part's step multiplies the fitted curve by from now on.

    @property
    def delay(self) -> Delay:
        return self.nowcast.delay

    @property
    def block_days(self) -> Floats:
        """The middle of each block of the table."""
        return _middles(self.ledger, np.flatnonzero(self.reported.sum(axis=1) > 0))

    @cached_property
    def weights(self) -> Floats:
        return softmax([fit.log_evidence + np.log(fit.prior.weight) for fit in self.fits])

    @property
    def best(self) -> CurveFit:
        return self.fits[int(self.weights.argmax())]

    @cached_property
    def smooth_curve(self) -> Floats:
        """A hump is another kind of future, not a shade of the same, so it is averaged as a rate."""
        logs, weights = np.array([fit.log_rate for fit in self.fits]), self.weights + TINY
        plain = np.array([fit.prior.hump_age is None for fit in self.fits])
        share = weights[plain].sum()
        return np.asarray(
            share * np.exp(weights[plain] @ logs[plain] / share) + weights[~plain] @ np.exp(logs[~plain])
        )

    @cached_property
    def curve(self) -> Floats:
        """Claims per unit of exposure in each bin.

        A part that wears out is replaced, so its claims level off near 1 ÷ its life. At ages not yet seen, a
        rise is carried only until a part's rate is 1 ÷ the age. Claims that retire units replace nothing.
        """
        curve, frame = self._free_curve * self.lift, self.ledger.frame
        pace = curve * frame.life / np.diff(frame.bins) * frame.ages * self.mix.shares.max(axis=0)
        if pace.max() < 1:
            return curve
        pace *= 1 - self.ledger.final_share(self.evidence.day)
        held = np.logical_or.accumulate((pace >= 1) & (frame.bins[1:] >= self.seen_age))
        return np.where(held, np.minimum(curve, curve[held.argmax()]), curve)

    @cached_property
    def seen_age(self) -> float:
        """The age in days up to which the curve rests on data."""
        seen = self.reported.sum(axis=0) * self._free_curve
        if not seen.any():
            return 0.0
        beyond = min(TUNING.seen_share * seen.sum(), TUNING.seen_claims)
        return float(np.interp(seen.sum() - beyond, np.append(0, np.cumsum(seen)), self.ledger.frame.bins))

    @cached_property
    def _free_curve(self) -> Floats:
        """Real spikes, as at a yearly service, are kept."""
        table, curve = self.table, self.smooth_curve
        fitted = (table.placed / (table.exposure @ curve + TINY)) @ table.exposure * curve
        freedom = np.count_nonzero(fitted > 1)
        surplus = (
            ratio((table.by_age - fitted) ** 2, fitted)[fitted > 1].sum() - freedom - 2 * np.sqrt(2 * freedom)
        )
        variance = max(surplus, 0) / max(fitted.sum(), 1)
        return self.uplift * curve * (1 + variance * table.by_age) / (1 + variance * fitted)

    @cached_property
    def prices(self) -> ClaimCosts:
        recent = round(TUNING.recent_days / PERIOD_DAYS[self.ledger.block])
        evidence = self.ledger.at_current_prices(self.evidence, self.price_index)
        return fit_prices(
            self.ledger.frame, evidence, self.mix.shares, self.curve, self.reported * self.curve, recent
        )

    @cached_property
    def drift(self) -> Drift:
        """Where the fleet ages as one, the curve has absorbed a part of the drift, so more lies ahead."""
        claims, fitted, block_days = self.table.claims, self.best.fitted, PERIOD_DAYS[self.ledger.block]
        due, ages = self.table.exposure * self.curve, self.ledger.frame.ages
        ages = ages - due.sum(axis=0) @ ages / (due.sum() + TINY)
        # The share of the variance of claims' ages that the calendar explains.
        explained = float(
            ratio((due @ ages) ** 2, due.sum(axis=1)).sum() / (due.sum(axis=0) @ ages**2 + TINY)
        )
        drift = replace(
            fit_drift(claims, fitted, block_days),
            inflation=1 + TUNING.absorbed_drift * explained,
            hidden=(TUNING.hidden_drift_sd * explained**2) ** 2,
        )
        # The curve's bends, and a season seen only once or twice, may be swings that looked like a pattern.
        stiff = next((fit for fit in self.fits if not fit.prior.from_plan), self.best)
        years = max(len(claims) * block_days / DAYS_PER_YEAR, 1)
        doubtful = explained**0.5 * np.log((fitted + TINY) / (stiff.fitted + TINY))
        doubtful += self.table.waves @ self.best.season * TUNING.doubtful_season / years
        if np.abs(doubtful).max(initial=0) < TUNING.least_doubtful:
            return drift
        plain = fitted * np.exp(-doubtful)
        return drift.as_wide_as(fit_drift(claims, plain * fitted.sum() / plain.sum(), block_days))

    @property
    def field_weight(self) -> float:
        """The credibility of the field: how much of the prior's variance of the level it removed."""
        information = self.best.precision[0, 0] * self.best.prior.level**2
        return max(0.0, float(1 - 1 / information))

    def season(self, days: Ints) -> Floats:
        return np.exp(waves(days + 0.5) @ self.best.season) if self.best.seasonal else np.ones(len(days))

    @cached_property
    def life(self) -> Floats:
        """One unit's exposure in each bin, for a sale at an average time of year."""
        return self.ledger.frame.life * float(self.season(np.arange(round(DAYS_PER_YEAR))).mean())

    def season_error(self, terms: Floats) -> Floats:
        """The variance of the log factor for rows of season terms, against the time of year seen so far."""
        seen = self.best.fitted @ self.table.waves / (self.best.fitted.sum() + TINY)
        return np.asarray((((terms - seen) @ self.season_covariance) * (terms - seen)).sum(axis=1))

    def calendar(self, days: Ints) -> Floats:
        """The factor of season and weekday."""
        return self.season(days) * self.weekdays[days % 7]


def fit_model(ledger: Experience, evidence: ClaimTotals) -> ClaimModel:
    """Learns everything anew: delay, noise, how far to trust each prior, and whether there is a season."""
    return fit_with(
        ledger, evidence, ledger.record.nowcast_on(evidence.day), ledger.price_index(evidence.day)
    )


def refit_model(model: ClaimModel, units: Units) -> ClaimModel:
    """The same claims, against units that are weighted differently."""
    return fit_with(model.ledger.with_exposure_of(units), model.evidence, model.nowcast, model.price_index)


def fit_with(
    ledger: Experience,
    evidence: ClaimTotals,
    nowcast: Nowcast,
    index: PriceIndex,
    priors: tuple[CurvePrior, ...] = (),
) -> ClaimModel:
    """For a given nowcast and price index; by default, under all the usual priors."""
    weekdays, day_noise = _weekdays(ledger, evidence, nowcast)
    reported = ledger.recorded_exposure(nowcast, weekdays)
    table, uplift = _table(ledger, evidence, reported)
    mix = part_curves(ledger, evidence, reported)
    terms = age_terms(ledger.frame)
    priors = priors or (PLANNED if ledger.frame.planned else UNPLANNED)
    offsets = {prior: prior_centre(ledger, mix, table, prior) for prior in priors}

    def fit(prior: CurvePrior, seasonal: bool, noise: float, start: CurveFit | None = None) -> CurveFit:
        same_centre = start is not None and start.prior.from_plan == prior.from_plan
        coefficients = start.coefficients if start and same_centre else None
        return fit_curve(table, terms, offsets[prior], prior, seasonal, noise, coefficients)

    # The most flexible curve gives the noise, so that a poor shape is not mistaken for it.
    flexible = fit(priors[-1], False, 0.02)
    noise = residual_variance(table.claims, flexible.fitted)
    table, moved_noise = _evened(table, flexible.fitted, noise, PERIOD_DAYS[ledger.block])
    noise -= moved_noise
    flexible = fit(priors[-1], False, noise, flexible)
    plain_noise = noise
    seasonal = fit(priors[-1], True, noise, flexible)
    if (calm := residual_variance(table.claims, seasonal.fitted)) < noise / 2:
        # A strong season passes for noise, which would then hide it.
        seasonal = fit(priors[-1], True, calm, seasonal)
        flexible = fit(priors[-1], False, calm, flexible)
        noise = calm
    chance = _season_chance(table, seasonal, flexible, noise, ledger.block)
    if chance > 0.5 and len(table.claims) * PERIOD_DAYS[ledger.block] >= TUNING.season_days:
        flexible, noise = seasonal, residual_variance(table.claims, seasonal.fitted)
    else:
        noise = plain_noise
    covariance = np.linalg.inv(seasonal.precision)[-SEASON_TERMS:, -SEASON_TERMS:] * chance
    covariance += np.outer(seasonal.season, seasonal.season) * (1 - chance if flexible.seasonal else chance)
    # A high season or a busy week lifts whichever ages the fleet then had, and must not shape the parts.
    factors = block_factors(reported, table, flexible, noise)
    mix = part_curves(ledger, evidence, reported * factors[:, None])
    offsets = {prior: prior_centre(ledger, mix, table, prior) for prior in priors}
    fits = tuple(fit(prior, flexible.seasonal, noise, flexible) for prior in priors)
    return ClaimModel(
        ledger,
        evidence,
        nowcast,
        weekdays,
        day_noise,
        noise,
        covariance,
        reported,
        table,
        uplift,
        mix,
        terms,
        fits,
        index,
        moved_noise,
    )


def update_model(model: ClaimModel, evidence: ClaimTotals) -> ClaimModel:
    """Refits the curves and prices to later evidence, and keeps what changes slowly."""
    ledger, best = model.ledger, model.best
    nowcast = model.nowcast.at(evidence.day)
    reported = ledger.recorded_exposure(nowcast, model.weekdays)
    table, uplift = _table(ledger, evidence, reported)
    mix = part_curves(ledger, evidence, reported)
    offset = prior_centre(ledger, mix, table, best.prior)
    fit = fit_curve(
        table,
        model.terms,
        offset,
        best.prior,
        best.seasonal,
        model.noise + model.moved_noise,
        best.coefficients,
    )
    return replace(
        model,
        evidence=evidence,
        nowcast=nowcast,
        reported=reported,
        table=table,
        uplift=uplift,
        mix=mix,
        fits=(fit,),
    )


def _evened(table: BlockCounts, fitted: Floats, noise: float, block_days: float) -> tuple[BlockCounts, float]:
    """The table without its closures, and the part of the noise that they were."""
    claims = without_closures(table.claims, fitted, block_days)
    if np.array_equal(claims, table.claims):
        return table, 0.0
    return replace(table, claims=claims), max(noise - residual_variance(claims, fitted), 0.0)


def _season_chance(
    table: BlockCounts, seasonal: CurveFit, plain: CurveFit, noise: float, block: Period
) -> float:
    gain = (seasonal.log_evidence - plain.log_evidence) / persistence(table.claims, seasonal.fitted) ** 2
    if gain + logit(TUNING.season_chance) > 0:
        # A level that wanders can look like a wave or two.
        waved, level = (evidence_with_drift(table, fit, noise, block) for fit in (seasonal, plain))
        gain = min(gain, waved - level)
    return float(expit(gain + logit(TUNING.season_chance)))


def evidence_with_drift(table: BlockCounts, fit: CurveFit, noise: float, block: Period) -> float:
    """The log evidence of a fit made with `noise`, when the blocks' totals may drift as well."""
    claims, fitted, shape = table.claims, np.maximum(fit.fitted, TINY), 1 / max(noise, 1e-7)
    totals = claims @ np.log(fitted) - (claims + shape) @ np.log1p(fitted / shape)
    return (
        fit.log_evidence
        - float(totals)
        + fit_drift(claims, fitted, PERIOD_DAYS[block], len(fitted)).log_evidence
    )


def block_factors(reported: Floats, table: BlockCounts, fit: CurveFit, noise: float) -> Floats:
    """For each block of `reported`: the season's factor times the block's own, as a fit sees them."""
    factors = np.ones(len(reported))
    own = (1 + noise * table.claims) / (1 + noise * fit.fitted)
    factors[reported.sum(axis=1) > 0] = own * np.exp(table.waves @ fit.season)
    return factors


def part_curves(
    ledger: Experience, evidence: ClaimTotals, reported: Floats, fall: Floats | float = 1.0
) -> PartMix:
    """The parts' curves, fitted with the factors of the warranty's ends, and any `fall`, taken out."""
    exposure, frame = reported.sum(axis=0), ledger.frame
    ends = fall * end_factors(
        frame, evidence.claims[:, :-1].sum(axis=0) / evidence.dispersion, exposure * fall
    )
    mix = fit_part_mix(frame, evidence, exposure * ends)
    return replace(mix, shape=mix.shape + np.log(ends), common=mix.common + np.log(ends))


def prior_centre(ledger: Experience, mix: PartMix, table: BlockCounts, prior: CurvePrior) -> Floats:
    """Where a prior is centred: on the plan's level, with the shape that the parts add up to."""
    frame = ledger.frame
    shape: Floats
    if frame.planned and not prior.from_plan:
        shape, total = np.log(np.maximum(frame.flat, 1e-3 * frame.flat.mean())) + mix.common, frame.life.sum()
    else:
        shape, total = mix.shape, frame.life.sum() if frame.planned else TUNING.usual_claims_per_unit
    if prior is CONSTANT:
        shape = np.zeros_like(shape)
    if prior.from_plan and (seen := table.exposure.sum(axis=0)).any():
        return shape + float(np.log(seen.sum() / (seen @ np.exp(shape))))
    return shape + float(np.log(max(total, TINY) / max(float(frame.life @ np.exp(shape)), TINY)))


def _middles(ledger: Experience, blocks: Ints) -> Floats:
    return (ledger.edges[blocks] + ledger.edges[blocks + 1]) / 2


def _table(ledger: Experience, evidence: ClaimTotals, reported: Floats) -> tuple[BlockCounts, float]:
    """Claims of unknown age are counted in, unless they follow the fleet worse than the others do.

    That happens when they come from units whose sales were never sent. They then add their recent share.
    """
    totals = reported.sum(axis=1)
    rows = np.flatnonzero(totals > 0)
    claims, placed, totals = evidence.block_claims[rows], evidence.block_placed[rows], totals[rows]
    middles = _middles(ledger, rows)

    def misfit(counts: Floats) -> float:
        even = totals * counts.sum() / totals.sum()
        return float((((counts - even) ** 2 / (even + 1)).sum() - len(rows)) / counts.sum())

    uplift = 1.0
    if (
        TUNING.enough_placed <= placed.sum() < claims.sum()
        and misfit(placed) < misfit(claims) / TUNING.unplaced_misfit
    ):
        recency = np.exp2((middles - middles[-1]) / (TUNING.recent_days / 2))
        claims, uplift = placed, float((recency @ claims + 1) / (recency @ placed + 1))
    counts = (reported[rows], claims, placed, evidence.claims[:, :-1].sum(axis=0))
    exposure, claims, placed, by_age = (values / evidence.dispersion for values in counts)
    return BlockCounts(exposure, claims, placed, by_age, waves(middles)), uplift


def _weekdays(ledger: Experience, evidence: ClaimTotals, nowcast: Nowcast) -> tuple[Floats, float]:
    if ledger.block == "month":
        return np.ones(7), 0.0
    weeks = len(evidence.daily) // 7
    days = np.arange(7 * max(0, weeks - TUNING.weekday_weeks), 7 * weeks)
    due = ledger.daily_exposure[days] * ledger.recorded(nowcast, ledger.first + days)
    return fit_weekdays(evidence.daily[days] / evidence.dispersion, due, ledger.first)
