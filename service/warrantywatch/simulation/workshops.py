"""The workshops of a simulated fleet: their sizes, and the days on which they repair and report."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from warrantywatch.analytics.arrays import Bools, Floats, Ints, Labels
from warrantywatch.domain.periods import first_day, period_of, to_date, to_day
from warrantywatch.simulation.habits import Habits, stream
from warrantywatch.simulation.scenario import Scenario

_COUNT = 40  # The k-th has work in proportion to k^−0.8, which gives the largest a sixth of it.
_MONDAY = to_day(date(2022, 1, 3))


@dataclass(frozen=True, eq=False)
class Workshops:
    habits: Habits
    names: Labels
    shares: Floats
    shuts: Bools
    waits_for_month_end: Bools
    closures: Ints  # The first day of each closure and the day after it, in turn.

    @classmethod
    def of(cls, scenario: Scenario, habits: Habits, seed: int) -> Self:
        random = stream(seed, "workshops")
        shares: Floats = np.arange(1, _COUNT + 1, dtype=np.float64) ** -0.8
        shares /= shares.sum()

        def some(share: float) -> Bools:
            order = random.permutation(_COUNT)
            return np.isin(np.arange(_COUNT), order[shares[order].cumsum() - shares[order] / 2 < share])

        names = scenario.providers or [f"W{number:02d}" for number in range(1, _COUNT + 1)]
        winter, summer = habits.shut_weeks
        last = to_date(scenario.day(scenario.weeks) + scenario.warranty_days).year
        closures = []
        for year in range(scenario.start.year - 1, last + 2):
            for day, weeks in ((date(year, 8, 7), summer), (date(year, 12, 26), winter)):
                monday = to_day(day) - day.weekday()
                closures += [monday, monday + 7 * weeks]
        labels = Labels.of(names[number % len(names)] for number in range(_COUNT))
        shuts, waits = some(habits.shut_share), some(habits.month_end_share)
        return cls(habits, labels, shares, shuts, waits, np.array(closures))

    def choose(self, random: np.random.Generator, size: int) -> Ints:
        return random.choice(_COUNT, size, p=self.shares)

    def next_open(self, days: Ints, workshop: Ints, random: np.random.Generator) -> Ints:
        """When work that falls due on these days is done. Catching up takes about as long as the closure."""
        days = self._after_weekend(days, random)
        position = self.closures.searchsorted(days, side="right")
        shut = (position % 2 == 1) & self.shuts[workshop]
        first, reopened = self.closures[position[shut] - 1], self.closures[position[shut]]
        days[shut] = reopened + (random.triangular(0, 0, 1.5, len(first)) * (reopened - first)).astype(int)
        return self._after_weekend(days, random)

    def _after_weekend(self, days: Ints, random: np.random.Generator) -> Ints:
        """Most of a weekend's work is done on Monday, and the rest on Tuesday."""
        weekday = (days - _MONDAY) % 7
        moved = (weekday >= 5) & self.habits.working_days
        return days + np.where(moved, 7 - weekday + (random.random(len(days)) < 0.3), 0)

    def submitted(self, ready: Ints, workshop: Ints, random: np.random.Generator) -> Ints:
        """When reports that are ready on these days are sent."""
        days = self.next_open(ready, workshop, random)
        months = self.habits.months_waited
        last = first_day((period_of(days, "month") // months + 1) * months, "month") - 1
        if self.habits.working_days:
            last -= np.maximum((last - _MONDAY) % 7 - 4, 0)
        waits = self.waits_for_month_end[workshop]
        days[waits] = self.next_open(np.maximum(last, days)[waits], workshop[waits], random)
        return days
