"""The early warning's constants. docs/methods.md has the equations that they stand in.

"Calibrated" marks those chosen with `python -m benchmarks.field_warning alarms delays`, on its development
seeds. Times are in weeks, and are rounded to whole months for a product of monthly periods.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Test = Literal["product", "part", "batch", "part_batch", "sold", "cost", "part_cost", "plan", "attribute"]


@dataclass(frozen=True)
class LogRatePrior:
    """Standard deviations of a log claim rate whose slope in log age takes a random walk."""

    level: float
    slope: float
    bending: float  # The variance that the slope gains for each unit of log age.
    dead_on_arrival: float  # Of the first step's own factor. The second step's has two thirds of it.
    trend: float  # For each calendar year.


@dataclass(frozen=True)
class DetectionTuning:
    # The false-alarm budget.
    budget_shares: Mapping[Test, float] = field(
        default_factory=lambda: {
            "product": 0.33,
            "part": 0.24,
            "batch": 0.16,
            "part_batch": 0.07,
            "sold": 0.03,
            "cost": 0.14,
            "part_cost": 0.03,
            "plan": 0.02,
            "attribute": 0.15,
        }
    )
    """By how much a test's delay gains. `plan` is added thrice, and `attribute` once, where in use."""
    shared_parts_share: float = 0.05
    """Left unspent here, for the test of parts that several products share."""
    looks: Mapping[Test, float] = field(
        default_factory=lambda: {
            "product": 1.0,
            "part": 0.8,
            "batch": 1.0,
            "part_batch": 0.12,
            "sold": 1.2,
            "cost": 1.0,
            "part_cost": 0.5,
            "plan": 1.0,
            "attribute": 2.0,
        }
    )
    """A scope's overlapping windows alarm as often as so many independent tests a step. Calibrated."""
    telling_claims: Mapping[Test, float] = field(
        default_factory=lambda: {
            "product": 60,
            "part": 6,
            "batch": 2,
            "part_batch": 1,
            "sold": 2,
            "cost": 50,
            "attribute": 6,
        }
    )
    """A window that expects so many claims can show a typical fault: a rise of 40% in all claims or of 30% in
    cost, or 2.5, 4 and 6 times the claims of a part, of a few batches, and of a part in them."""
    least_telling: float = 0.1
    """A window with under this share of them keeps that much, as a grave fault shows in very few claims."""
    sure_weeks: int = 22
    """So far ahead a baseline that has seen a year is surer than a small fleet's count. Calibrated."""
    late_onset: float = 0.2
    """The weight of a window that begins after a run's first sales, beside one that covers its whole life."""
    planned_looks: float = 1.4
    """Times as many with a plan, which takes away the slack of a learned baseline's error."""
    scopes_per_claim: float = 15
    """Only a new claim can lift a scope over its threshold, and one claim lifts about so many. Calibrated."""
    continuity: float = 0.3
    """Taken off a count, so that the normal tail of its score is close to the exact tail."""
    fewest_claims: int = 3
    """Two claims can be one case entered twice."""
    near_miss: float = 3.0
    """A scope this far under its threshold, in log-likelihood, may be named for another's signal."""
    open_step_margin: float = 3.0
    """In log-likelihood. An open step is looked at daily, which must add next to no false alarms."""
    sale_date_penalty: float = 2.0
    """In log-likelihood. Where batches and sale dates fit alike, production is the likelier culprit."""

    # Windows.
    windows: tuple[int, ...] = (1, 2, 3, 4, 6, 9, 13, 19, 26, 39, 52)
    """Each is about half as long again as the last, so one holds most of the evidence for any start."""
    ramp_windows: tuple[int, ...] = (26, 39, 52)
    """These are also tested with weights that rise in a straight line, as a drift does."""
    peer_windows: tuple[int, ...] = (2, 4, 9, 22, 52)
    """Fewer will do for batches, since most bad ones are bad from their first day."""
    crossed_windows: tuple[int, ...] = (9, 22, 52)
    """For a part within batches or an attribute's value, where a week or two hold too few claims."""
    learn_every_weeks: int = 4
    """Baselines are refitted so often. A month's claims move a mature one by well under its error."""
    review_every_weeks: int = 12
    """Reporting habits and gaps are looked into so often, and at each refit while reports are behind."""
    young_weeks: int = 12
    """A baseline is refitted at every step for so long."""

    # What counts as a failure.
    expiry_rush_days: int = 49
    """The warranty's last days, when owners bring in what they had put off: 2 to 6 weeks in the field."""
    expiry_rush_share: float = 0.15
    """At most this share of a short warranty."""
    repeat_days: int = 182
    """Nearly all repairs that do not hold come back within these."""
    most_repeats: int = 4
    """Earlier visits of a unit beyond these add no more dispersion, so that one unit cannot set it."""
    most_hidden_lines: float = 1.0
    """Without serials a line is taken to have at most so many before it in its visit: three to a visit."""
    settling_days: int = 56
    """Claims older than this have had their verdict, and tell the chance that an open one is approved."""
    prior_claims: float = 20
    """Running shares, such as that chance, start from their neutral value with the weight of so many."""

    # The product's baseline.
    half_life_weeks: float = 104
    """Old weeks fade at this pace: slowly enough to see each season twice."""
    fitted_years: int = 5
    """Older weeks have under a fifth of the weight, and are left out."""
    enough_to_predict: float = 20
    """With fewer claims a rate is uncertain by over a fifth."""
    no_plan_prior: LogRatePrior = LogRatePrior(3, 0.7, 0.4, 1.5, 0.04)
    """Weibull shapes of 0.3 to 2.4, any level, and a fleet whose mix moves claims by some 4% a year."""
    wrong_plan_prior: LogRatePrior = LogRatePrior(1.5, 0.5, 0.3, 1.2, 0.04)
    """About a plan that claims contradict: it still tells the order of magnitude."""
    right_plan_prior: LogRatePrior = LogRatePrior(0.02, 0.005, 0, 0.1, 0.01)
    """About a plan that claims agree with."""
    plan_agrees_z: float = 2.0
    """The plan's level is believed within so many standard errors of the claims."""
    season_chance: float = 0.35
    """That a product has seasons, before any data."""
    season_sds: tuple[float, float] = (0.3, 0.06)
    """Of the yearly and the half-yearly wave in the log rate, where it has. Seasons reach ±60%."""
    season_change: float = 0.12
    """No two years have the same season: its error, as a share of the yearly wave's height. Calibrated."""
    explained_weight: float = 0.15
    """The least weight of a week whose rise is explained, as the rise may have been a season."""
    knot_growth: float = 0.6
    """Each knot of the age curve is so much older than the last, up to an eighth of the warranty."""
    plan_floor: float = 0.01
    """Of the plan's mean rate, so that claims at an age that it rules out can still be learned."""
    noise_block_weeks: int = 3
    """Noise is measured on sums of so many, since a weekend's repairs spill into the next week."""
    seasonal_share: float = 0.7
    """A rise that is over was a season if a fit to all weeks, its own included, expects this part of it."""
    nowcast_error_weeks: float = 0.15
    """The error in the unreported claims before any data, in weeks' worth of claims."""
    unseen_delay_weeks: float = 3
    """The mean delay that a young record may yet prove to have, as when reports wait for the month's end."""
    slowdown_weeks: int = 26
    """Slower reporting is believed once it has lasted so long. Closures and backlogs are over sooner."""
    on_time_share: float = 0.9
    """Meanwhile a step with less than this share of its usual reports teaches no baseline."""
    unmatched_rise: float = 0.1
    """A share of unmatched claims this far above the usual tells of missing sales."""

    # Tolerances: no baseline is exact, so even in a huge fleet it takes about three of these to page.
    product_tolerance: float = 0.025
    part_tolerance: float = 0.05
    peer_tolerance: float = 0.08
    """Neighbouring batches share suppliers and customers, so this much scatter never averages out."""
    crossed_tolerance: float = 0.12
    cost_tolerance: float = 0.015
    plan_tolerance: float = 0.07
    part_plan_tolerance: float = 0.12
    cost_plan_tolerance: float = 0.08
    above_plan: float = 1.15
    """A level under this multiple of the plan is not tested against it."""
    changed_z: float = 1.5
    """From this score on, claims have risen; under it they have always been above the plan."""

    # Parts and other labels.
    own_labels: int = 2000
    """So many names are watched from their first claim; any further one once it recurs."""
    recurring_weeks: int = 13
    """A name recurs when it has `fewest_claims` within these."""
    label_strengths: tuple[float, ...] = (0.5, 1.5, 5, 15, 50, 200)
    """The claims that the prior shares may be worth, from Jeffreys's prior up. The data choose."""
    loose_tilt: float = 0.7
    """The spread of a part's slope in log age against the others': Weibull shapes of 0.3 to 2.4."""
    tight_tilt: float = 0.08
    """The same about a plan whose ages agree with the claims."""
    least_tilt_error: float = 0.15
    """However many claims there are, a part's slope in log age may bend by this much at other ages."""
    power_law_claims: float = 60
    """A part's share around an age leans on its power law as on so many claims."""
    early_share_claims: float = 30
    """Parts that are dead on arrival have a mix of their own, which leans on the later one as on so many."""
    overdue_claims: float = 10
    """A name is new if an average part would have had so many claims before its first."""
    new_part_weeks: int = 104
    """So long a new name may have an average part's share: a model year's time to fill the fleet."""
    new_part_growth: int = 4
    """Or until the product has this multiple of its claims: at launch, wearing parts come late too."""
    new_part_sd: float = 0.3
    """The error of that share."""
    fallen_z: float = 3.0
    """A name this far under its share has given way to another."""
    given_way: float = 0.8
    """And it must have under this part of its share, so that in a huge fleet a small fall is no takeover."""
    dispersion_memory: float = 0.96
    """From one refit to the next: a half-life of 16 months."""

    # Batches and other peers.
    own_groups: int = 2000
    """Further labels share groups, a few for each day of first sale:"""
    groups_a_day: int = 4
    neighbours: int = 2
    """Runs with at most so many groups between them have one cause."""
    new_batch_share: float = 0.7
    """Of the batches' budget, for the new ones alone: most bad ones are bad from the start."""
    new_batch_weeks: int = 13
    """They were first sold within these; twice as long for a part in them."""
    untried_claims: float = 1.2
    """A batch that should have had fewer stays among them for up to `proving_weeks`."""
    run_ends: int = 24
    """The places that are tried for each end of a run."""
    mix_guard_weeks: int = 13
    """A part within batches is held to the mix of parts of so long ago, which its fault has not entered."""

    # Costs.
    cost_clip: float = 2.5
    """Standard deviations of the log cost beyond which one claim counts no more."""
    least_cost_sd: float = 0.12
    """A flat-rate repair would otherwise turn any change of price into an alarm."""
    prior_cost_claims: float = 15
    """A part's spread of cost leans on that of all parts as on so many claims; as many make a baseline."""
    cost_half_life_weeks: float = 52
    """Price lists change yearly."""
    guarded_costs: int = 80
    """The latest claims teach no baseline, up to a quarter of all: about so many show a rise of 30%."""
    remembered_costs: float = 400
    """A product with few claims keeps so many in its baseline, however old."""
    inflation: float = 0.025
    """The yearly rise of repair costs before any data, and its error: 0 to 7% in the field."""
    inflation_sd: float = 0.025
    fewest_costs_for_plan: int = 20
    """The mean of fewer costs has too long a tail to test."""

    # Episodes.
    most_new_at_once: int = 6
    """Episodes opened in one step. Further signals wait for the next."""
    most_open: int = 25
    """Causes of one kind. A product with more has a problem that one more alert will not clarify."""
    refining_weeks: int = 13
    """So long a young episode's scope is reviewed at every step, and then at each refit."""
    guessing_weeks: int = 8
    """So long a narrow scope may give way to the whole product."""
    clearly_better: float = 1.5
    """In log-likelihood: what a scope must gain to take an open episode over, so that its name is steady."""
    explained_z: float = 3.0
    """A cause is explained by another that halves its excess and brings its score under this."""
    same_claims_z: float = 2.0
    """A signal with a lower score outside an open episode's scope is that episode, seen another way."""
    risen_again_z: float = 4.0
    """With a score above this there, it is a cause of its own after all."""
    calm_z: float = 1.0
    """An episode can end when its latest weeks score under this,"""
    fallen_back_z: float = 3.0
    """and lie this far under its earlier level."""
    calm_weeks: tuple[int, ...] = (5, 9, 13, 19, 26)
    """Those latest weeks. Five span a month's paperwork."""
    rising_weeks: tuple[int, ...] = (2, 4, 9, 26)
    """The windows in which an open or accepted episode is watched for a further rise."""
    worse_ratio: float = 1.5
    """A further rise is news from this multiple of the episode's level on."""
    proving_weeks: int = 39
    """By then a true rise scores near its threshold, or its baseline is too weak ever to show it."""
    proving_margin: float = 1.0
    """How near, in standard deviations."""
    healthy_drift: float = 0.1
    """The most that inflation or a changing sales mix adds in a year. A rise must outrun it to be proven."""
    outgrown: float = 4.0
    """A frozen baseline proves nothing once it has predicted this multiple of the claims that it rests on."""
    locked_cost_error: float = 2.0
    """A rise in cost is proven against so many times its prices' first error, as chance chose its start."""
    mostly: float = 0.6
    """A part is named in an alert's sentence when it holds this share of the excess."""
    settling_after_days: int = 400
    """After the last warranty and the last claim, every episode is over within these."""


TUNING = DetectionTuning()
