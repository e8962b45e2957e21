"""The constants of the learned model, as judged by `benchmarks.forecast` and `benchmarks.field_reserve`."""

from dataclasses import dataclass

_Prior = tuple[float, float, float, float, float, float]


@dataclass(frozen=True)
class ForecastTuning:
    # The bins of ages.
    even_bins: int = 52
    """A warranty has about so many bins: a fortnight each in two years, which resolves a rush at its end."""
    bin_growth: float = 0.2
    """Young ages have narrower bins, each this share of its age, since early failures fall as a power."""
    plan_floor: float = 1e-3
    """Of the plan's mean rate: claims can come at ages where the plan expects none."""
    renewed_share: float = 0.1
    """A first guess at the units whose warranty was renewed; claims then correct it."""

    # The age curve. Each prior is a weight, then the standard deviations that `CurvePrior` names.
    unplanned_priors: tuple[_Prior, ...] = (
        (0.7, 2.0, 0.5, 0.3, 0.05, 0.2),
        (0.24, 2.0, 0.5, 0.8, 0.5, 1.0),
        (0.06, 2.0, 0.7, 1.5, 1.8, 2.0),
    )
    """Stiff, loose and free. Most products follow their parts' Weibull shapes; evidence finds the rest."""
    planned_priors: tuple[_Prior, ...] = (
        (0.8, 0.55, 0.01, 0.03, 0.01, 0.05),
        (0.198, 0.9, 0.3, 0.5, 0.3, 1.0),
    )
    """A plan is usually right in shape and within a factor of 2 in level."""
    discarded_plan_weight: float = 0.001
    """Of each of the two looser unplanned priors where there is a plan: only clear evidence discards it."""
    hump_ages: tuple[float, ...] = (0.25, 0.32, 0.4, 0.5, 0.62, 0.75)
    """The shares of the warranty at which claims may have halved, as a weak subpopulation dies out."""
    hump_steepness: float = 4
    """The power of age by which they then fall: that of a usage limit, with the usual spread of usage."""
    hump_prior: _Prior = (0.04, 2.0, 0.5, 0.3, 0.1, 0.2)
    planned_hump_prior: _Prior = (0.012, 0.7, 0.1, 0.2, 0.1, 0.2)
    """For each of those ages. A plan would know of a usage limit, so a hump is less likely beside one."""
    hump_seen_share: float = 0.9
    """Once this share of the warranty has been seen, a curve that fits with no hump has none."""
    usual_claims_per_unit: float = 0.05
    """Only where a product with no plan starts; the prior around it is very wide."""
    wiggles: int = 12
    """The Gaussian process's leading eigenvectors, which hold over 99% of its variance."""
    wiggle_reach: float = 0.5
    """Its length scale, on the square root of age ÷ the warranty's length: about one hump in a warranty."""
    seen_share: float = 0.02
    seen_claims: float = 10
    """Ages count as seen while this share of the claims, or so many of them, were due at later ages."""
    unseen_sd: float = 0.8
    """What the log rate may do on its own over a whole warranty of ages not yet seen."""
    unseen_planned_share: float = 0.3
    """The share of that which is left where the plan gives the shape."""

    # The ends of a warranty.
    arrival_days: int = 8
    """Units that are dead on arrival are found in their first week."""
    rush_days: int = 63
    """The rush before expiry lasts two to six weeks; a bin may reach further."""
    beside_days: int = 120
    """The ages that an end is compared with: so few that one power of age fits them."""
    end_power_sd: float = 0.8
    """The spread of that power, as in `free_shapes`."""
    least_beside_claims: float = 10
    ends_least_span_days: int = 150
    """With fewer claims beside an end, or a shorter warranty, an end cannot be told from the curve."""
    end_z: float = 3.0
    """The standard errors by which an end must stand out. One found in error costs little."""

    # Parts.
    own_curve_claims: int = 10
    """A part outside the plan gets a curve of its own from this many claims; fewer tell no shape."""
    most_own_curves: int = 40
    """Bounds the work. Later parts share one curve."""
    plan_mix_claims: float = 6
    """The plan's mix of parts weighs as much as this many expected claims of each: right within about 40%."""
    kinship: float = 0.5
    """The share of a part's prior that is the shape of all other parts together."""
    free_shapes: tuple[float, float, float, float] = (0.15, 0.25, 0.55, 1.2)
    planned_shapes: tuple[float, float, float, float] = (0.88, 0.005, 0.45, 0.45)
    """The chances of no change and of a bathtub, then the spread of a falling and a rising power of age."""
    enough_placed: int = 20
    """From so many claims of known age on, they can show whether the others follow the fleet."""
    unplaced_misfit: float = 1.5
    """Claims of unknown age are kept apart when they make the misfit to the fleet so many times worse."""
    recent_days: int = 182
    """What counts as lately, for prices and for claims of unknown age: long enough to average a season."""

    # The calendar.
    season_sds: tuple[float, ...] = (0.3, 0.3, 0.06, 0.06)
    """Of the two terms of the yearly wave, and of the half-yearly one."""
    season_chance: float = 0.25
    """That a product has a season, before any data."""
    season_days: int = 182
    """A season needs half of its wave to have been seen."""
    level_weeks: int = 15
    """Closures are dips below the median of so many weeks; with their catch-up they fill under half."""
    weekday_weeks: int = 52
    """The weeks that teach the weekdays; a year holds every holiday once."""
    weekday_chi_square: float = 22.5
    """The 0.999 quantile of chi-square with 6 degrees of freedom."""

    # A level that drifts.
    drifts: tuple[tuple[float, float, float], ...] = (
        (0.0, 90, 0.6),
        *((sd, 60, 0.03) for sd in (0.1, 0.25, 0.5, 1.0)),
        *((sd, 250, 0.04) for sd in (0.15, 0.35, 0.8)),
        *((sd, 1100, 0.035) for sd in (0.15, 0.35, 0.8, 1.6)),
        (0.2, 1100, 0.06),
    )
    """Standard deviation, half-life in days and prior weight of: none, passing, lasting, and a step."""
    absorbed_drift: float = 8
    """The variance that the age curve absorbs ÷ what it leaves, where age and calendar move as one. Chosen
    on the drives and on Titan by `python -m benchmarks.forecast_real`."""
    hidden_drift_sd: float = 0.65
    """Of the passing swings that are allowed for there even if none was seen. Chosen likewise."""
    doubtful_season: float = 0.7
    """The share of a season seen once that may have been a passing swing; of one seen twice, half that."""
    least_doubtful: float = 0.05
    """A pattern that moves no block's claims by so much hides no drift worth looking for."""
    ageless_log_evidence: float = 10
    """The log Bayes factor that a curve needs against a constant rate where claims tell no ages."""
    retirement_days: int = 91
    """Units are expected to be retired at the pace of so many days, which then halves in as many again."""
    retirement_memory: int = 4
    """The worst of so many such spans shows how fast units may yet be retired."""
    least_retirement_days: int = 5
    """Retirements on fewer days than this are single events, which foretell no more."""
    drift_blocks: int = 156
    """Older blocks say nothing of today's level."""
    step_sd: float = 0.5
    """Of the logarithm of the level on either side of a step."""
    step_days: tuple[int, int] = (42, 91)
    """A rise that has held for less may be a passing burst, and a fall may be late paperwork."""
    step_places: int = 48
    """Bounds the work: a step is placed to within a month in four years."""

    # Cohorts.
    sale_cohort_weeks: int = 4
    """Sales spread a batch over about a month, so shorter cohorts would show nothing more."""
    cohort_scatter: tuple[tuple[float, float], ...] = (
        *((1, variance) for variance in (0.005, 0.02, 0.08, 0.3, 1.2)),
        *((0.3, 0.1), (0.3, 0.5), (0.08, 0.3), (0.08, 1.0)),
    )
    """The alternatives to alike cohorts: the share of them that has a gamma factor, and its variance."""
    cohort_log_evidence: float = 2.0
    """Cohorts are taken to be alike until the log Bayes factor against that is so large."""
    cohort_rounds: int = 4
    cohort_settled: float = 0.02
    """Factors and curve are fitted in turn, at most so often, until the factors move by less than this."""

    built_share: float = 0.9
    least_builds: int = 8
    """Cohorts are of the week of build where this share of units and claims tells it, in so many weeks."""
    run_weeks: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 28, 36, 52)
    """The lengths of runs of cohorts that are tried: from one bad lot to a model year."""
    runs_per_year: float = 0.1
    """The prior rate of such runs: about one in a product's life."""
    run_mean: float = 2.5
    run_variance: float = 1.0
    """A run's factor is exponential with this mean, so that neither a half nor a tenfold rate surprises."""
    least_part_run: float = 2.0
    """A run of one part needs this factor. A smaller one may be a misfit of the part's age curve."""
    most_runs: int = 4
    """Bounds the work. More runs than this are scatter."""
    part_step_days: tuple[int, int] = (21, 730)
    """How long ago a part may have stepped up. After two years its own curve has taken the step in."""
    least_part_step: float = 1.4
    """A smaller factor may be a misfit of the part's age curve, and moves the reserve little."""
    part_step_sd: float = 0.5
    """The relative error of a step's remaining excess that comes from not knowing how long it will last."""
    trend: tuple[float, float] = (0.2, 0.035)
    """The chance that later sales differ steadily, and by how much a year: a region with 1.5 times
    the claims that doubles its share in four years adds 3% a year."""
    scattered_trend: tuple[float, float] = (0.98, 0.1)
    """Where cohorts are seen to differ, they hardly ever do so about an exactly level line."""
    scattered_level_sd: float = 0.04
    """Nor are the newest of them, which hold most of the reserve and have shown the least, just average."""
    trend_years: float = 6
    """Older sales neither show the trend nor follow it."""
    trend_rounds: int = 3
    """Trend and curve are fitted in turn at most so often."""
    least_trend: float = 0.002
    """A smaller one moves the reserve by less than half a percent, and is not worth another fit."""

    # Visits and registration.
    largest_dispersion: float = 10
    """A visit has a few lines. More claims on one serial and day are a placeholder for the serial."""
    repeat_ratios: tuple[float, float] = (0.1, 0.8)
    repeat_z: float = 4.0
    """Sales are missing when repeat claims are this share of those due, by so many standard errors. With
    hardly any, units are exchanged when they claim."""
    least_registered: float = 0.02
    """Of a day's listed sales, so that its claims keep some exposure."""

    # Campaigns.
    take_up_days: tuple[float, float] = (7, 540)
    take_up_shapes: tuple[float, ...] = (0.7, 1, 1.5, 2.2, 4)
    """The range of the usual wait until an owner comes in, and the gamma shapes that are tried."""
    take_up_powers: tuple[float, ...] = (1, 2, 4)
    """How a campaign ends: from fading away, at 1, to being closed on a date."""
    take_up_noise: float = 0.1
    """The variance of a week's factor. It is wide, since letters and parts come in waves."""
    straggler_claims: float = 0.3
    """Expected in any week beside the curve."""
    least_taken_up: float = 0.05
    """A campaign is not taken to be more than twenty times what it has booked."""

    # Prices.
    plan_price_claims: float = 3
    """A planned cost weighs as much as this many claims."""
    pooled_price_claims: float = 1
    """Without one, the mean of all parts weighs this much for each."""
    usual_cost_variation: float = 0.7
    usual_cost_variation_claims: float = 5
    """The squared coefficient of variation of a claim's cost before any data, and its weight in claims."""
    least_price_error: float = 0.01
    """Prices are never quite still."""
    inflation_chance: float = 0.25
    inflation_sds: tuple[float, float] = (0.04, 0.03)
    """That prices move at all, and the yearly spread of the steady part and of January's step."""
    largest_inflation: float = 0.15
    inflation_years: float = 5
    """A faster rise is carried forward at this rate only, and none for longer than this."""
    price_step_days: tuple[int, ...] = (28, 45, 65, 91, 130, 182, 250, 340, 450, 600, 800, 1100)
    price_step_chance: float = 0.1
    price_step_sd: float = 0.25
    """How long ago one other step may lie, as after a new price list; its chance, and its spread."""
    age_price_sd: float = 0.3
    """Of the logarithm of a claim's cost over a unit's whole warranty."""
    index_sample: int = 20_000
    """The index is fitted to about so many claims at most, which fix inflation to 0.3% a year."""
    least_index_claims: int = 30
    """Fewer priced claims show no movement of prices."""
    mature_quantile: float = 0.98
    dear_late_z: float = 4.0
    """Claims old enough for this share of the cost to be in show whether dear ones lag, by so many errors."""
    mature_price_share: float = 0.97
    """Days whose reported claims are cheaper than this share of their eventual mean teach no inflation."""
    dearest_late: float = 50
    """Unreported claims are priced at no more than so many times the mean."""
    partial_cost_z: float = 3.0
    """By how many standard errors the costs of open claims must fall short to count as part payments."""

    # Past periods.
    refit: tuple[float, int] = (1.08, 28)
    relearn: tuple[float, int] = (1.7, 182)
    """Curves are refitted when claims have grown by a factor, or after so many days; all else less often."""
    slower_after_days: int = 3650
    """Each such span of history lengthens those waits by as much again, which bounds the work."""

    # Intervals.
    draws: int = 1000
    """Of the curve from its posterior. With antithetic pairs, a bound is then steady to about 1%."""
    least_precision: float = 0.1
    """Of any mix of a curve's terms. It is below every prior's, and so only guards against rounding."""
    largest_log_variance: float = 9.0
    largest_noise: float = 4.0
    """Beyond these an interval says nothing more, and its arithmetic fails."""
    shape_misfit_sd: float = 0.028
    """Of the reserve. The priors are centred on shapes fitted to the same claims, which hides their error:
    without this, 90% intervals hold about 83% of the time in `benchmarks.field_reserve`."""
    unsteady_delay_sd: float = 0.25
    """The relative error of unreported claims during a backlog, or after the delay has changed."""


TUNING = ForecastTuning()
