"""What the forecast assumed beyond the record's own notes, in sentences."""

from collections.abc import Iterator

import numpy as np

from warrantywatch.analytics.learned.projection import Projection
from warrantywatch.analytics.record.notes import Note
from warrantywatch.analytics.record.nowcast_notes import DELAY_SETTING
from warrantywatch.domain.periods import to_date

_LONGEST_CLOSURE_DAYS = 28  # A shortfall that is shorter may be a holiday, which is no fault of the record.
_CLEARLY_HELD = 0.2  # Of a day's claims.
_WORTH_A_NOTE = 0.01  # A yearly change, or a share of the reserve.


def _backlog(projection: Projection) -> tuple[int, str]:
    """For how many days reports have fallen short, and a sentence on it."""
    nowcast, today = projection.model.nowcast, projection.today
    days = int(np.count_nonzero(nowcast.held > _CLEARLY_HELD))
    # A submission holds older claims as a matter of course, so it is late only from its own day on.
    late = [today + 1 - one.latest(today) for one in nowcast.submissions if one.overdue]
    return min([days, *late]), (
        f"Claims dated since about {to_date(today + 1 - days)} fall short of what is due, as in a "
        "backlog or a closure. The missing ones count as unreported, not as an improvement. "
        f"If reports are on time, set `{DELAY_SETTING}`."
    )


def record_assumptions(projection: Projection) -> Iterator[Note]:
    """Those that say something is missing from the record, for `data_quality`."""
    days, sentence = _backlog(projection)
    if days > _LONGEST_CLOSURE_DAYS:
        yield Note("backlog", days, sentence, DELAY_SETTING)
    reserving = projection.model.ledger.record.facts.definition.reserving
    if projection.registered_share < 1 and reserving.registered_share is None:
        yield Note(
            "unregistered_units",
            1,
            f"Only about {projection.registered_share:.0%} of sales seem to be sent before a claim: units "
            "that have claimed claim again far less often than the listed ones. The reserve covers the "
            "unlisted units too. If that is wrong, set `reserving.registered_share`.",
            "reserving.registered_share",
        )


def model_assumptions(projection: Projection) -> Iterator[str]:
    """Those about the product and its prices, for the forecast's notes."""
    model, cohorts = projection.model, projection.cohorts
    days, sentence = _backlog(projection)
    if 0 < days <= _LONGEST_CLOSURE_DAYS:
        yield sentence
    index = model.price_index
    if index.given is None and abs(index.inflation) > max(_WORTH_A_NOTE, 2 * index.variance**0.5):
        yield (
            f"The cost of a like claim has {'risen' if index.inflation > 0 else 'fallen'} by "
            f"{abs(index.inflation):.1%} a year, which is taken to go on. To assume another rate, set "
            "`reserving.inflation`."
        )
    if abs(cohorts.trend) > max(_WORTH_A_NOTE, 2 * cohorts.trend_variance**0.5):
        yield (
            f"Units sold a year later have {abs(np.expm1(cohorts.trend)):.0%} "
            f"{'more' if cohorts.trend > 0 else 'fewer'} claims, as when the mix of customers shifts."
        )
    for run in cohorts.runs:
        share = projection.excess_share(run)
        if abs(share) > _WORTH_A_NOTE:
            first, after = (
                cohorts.first + cohorts.days * end for end in (run.cohorts.start, run.cohorts.stop)
            )
            part = "" if run.part is None else f"{run.part} "
            yield (
                f"Units {'built' if cohorts.by_build else 'sold'} from {to_date(first)} to "
                f"{to_date(min(after - 1, projection.today))} have {run.factor:.1f} times the {part}claims "
                f"of the others. That {'is' if share > 0 else 'saves'} {abs(share):.0%} of what is to come."
            )
    if step := projection.part_step:
        yield (
            f"Since about {to_date(step.since)}, {step.part} has {step.factor:.1f} times its earlier claims, "
            "which is taken to go on."
        )
    if projection.retirement_rate * 91 > _WORTH_A_NOTE:
        yield (
            f"Units have lately been retired at {-np.expm1(-projection.retirement_rate * 91):.0%} a quarter. "
            "More are expected to be, at a fading pace."
        )
