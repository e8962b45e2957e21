"""The early warning's findings on a day, from what was reported by then."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import get_args

from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection.checkpoints import Checkpoints
from warrantywatch.analytics.detection.feeds import surges
from warrantywatch.analytics.detection.watcher import Watcher
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.record.window import declared_lapses
from warrantywatch.domain.findings import AcceptedLevel, AlertKind, Finding
from warrantywatch.monitor.alarms import Prediction, describe
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.feed import STALE_AFTER_DAYS, silence_finding, surge_finding

_HELD_IN_SILENCE: frozenset[AlertKind] = frozenset(get_args(AlertKind)) - {"data_quality"}
_ANY_LEVEL = 0.9  # Of the bands, which are not used.


@dataclass(frozen=True)
class Concern:
    """A finding whose figures are worked out only if wanted, and before the next day is looked at."""

    kind: AlertKind
    name: str
    scope: dict[str, str]
    finding: Callable[[], Finding]


def expected_in_periods(analysis: Analysis, first: int, day: int) -> float | None:
    """What `/periods`, as of a day, expects to be reported of the claims from an earlier day on."""
    if day != analysis.facts.as_of:
        analysis = replace(analysis, facts=analysis.facts.known_at(day))
    starts = analysis.facts.edges[:-1]
    if first not in starts:
        return None
    history = analysis.outlook.history(_ANY_LEVEL)
    total = float((history.predicted_claims * history.reported_share)[starts >= first].sum())
    return total if math.isfinite(total) else None


class EarlyWarning:
    def __init__(
        self,
        facts: Facts,
        plan: Plan | None,
        accepted: Sequence[AcceptedLevel] = (),
        prediction: Prediction | None = None,
        checkpoints: Checkpoints | None = None,
    ) -> None:
        self._facts, self._prediction = facts, prediction
        self._watcher = Watcher(facts, plan, accepted, checkpoints)
        self._surges = surges(facts)

    def on(self, day: int) -> tuple[list[Concern], frozenset[AlertKind]]:
        """What is wrong at the end of a day, and the kinds that may not resolve. Days come in order."""
        watcher = self._watcher
        alarms, silence = watcher.advance(day), watcher.silence(day)
        if silence and day - silence.last_report > STALE_AFTER_DAYS:
            return [], _HELD_IN_SILENCE
        concerns = [
            Concern(
                alarm.kind,
                alarm.episode.name,
                watcher.namers[alarm.kind].scope(alarm.episode.cause.scope, day),
                partial(describe, watcher, alarm, day, self._prediction),
            )
            for alarm in alarms
        ]
        checks = {}
        if surge := next((surge for surge in self._surges if surge.noticed <= day < surge.ended), None):
            checks["unmatched_claims"] = partial(surge_finding, self._facts, surge, day)
        if silence and not self._is_declared(day):
            checks["silent_feed"] = partial(silence_finding, silence, day)
        concerns += [Concern("data_quality", name, {"check": name}, check) for name, check in checks.items()]
        return concerns, _HELD_IN_SILENCE if silence else frozenset()

    def _is_declared(self, day: int) -> bool:
        """The definition says that no claims were recorded for this day."""
        return any(day <= lapse.last for lapse in declared_lapses(self._facts.definition.observed, day))
