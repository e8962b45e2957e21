"""The one list of alert rules. The live evaluation and the backtest both run it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol, get_args

from warrantywatch.domain.findings import AcceptedLevel, AlertKind, FeedHealth, Finding
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.monitor.feed import dead_letter_findings, open_lapse, trickle_finding
from warrantywatch.monitor.limits import LimitCheck
from warrantywatch.monitor.lost_messages import lost_message_findings
from warrantywatch.monitor.targets import target_findings
from warrantywatch.monitor.warning import Concern, EarlyWarning, expected_in_periods

Outcome = tuple[list[Concern], frozenset[AlertKind]]

_HELD_IN_A_TRICKLE: frozenset[AlertKind] = frozenset(get_args(AlertKind)) - {"data_quality"}


@dataclass(frozen=True)
class RuleInputs:
    analysis: Analysis
    accepted: Sequence[AcceptedLevel] = ()
    feed: FeedHealth | None = None  # Known only live: nothing keeps the feed's past health.


class Rule(Protocol):
    """Gives what is wrong at the end of a day, and the kinds of alert that may not resolve on that day.

    A rule is made once for an analysis, then called with rising days up to the analysis's own. It reads only
    what was known by each day, and may keep state between calls. A concern's `finding` must be asked for
    before the next call.
    """

    def __call__(self, day: int, /) -> Outcome: ...


def _as_is(finding: Finding) -> Finding:
    return finding


def _outcome(findings: Sequence[Finding]) -> Outcome:
    return [Concern(f.kind, f.key, f.scope, partial(_as_is, f)) for f in findings], frozenset()


def _limits(inputs: RuleInputs) -> Rule:
    check = LimitCheck(inputs.analysis, inputs.analysis.definition.limits)
    return lambda day: _outcome(check.findings(day))


def _reliability_targets(inputs: RuleInputs) -> Rule:
    analysis, facts = inputs.analysis, inputs.analysis.facts

    def on(day: int) -> Outcome:
        if not analysis.definition.reliability_targets:
            return _outcome([])
        known = analysis if day == facts.as_of else replace(analysis, facts=facts.known_at(day))
        return _outcome(target_findings(known))

    return on


def _early_warning(inputs: RuleInputs) -> Rule:
    analysis = inputs.analysis
    warning = EarlyWarning(
        analysis.facts,
        analysis.plan,
        inputs.accepted,
        partial(expected_in_periods, analysis),
        analysis.checkpoints,
    )

    def on(day: int) -> Outcome:
        concerns, hold = warning.on(day)
        lapse = open_lapse(analysis.record, day)
        others = [concern for concern in concerns if concern.scope != {"check": "silent_feed"}]
        # The pauses between a trickle's claims are no silences of their own.
        if lapse is None or (hold and lapse.kind == "gap"):
            return concerns, hold
        return others + _outcome([trickle_finding(analysis.facts, lapse, day)])[0], _HELD_IN_A_TRICKLE

    return on


def _dead_letters(inputs: RuleInputs) -> Rule:
    return lambda _: _outcome(dead_letter_findings(inputs.feed) if inputs.feed else [])


def _lost_messages(inputs: RuleInputs) -> Rule:
    return lambda _: _outcome(lost_message_findings(inputs.feed.lost_messages if inputs.feed else ()))


RULES: tuple[Callable[[RuleInputs], Rule], ...] = (
    _limits,
    _reliability_targets,
    _early_warning,
    _dead_letters,
    _lost_messages,
)


def all_rules(inputs: RuleInputs) -> Rule:
    """Every rule of `RULES` as one."""
    rules = [make(inputs) for make in RULES]

    def on(day: int) -> Outcome:
        outcomes = [rule(day) for rule in rules]
        return (
            [concern for concerns, _ in outcomes for concern in concerns],
            frozenset(kind for _, held in outcomes for kind in held),
        )

    return on
