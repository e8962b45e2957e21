"""The constants of the nowcast and of unsettled claims."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NowcastTuning:
    usual_wait_days: float = 10
    """The mean delay before any data: paperwork usually takes a week or two."""
    wait_log_sd: float = 1.1
    """Of the prior on the mean delay, so that two days and two months are both plausible."""
    gamma_weight: float = 30
    """Where few claims are old enough to speak for a delay, the gamma fit counts as this many."""
    tail_reach: int = 4
    """No delay is expected beyond this many times the longest one seen."""
    longest_days: int = 3650
    """A later report teaches nothing: it is more often a wrong year than a delay."""
    memory_days: int = 730
    """Only reports this recent teach the delay. Two years hold each season twice."""

    change_weeks: tuple[int, ...] = (3, 4, 6, 8, 10, 13, 17, 22, 28, 36, 46, 60, 78)
    """How long ago the delay may have changed. Each step is about a quarter longer than the last."""
    change_z: float = 4.0
    """A change needs this many standard errors, as it is looked for every week at every place."""
    change_least_claims: float = 20
    """On each side of a change. With fewer, the normal approximation fails."""
    change_reference_days: int = 91
    change_largest_leap: float = 0.1
    """A change may move the claims since it this much further from the level of so many days before it."""

    change_least_factor: float = 1.5
    """A change that moves the quick reports by less cannot be checked by them, as a season does as much."""

    peak_ratio: float = 2.0
    peak_weeks: int = 13
    """A day with this many times the reports of the usual week's busiest, in a quarter, teaches no delay."""

    bulk_late_days: tuple[int, ...] = (14, 30, 75, 180, 400)
    """Delays from which a report counts as late. A small dealer's backlog shows only at the long ones."""
    bulk_ratio: float = 4.0
    """A bulk week has this many times the late reports of a busy week, plus `bulk_least_claims`."""
    bulk_least_claims: float = 8
    bulk_most_weeks: int = 3
    """So many weeks may be bulk. More are a habit, and the next busiest is the measure of a busy week."""
    bulk_history_days: int = 42
    """Late reports are judged once claims go back so long, plus twice the delay that counts as late."""
    bulk_late_share: float = 0.2
    """Within a bulk week, the days on which at least this share of reports is late."""

    untried_days: int = 70
    """Two month ends must pass after a migration before its reports show whether they wait for one."""

    submission_ratio: float = 3.0
    """A monthly submission day has this many times a working day's reports; a Monday can have nearly 3."""
    submission_z: float = 5.0
    """About a hundred rules are tried on counts that come in clusters."""
    submission_most_rules: int = 4
    """Enough for a month's last three days and its middle."""
    usual_submissions: int = 3
    missed_share: float = 0.4
    """A submission with under this share of the median of so many before was missed; no season does that."""
    missed_chance: float = 0.9
    """That its reports are then still to come."""
    quarterly_share: float = 0.1
    """Submissions are quarterly when no month between has this share of a quarter's."""
    calendar_days: int = 365
    """The reports from which weekdays and submission days are learned."""
    ceased_days: int = 182
    """After so long with no report, two quarterly submissions, the habits stay those of the last one."""
    weekday_chi_square: float = 45
    """Twice the 0.999 quantile for 6 degrees of freedom, since a visit's lines are reported together."""

    undated_share: float = 0.9
    """A feed has no report dates when this share of its claims is reported on the day of the claim."""
    arrival_least_days: int = 4
    arrival_least_span_days: int = 28
    """Arrival days stand in for report dates once they are so many, so far apart: a load in pieces is not."""

    shortfall_weeks: int = 13
    """A lack of claims that has lasted longer is taken for a lower rate, not for late paperwork."""
    shortfall_reference_weeks: int = 26
    """The weeks before those, which set the level."""
    shortfall_least_weeks: int = 6
    """Earlier weeks with claims, without which there is no usual flow to fall short of."""
    usual_move_sd: float = 0.05
    """How far the true level moves in a quarter even where the past was still."""
    shortfall_chance: float = 0.03
    """That reports are being held up on a given day: about one six-week backlog in four years."""
    shortfall_chance_undated: float = 0.2
    """That a feed with no report dates lags. Many such feeds are automatic, and do not."""

    noted_bulk_days: int = 90
    """A bulk day is named where it holds claims so late. A closure and a month's end together do not."""
    noted_arrival_days: float = 3
    """Claims that arrive sooner on average, as by a nightly feed that rests at weekends, need no date."""
    noted_late_share: float = 0.01
    noted_change: float = 2.0
    """Reports years late are named from this share, and a changed delay from this factor."""

    settled_quantile: float = 0.95
    """Claims older than this quantile of the open ones' ages show the chance of approval without bias."""
    least_settled: int = 50
    """With fewer settled claims, a share of them is too rough to prefer to that of all."""
    pricing_days: int = 91
    """A claim with no status and no cost may still be priced for so long."""
    pricing_z: float = 4.0
    """By how many standard errors such claims must be more common lately than before."""


TUNING = NowcastTuning()
