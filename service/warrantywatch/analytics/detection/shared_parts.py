"""The test for a rise in one part across the products that share it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from warrantywatch.analytics.arrays import Floats
from warrantywatch.analytics.detection.part_weeks import TUNING, PartWeeks
from warrantywatch.analytics.detection.significance import count_score
from warrantywatch.domain.periods import DAYS_PER_YEAR

_BLOCK_WEEKS = 4
_PRIOR_BLOCKS = 6  # The weight of Poisson scatter against the scatter seen.
_LARGEST_RESIDUAL = 3.0  # A past rise is no scatter.


@dataclass(frozen=True, eq=False)
class SharedRise:
    """Product × week, from the rise's first week to the latest."""

    first_week: int
    observed: Floats
    expected: Floats


class Pool:
    """Product × week tables for one part. Weeks before `first_week` are left out."""

    def __init__(self, members: Sequence[PartWeeks], last_week: int, first_week: int = 0) -> None:
        self._first = last_week + 1 - TUNING.weeks
        weeks = np.arange(self._first, last_week + 1)

        def table(name: str) -> Floats:
            rows = np.zeros((len(members), len(weeks)))
            for row, member in zip(rows, members, strict=True):
                values, end = getattr(member, name), member.last_week + 1 - self._first
                start = end - len(values)
                if (first := max(start, 0)) < (last := min(end, len(row))):
                    row[first:last] = values[first - start : last - start]
            return rows * (weeks >= first_week)

        self.observed, self.expected, self._others = table("observed"), table("expected"), table("others")
        self._variance, self._by_rate = table("baseline_variance"), table("by_rate")
        self._dispersion = self._past_dispersion()

    def rise(self, false_alarms_per_year: float, is_open: bool = False) -> SharedRise | None:
        """The rise that lasts to the latest week, if there is one."""
        chance = min(false_alarms_per_year * 7 / DAYS_PER_YEAR / TUNING.looks, 0.01)
        threshold = -float(ndtri(chance))
        ends = np.arange(TUNING.weeks) + 1
        starts = (ends - np.array(TUNING.windows)[:, None]).clip(0)
        z = self._z(np.ones(len(self.observed), dtype=bool), starts, ends)
        after, slack = 0, TUNING.hysteresis_z * is_open
        for week in np.flatnonzero(z.max(axis=0) > threshold - slack).tolist():
            for window in np.argsort(-z[:, week]).tolist():
                start = int(starts[window, week])
                if start < after or z[window, week] <= threshold - slack:
                    continue
                if self._is_shared(start, week + 1, threshold, slack):
                    expected = self._held_to_start(start)
                    if (ended := self._end(start, week, expected)) is None:
                        return SharedRise(self._first + start, self.observed[:, start:], expected[:, start:])
                    after = ended + 1
        return None

    def _z(self, products: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> Floats:
        def sums(weekly: Floats) -> Floats:
            running = np.append(0, weekly.cumsum())
            return np.asarray(running[ends] - running[starts])

        observed, expected, others = (
            sums(table[products].sum(axis=0)) for table in (self.observed, self.expected, self._others)
        )
        error = sums(np.sqrt(self._variance[products].sum(axis=0))) / np.maximum(expected, 0.5)
        variance = error**2 + 1 / np.maximum(others, 0.5) + TUNING.tolerance**2
        return count_score(observed, np.maximum(expected, 0.5), variance, self._dispersion[starts])

    def _past_dispersion(self) -> Floats:
        """For each week, the variance over the mean in the blocks of weeks before it; at least 1."""
        observed, expected, others = (
            table.sum(axis=0).reshape(-1, _BLOCK_WEEKS).sum(axis=1)
            for table in (self.observed, self.expected, self._others)
        )
        usable = expected > 1
        variance = expected + expected**2 * (1 / np.maximum(others, 0.5) + TUNING.tolerance**2)
        squares = np.minimum((observed - expected) ** 2 / np.maximum(variance, 1e-9), _LARGEST_RESIDUAL**2)
        ratio = (np.cumsum(squares * usable) + _PRIOR_BLOCKS) / (np.cumsum(usable) + _PRIOR_BLOCKS)
        return np.repeat(np.maximum(np.append(1, ratio[:-1]), 1), _BLOCK_WEEKS)

    def _is_shared(self, start: int, end: int, threshold: float, slack: float) -> bool:
        """The part has more claims, not the others fewer; and no one product accounts for them."""
        observed, by_rate = self.observed[:, start:end], self._by_rate[:, start:end]
        error = np.sqrt(self._variance[:, start:end].sum(axis=0)).sum() / max(by_rate.sum(), 0.5)
        z = count_score(
            observed.sum(), by_rate.sum(), error**2 + TUNING.tolerance**2, self._dispersion[start]
        )
        if z < threshold - TUNING.rate_margin_z - slack:
            return False
        excess = (observed - self.expected[:, start:end]).sum(axis=1)
        others = np.arange(len(excess)) != excess.argmax()
        return bool(self._z(others, np.array(start), np.array(end)) >= TUNING.others_z - slack)

    def _held_to_start(self, start: int) -> Floats:
        """The expected claims, without what the baseline has gone on to learn from the rise itself."""
        clean = slice(start, start + TUNING.guard_weeks)
        odds = self.expected[:, clean].sum(axis=1) / np.maximum(self._others[:, clean].sum(axis=1), 1)
        expected = self.expected.copy()
        expected[:, clean.stop :] = odds[:, None] * self._others[:, clean.stop :]
        return expected

    def _end(self, start: int, opened: int, expected: Floats) -> int | None:
        """The week in which a CUSUM finds the usual level again, or the part has gone out of use."""
        seen, due, evidence = self.observed.sum(axis=0), expected.sum(axis=0), 0.0
        for week in range(opened + 1, TUNING.weeks):
            ratio = max(seen[start:week].sum() / max(due[start:week].sum(), 0.5), 1 + 3 * TUNING.tolerance)
            evidence += ((ratio - 1) * due[week] - seen[week] * np.log(ratio)) / self._dispersion[start]
            evidence = max(evidence, 0)
            idle = week - opened > TUNING.guard_weeks and not seen[week - TUNING.guard_weeks : week + 1].any()
            if evidence > TUNING.ended_evidence or idle:
                return week
        return None
