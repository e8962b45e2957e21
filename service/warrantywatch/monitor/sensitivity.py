"""What a product's early warning can detect, and how soon."""

from collections.abc import Sequence

from pydantic import BaseModel, Field

from warrantywatch.analytics.detection.power import Power
from warrantywatch.analytics.detection.watcher import Watcher
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.findings import AcceptedLevel
from warrantywatch.domain.periods import PERIOD_DAYS
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.results import Result

DEFAULT_FACTOR = 2.0
MAX_FACTOR = 1000.0
_QUARTER_WEEKS = 13


class Detectable(BaseModel):
    part: str | None = Field(description="Null for all of the product's claims.")
    failures_per_week: float = Field(
        description="Expected now. A visit counts once, and the warranty's last weeks do not."
    )
    weeks: int | None = Field(
        description="From the start of a rise by `factor` to its alert, half the time. Null if over a year."
    )
    factor_in_13_weeks: float | None = Field(
        description="The least rise that is found so soon, half the time."
    )
    summary: str


class Sensitivity(Result):
    factor: float
    false_alarms_per_year: float
    rows: list[Detectable] = Field(description="The whole product, then its parts, the commonest first.")
    parts: int = Field(description="How many are watched, on all pages.")
    notes: list[str]


def _row(part: str | None, power: Power, factor: float) -> Detectable:
    weeks, least = power.weeks_to_alert(factor), power.least_factor(_QUARTER_WEEKS)
    rise = "A doubling" if factor == 2 else f"A rise to {factor:g} times the level"
    scope = "all claims" if part is None else f"claims on part {part}"
    time = "over a year" if weeks is None else f"about {weeks} week{'s' * (weeks != 1)}"
    return Detectable(
        part=part,
        failures_per_week=float(f"{power.point.rate * 7 / power.step_days:.3g}"),
        weeks=weeks,
        factor_in_13_weeks=least and float(f"{least:.{3 if least < 2 else 2}g}"),
        summary=f"{rise} of {scope} would take {time} to alert.",
    )


def sensitivity(
    analysis: Analysis,
    accepted: Sequence[AcceptedLevel] = (),
    factor: float = DEFAULT_FACTOR,
    part: str | None = None,
    limit: int = 100,
) -> Sensitivity:
    """For a lasting rise that begins after the analysis's day. With `part`, that is the only part listed."""
    if not 1 < factor <= MAX_FACTOR:
        raise BadInputError("factor", f"must be over 1 and at most {MAX_FACTOR:g}; 2 is a doubling")
    watcher = Watcher(analysis.facts, analysis.plan, accepted, analysis.checkpoints)
    watcher.advance(analysis.facts.as_of)
    points = watcher.operating_points()
    whole = points.pop(None, None)
    names = sorted((name for name in points if name), key=lambda name: (-points[name].rate, name))
    rows, notes = [], []
    if whole is None or not whole.rate > 0:
        notes.append(
            "No rise can be detected: there are no units under warranty, or no baseline yet. "
            "A baseline needs a plan, or 20 claims, or a quarter of sales."
        )
    else:
        delay, step_days = analysis.record.nowcast.delay, PERIOD_DAYS[watcher.timeline.step]
        rows.append(_row(None, Power(whole, delay, step_days), factor))
        if part is not None:
            part = analysis.definition.aliases.get(part, part)
        for name in names[:limit] if part is None else [name for name in names if name == part]:
            others = max(whole.rate - points[name].rate, 0)
            rows.append(_row(name, Power(points[name], delay, step_days, others), factor))
        if part is not None and part not in points:
            notes.append(f"Part {part} has no claim and no plan, so it would be judged as a new part.")
        notes.append(
            "These are medians, at today's fleet size and season. One rise in five takes half as long again, "
            "or longer. A part that other products share is found sooner."
        )
    return Sensitivity(
        **analysis.stamp(),
        factor=factor,
        false_alarms_per_year=analysis.definition.false_alarms_per_year,
        rows=rows,
        parts=len(names),
        notes=notes,
    )
