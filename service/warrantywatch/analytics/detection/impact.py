"""What an alarm amounts to: observed against expected, its cost so far and to come, and the units at risk."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, Labels
from warrantywatch.analytics.detection.scopes import PART, WHOLE, Cause
from warrantywatch.analytics.detection.shares import LabelShares
from warrantywatch.analytics.detection.tuning import TUNING
from warrantywatch.analytics.detection.watcher import Alarm, Watcher
from warrantywatch.analytics.facts import Units
from warrantywatch.analytics.record.coverage import last_covered_days


@dataclass(frozen=True, eq=False)
class Impact:
    starts: Ints  # Of the steps since it began.
    observed: Floats  # Claims, or money.
    expected: Floats
    claims: Floats
    by_report: bool  # The steps are those of the claims' reports.
    excess_cost: float | None
    excess_cost_to_end: float | None
    units_at_risk: float | None
    mostly_part: str | None
    recent_ratio: float = 1.0  # Since it last got much worse, or over its latest quarter.


def impact(watcher: Watcher, alarm: Alarm, day: int) -> Impact:
    """For an alarm of the day that the watcher has advanced to."""
    episode, now, timeline = alarm.episode, watcher.now, watcher.timeline
    cause, series = episode.cause, watcher.series(alarm)
    recent = slice(min(episode.since, now.step) - cause.start, None)
    starts = timeline.edges[cause.start : now.step + 1][recent]
    observed, expected = series.observed[recent], series.expected[recent] * episode.level
    family = watcher.rates.families.get(cause.scope.family)
    # Claims still on their way are those of the last days before today.
    late = watcher.rates.product.arrivals.mean_delay * 365.25 / timeline.per_year
    exposure, at_risk = watcher.memo(
        ("at risk", watcher.namers[alarm.kind].run(cause.scope), day, round(late)),
        lambda: _at_risk(watcher, alarm, day, round(late)),
    )
    rows = watcher.reports.since(episode.since, now)
    lines = watcher.reports.lines_per_visit(now)

    if alarm.kind == "claim_cost":
        claims = watcher.costs.claims(cause, now)[recent]
        excess: float | None = float(observed.sum() - expected.sum())
        share = claims.sum() / max(watcher.reports.count[rows].sum(), 1)
        to_come = exposure @ watcher.rates.product.curve(now.step).rate * lines * min(share, 1)
        factor, mostly = to_come / max(claims.sum(), 1), None
    else:
        claims = watcher.rates.claims(cause, now)[recent]
        # The tests count visits, and leave out what other causes account for; the figures count all lines.
        expected = expected * (claims.sum() + 1e-9) / (observed.sum() + 1e-9)
        expected[-1] *= (day + 1 - starts[-1]) / (timeline.edges[now.step + 1] - starts[-1])
        observed = claims
        inside = (family.steps if family else watcher.reports.claim_step)[rows] >= episode.since
        if family:
            inside &= family.holds(cause.scope, rows)
        price = _mean_cost(watcher, rows, inside)
        excess = None if price is None else float(observed.sum() - expected.sum()) * price
        rate = watcher.rates.product.curve(cause.baseline if family is None else now.step).rate
        share = family.share_by_age(cause) if family else 1.0
        # Half a claim more keeps a ratio to next to nothing from being carried on in full.
        factor = exposure @ (rate * share) * lines * episode.level / (expected.sum() + 0.5)
        mostly = (
            None
            if cause.scope.family == PART or cause.scope.part != UNKNOWN
            else _mostly_part(watcher, cause, rows, inside, expected.sum())
        )
    known = watcher.memo(("any sold", day), lambda: bool((watcher.facts.units.sold <= day).any()))
    predicts = known and watcher.rates.product.predicts(now.step)
    return Impact(
        starts,
        observed,
        expected,
        claims,
        alarm.kind == "claim_cost" or isinstance(family, LabelShares),
        None if excess is None else max(excess, 0),
        None if excess is None or not predicts else max(excess, 0) * float(1 + factor),
        at_risk if known else None,
        mostly,
        series.ratio(
            max(min(now.step + 1 - max(episode.since, episode.worsened or 0), timeline.weeks(13)), 1)
        )
        / episode.level,
    )


def _at_risk(watcher: Watcher, alarm: Alarm, day: int, late: int) -> tuple[Floats, float]:
    """The scope's exposure by age after so many days ago, and its units under warranty."""
    units = watcher.facts.units
    rows = watcher.namers[alarm.kind].units(alarm.episode.cause.scope, day) & (units.left > day)
    first = int(units.sold.min(initial=day))
    daily = np.bincount(units.sold[rows] - first, units.count[rows]).astype(float)
    own = Units.of(first + np.arange(len(daily)), daily)
    covered = last_covered_days(watcher.facts.definition, own.sold) >= day
    return watcher.exposure.remaining(own, day - late), float(daily[covered].sum())


def _mean_cost(watcher: Watcher, rows: slice, inside: Bools) -> float | None:
    own = rows.start + np.flatnonzero(inside)
    priced = own[watcher.reports.source.priced[watcher.reports.order[own]]]
    claims = watcher.reports.count[priced].sum()
    return float(watcher.reports.cost[priced].sum() / claims) if claims else None


def _mostly_part(watcher: Watcher, cause: Cause, rows: slice, inside: Bools, expected: float) -> str | None:
    """The part that holds most of the excess, if it is far more than that part's usual share."""
    parts = watcher.rates.families.get(PART)
    if not isinstance(parts, LabelShares) or (cause.scope == WHOLE and cause.against_plan):
        return None
    labels, count = Labels(parts.codes, parts.names), watcher.reports.count

    def by_part(chosen: slice, weight: Bools) -> Floats:
        return np.bincount(labels.codes[chosen] + 1, count[chosen] * weight, len(labels.names) + 1).astype(
            float
        )

    own = by_part(rows, inside)
    others = by_part(slice(rows.stop), np.concatenate([np.ones(rows.start, dtype=bool), ~inside]))
    usual = others / max(others.sum(), 1)
    excess = (own - usual * expected)[1:]
    part, total = int(excess.argmax()), own.sum() - expected
    clear = own[part + 1] - usual[part + 1] * own.sum() > 3 * np.sqrt(usual[part + 1] * own.sum() + 1)
    return labels.names[part] if clear and excess[part] > TUNING.mostly * total else None
