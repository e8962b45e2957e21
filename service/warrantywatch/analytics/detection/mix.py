"""The baseline share of each label, such as a part, among the claims of each age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from warrantywatch.analytics.arrays import Bools, Floats

UNINFORMED = 0.5  # Prior claims for a label of which nothing is known (Jeffreys).
_STRENGTHS = np.array([UNINFORMED, 1.5, 5, 15, 50, 200])[:, None]
_LOOSE_TILT, _TIGHT_TILT = 0.7**2, 0.08**2


@dataclass(frozen=True, eq=False)
class Mix:
    terms: Floats  # 2 × label × knot: the share, and its change for one standard error of its tilt with age.
    doubt: Floats  # The squared relative error of each label's level.

    def at(self, ages: Floats) -> tuple[Floats, Floats]:
        """Each label's share among claims of these ages, as weights on the knots; and its log doubt."""
        share, swing = self.terms @ (ages / max(ages.sum(), 1e-9))
        return share, (swing / (share + 1e-12)) ** 2


def _strength(claims: Floats, expected: Floats) -> float:
    """How many claims the prior is worth: the least that explains the labels about as well as any."""
    a = _STRENGTHS
    fit = gammaln(a + claims) - gammaln(a) + a * np.log(a) - (a + claims) * np.log(a + expected)
    total = fit.sum(axis=1)
    return float(a[np.argmax(total >= total.max() - 0.5), 0])


class MixModel:
    """share = prior share × level × age^tilt, by empirical Bayes: the data say how good the prior is."""

    def __init__(self, labels: int, planned: Floats, knots: Floats) -> None:
        self._planned = planned
        self._knots = knots
        self._tilt = np.zeros(labels)
        self._balance = np.ones(len(knots))

    def fit(self, claims: Floats, seen: int, off_plan: Bools) -> Mix:
        """From label × knot counts. The first `seen` labels are in the plan or have occurred."""
        by_age, total = claims.sum(axis=0), claims.sum(axis=1)
        x = self._knots - by_age @ self._knots / max(by_age.sum(), 1e-9)
        planned = len(self._planned)
        prior = np.full(claims.shape, 1 / max(seen, 2))
        prior[:planned] = self._planned
        strength, tilt_variance = np.full(len(total), UNINFORMED), np.full(len(total), _LOOSE_TILT)
        pooled = np.flatnonzero(~off_plan[: planned or seen])
        strength[pooled] = _strength(total[pooled], self._scaled(prior[pooled] @ by_age, total[pooled]))
        if planned and self._ages_agree(claims[pooled], prior[pooled] * by_age, x):
            tilt_variance[pooled] = _TIGHT_TILT

        tilt = self._tilt
        for _ in range(3):
            shape = prior * np.exp(tilt[:, None] * x) * self._balance
            level = (strength + total) / (strength + shape @ by_age)
            if seen > 1:
                balance = 1 / np.maximum(level[:seen] @ shape[:seen], 1e-6)
                shape *= balance
                self._balance *= balance
            share = shape * level[:, None]
            moment = share @ (by_age * x)
            centre = moment / (strength + total)
            information = np.maximum(share @ (by_age * x**2) - moment * centre, 0) + 1 / tilt_variance
            move = (claims @ x - moment - tilt / tilt_variance) / information
            tilt = np.clip(tilt + np.clip(move, -0.5, 0.5), -3, 3)
        self._tilt = tilt
        self._balance /= np.exp(np.log(self._balance) @ (by_age + 1e-9) / (by_age + 1e-9).sum())
        if not planned and (oldest := np.flatnonzero(by_age > 0.5).max(initial=0)):
            share[:, oldest:] = np.maximum(share[:, oldest:], share[:, [oldest]])
        swing = share * (x - centre[:, None]) / np.sqrt(information)[:, None]
        return Mix(np.array([np.minimum(share, 1), swing]), 1 / (strength + total))

    @staticmethod
    def _scaled(expected: Floats, claims: Floats) -> Floats:
        return np.asarray(expected * claims.sum() / max(expected.sum(), 1e-9))

    @staticmethod
    def _ages_agree(claims: Floats, expected: Floats, x: Floats) -> bool:
        """Whether the labels' claims fall at the ages that the plan says."""
        weights = expected / np.maximum(expected.sum(axis=1, keepdims=True), 1e-300)
        centre, total = weights @ x, claims.sum(axis=1)
        score, information = claims @ x - total * centre, total * (weights @ x**2 - centre**2)

        def support(variance: float) -> float:
            inflation = 1 + variance * np.maximum(information, 0)
            return float((score**2 * variance / inflation - np.log(inflation)).sum() / 2)

        return support(_TIGHT_TILT) > support(_LOOSE_TILT) + 0.5
