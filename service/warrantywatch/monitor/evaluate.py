"""The pure middle of the service: from one product's facts to its results and findings."""

from collections.abc import Sequence
from dataclasses import dataclass

from warrantywatch.domain.findings import AcceptedLevel, Assessment, FeedHealth
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.forecast import Forecast, forecast
from warrantywatch.monitor.periods import Periods, periods
from warrantywatch.monitor.rules import RuleInputs, all_rules


@dataclass(frozen=True)
class Evaluation:
    periods: Periods
    forecast: Forecast
    assessment: Assessment


def find(
    analysis: Analysis, accepted: Sequence[AcceptedLevel] = (), feed: FeedHealth | None = None
) -> Assessment:
    """Everything that should have an alert open at the analysis's day."""
    concerns, hold = all_rules(RuleInputs(analysis, accepted, feed))(analysis.facts.as_of)
    return Assessment([concern.finding() for concern in concerns], hold)


def evaluate(
    analysis: Analysis, accepted: Sequence[AcceptedLevel] = (), feed: FeedHealth | None = None
) -> Evaluation:
    assessment = find(analysis, accepted, feed)  # First, so that its memory is free again for the forecast.
    return Evaluation(periods(analysis), forecast(analysis), assessment)
