"""The habits of customers and workshops, and the flaws of their records, with the sizes seen in the field."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from warrantywatch.simulation.scenario import Scenario


@dataclass(frozen=True)
class Habits:
    """The size of each habit and flaw in one fleet; the defaults are a tidy fleet. Days are day numbers."""

    # Customers and their units.
    claim_season: float = 0.0  # The amplitude of a yearly wave, which peaks on this day of the year:
    claim_peak: int = 14
    sales_season: float = 0.0
    sales_peak: int = 14
    batch_scatter: float = 0.0  # The coefficient of variation between healthy batches.
    heavy_use: float = 1.0  # Units of the region `south` have so many times the claims,
    heavy_share: tuple[float, float] | None = None  # and these shares of the first and the last sales.
    dead_on_arrival: float = 0.0  # The share of units that fail in their first week.
    rush: float = 1.0  # So many times the claims, in the warranty's last days:
    rush_days: int = 0
    fades_at: float | None = None  # The share of the warranty at which claims have halved: a mid-life hump.
    comeback_share: float = 0.0  # Of repairs.

    # Workshops.
    lines_per_visit: float = 1.0
    working_days: bool = False
    shut_share: float = 0.0  # Of the work, for so many weeks at Christmas and in August:
    shut_weeks: tuple[int, int] = (0, 0)
    inflation: float = 0.0  # A year. Parts rise all the time, and labour each January.
    dear_share: float = 0.0  # Of claims, which cost so many times the usual:
    dear_factor: float = 1.0
    dear_wait_days: float = 0.0  # The mean time that those wait for approval before they are reported.
    renumbered_on: int | None = None  # From this day's repairs on, one part goes by another name.
    model_year_on: int | None = None  # The same from this day's production on.
    changed_part: int = 0  # Its place in `Scenario.parts`.
    recall: range | None = None  # The days of a planned recall,
    recall_claims: int = 0  # and its repairs.

    # Paperwork.
    month_end_share: float = 0.0  # Of reports, which wait for the end of a month,
    months_waited: int = 1  # or of so many.
    slower_from: int | None = None  # Reports of repairs from this day on take three times as long.
    backlog: range | None = None  # The days on which reports are held,
    backlog_share: float = 0.0  # and the share of them.
    states_reported_on: bool = True
    settle_days: float = 0.0  # The mean time for which a claim is open at zero cost.
    rejected_share: float = 0.0
    registered_share: float = 1.0  # Of sales. The others arrive with their first claim.

    # Flaws.
    migrated_on: int | None = None  # All earlier reports carry this day.
    dealer_backlog: range | None = None  # The largest workshop sends these days' reports on the next.
    mistyped_on: int | None = None  # The first claim or sale from this day on has one of these:
    mistyped_cost: float | None = None
    mistyped_claim_quantity: int | None = None
    mistyped_sale_quantity: int | None = None
    claims_from: int | None = None  # The export leaves out earlier repairs.
    lost: range | None = None  # The reports of these days never arrive.
    stalled: range | None = None  # The reports of these days arrive after them,
    trickles: bool = False  # but for one a week.
    ended_on: int | None = None  # Nothing is sold or recorded from this day on.
    years_late_share: float = 0.0  # Of reports, which come two to three years late.
    free_text_share: float = 0.0  # Of claims, whose part is worded in a way of its own.
    one_part: bool = False  # Every claim names the part `unit`.


@dataclass(frozen=True)
class _Dice:
    scenario: Scenario
    random: np.random.Generator

    def size(self, low: float, high: float) -> float:
        return float(self.random.uniform(low, high))

    def whole(self, low: int, high: int) -> int:
        return int(self.random.integers(low, high + 1))

    def day(self, earliest: float, latest: float) -> int:
        """A day between two shares of the time on sale."""
        return self.scenario.day(0) + int(7 * self.scenario.weeks * self.size(earliest, latest))

    def ago(self, fewest: int, most: int) -> int:
        """A day so many days before the last one."""
        return self.scenario.day(self.scenario.weeks) - 1 - self.whole(fewest, most)

    def part(self) -> int:
        return self.whole(0, min(len(self.scenario.parts), 10) - 1)


def _span(first: int, days: int) -> range:
    return range(first, first + days)


def _region(dice: _Dice) -> dict[str, Any]:
    share = dice.size(0.15, 0.3)
    return {"heavy_use": dice.size(1.3, 1.8), "heavy_share": (share, share * dice.size(2, 3))}


def _dear(dice: _Dice) -> dict[str, Any]:
    return {"dear_share": dice.size(0.005, 0.02), "dear_factor": dice.size(20, 50)}


def _recall(dice: _Dice) -> dict[str, Any]:
    """3,000 repairs at 500 units a week, and in proportion for other fleets."""
    claims = round(6 * float(np.mean(dice.scenario.units_per_week)))
    return {"recall": _span(dice.day(0.45, 0.7), dice.whole(56, 112)), "recall_claims": claims}


_Draw = Callable[[_Dice], dict[str, Any]]

_HABITS: dict[str, _Draw] = {
    "closures": lambda d: {"shut_share": d.size(0.7, 1), "shut_weeks": (d.whole(1, 3), d.whole(1, 3))},
    "expiry-rush": lambda d: {"rush": d.size(2, 3), "rush_days": d.whole(14, 42)},
    "dead-on-arrival": lambda d: {"dead_on_arrival": d.size(0.005, 0.02)},
    "visit-lines": lambda d: {"lines_per_visit": d.size(1.3, 2)},
    "repeat-repairs": lambda d: {"comeback_share": d.size(0.05, 0.15)},
    "inflation": lambda d: {"inflation": d.size(0.03, 0.07)},
    "region-drift": _region,
    "working-days": lambda d: {"working_days": True},
    "month-end": lambda d: {"month_end_share": d.size(0.5, 0.8)},
    "dear-claims": _dear,
    "batch-scatter": lambda d: {"batch_scatter": d.size(0.1, 0.25)},
    "seasons": lambda d: {
        "claim_season": d.size(0.3, 0.6),
        "claim_peak": d.whole(0, 364),
        "sales_season": d.size(0.3, 0.6),
        "sales_peak": d.whole(0, 364),
    },
    "hump": lambda d: {"fades_at": d.size(0.3, 0.7)},
    "slower-reports": lambda d: {"slower_from": d.day(0.5, 0.9)},
    "backlog": lambda d: {"backlog": _span(d.day(0.5, 0.9), 42), "backlog_share": d.size(0.7, 0.95)},
    "no-reported-on": lambda d: {"states_reported_on": False, "month_end_share": d.size(0.5, 0.8)},
    "open-claims": lambda d: {"settle_days": d.size(14, 56), "rejected_share": d.size(0.05, 0.2)},
    "renumbered": lambda d: {"renumbered_on": d.day(0.35, 0.75), "changed_part": d.part()},
    "model-year": lambda d: {"model_year_on": d.day(0.25, 0.6), "changed_part": d.part()},
    "recall": _recall,
    "quarter-end": lambda d: {"month_end_share": d.size(0.5, 0.8), "months_waited": 3},
    "dear-late": lambda d: {**_dear(d), "dear_wait_days": d.size(60, 120)},
    "unregistered": lambda d: {"registered_share": 0.4},
}
_FLAWS: dict[str, _Draw] = {
    "migration": lambda d: {"migrated_on": d.ago(1, 120)},
    "dealer-backlog": lambda d: {"dealer_backlog": range(d.ago(270, 540), d.ago(1, 60))},
    "cost-typo": lambda d: {"mistyped_on": d.ago(30, 180), "mistyped_cost": 1e9},
    "claim-quantity": lambda d: {"mistyped_on": d.ago(30, 180), "mistyped_claim_quantity": 4711},
    "sale-quantity": lambda d: {"mistyped_on": d.ago(30, 365), "mistyped_sale_quantity": 10**6},
    "late-export": lambda d: {"claims_from": d.day(0.4, 0.8)},
    "gap": lambda d: {"lost": _span(d.ago(61, 180), 61)},
    "stall": lambda d: {"stalled": _span(d.ago(40, 60), 61)},
    "trickle": lambda d: {"stalled": _span(d.ago(40, 60), 61), "trickles": True},
    "archive": lambda d: {"ended_on": d.ago(300, 450)},
    "years-late": lambda d: {"years_late_share": d.size(0.05, 0.15)},
    "no-sales": lambda d: {"registered_share": 0.0},
    "free-text": lambda d: {"free_text_share": d.size(0.35, 0.5)},
    "one-part": lambda d: {"one_part": True},
}
HABITS, FLAWS = tuple(_HABITS), tuple(_FLAWS)
ORDINARY = HABITS[: HABITS.index("seasons")]
_SETS = {"tidy": (), "ordinary": ORDINARY, "seasonal": (*ORDINARY, "seasons")}


def stream(seed: int, name: str) -> np.random.Generator:
    """Random numbers for one purpose, so that adding a habit leaves the others' draws alone."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


def draw_habits(names: str | Iterable[str], scenario: Scenario, seed: int) -> Habits:
    """Sizes for `HABITS`, `FLAWS`, `tidy`, `ordinary` or `seasonal`. A text may join several with `+`."""
    sizes: dict[str, Any] = {}
    draws = _HABITS | _FLAWS
    for given in names.split("+") if isinstance(names, str) else names:
        for name in _SETS.get(given, (given,)):
            if name not in draws:
                raise ValueError(f"{name!r} is no habit or flaw; choose from {', '.join([*_SETS, *draws])}")
            sizes |= draws[name](_Dice(scenario, stream(seed, name)))
    return Habits(**sizes)
