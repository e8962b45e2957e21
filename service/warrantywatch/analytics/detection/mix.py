"""The baseline share of each label, such as a part, among the claims of each age."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from warrantywatch.analytics.arrays import Bools, Floats
from warrantywatch.analytics.detection.tuning import TUNING

_STRENGTHS = np.array(TUNING.label_strengths)[:, None]
_EARLY = 2  # The knots of the first two steps, in which units are dead on arrival.


@dataclass(frozen=True, eq=False)
class LabelMix:
    terms: Floats  # 2 × label × knot: the share, and its change for one standard error of its tilt with age.
    variance: Floats  # The relative variance of each label's level.
    claims: float = 0.0  # That it was fitted to.

    def at(self, ages: Floats) -> tuple[Floats, Floats]:
        """Each label's share among claims of these ages, as weights on the knots; and its log variance."""
        share, swing = self.terms @ (ages / max(ages.sum(), 1e-9))
        return share, (swing / (share + 1e-12)) ** 2


def _strengths(claims: Floats, expected: Floats) -> Floats:
    """How many claims the prior is worth: the least that explains the labels about as well as any.

    A label that stands apart, like a real part among free text, gets the weakest prior.
    """
    a = _STRENGTHS
    fit = gammaln(a + claims) - gammaln(a) + a * np.log(a) - (a + claims) * np.log(a + expected)
    total = fit.sum(axis=1)
    best = int(np.argmax(total >= total.max() - 0.5))
    strength = np.where(fit[0] > fit[best] + TUNING.near_miss, a[0, 0], a[best, 0])
    # Shares have a longer tail than a gamma, which would hold the common labels down.
    return np.asarray(strength * np.minimum((expected + 1) / (claims + 1), 1))


class MixModel:
    """share = prior share × level × age^tilt, by empirical Bayes: the data say how good the prior is."""

    def __init__(self, labels: int, planned: Floats, knots: Floats) -> None:
        self._planned = planned
        self._knots = knots
        self._tilt = np.zeros(labels)
        self._balance = np.ones(len(knots))
        self._nearby = np.eye(len(knots)) + (np.eye(len(knots), k=1) + np.eye(len(knots), k=-1)) / 2

    def fit(self, claims: Floats, seen: int, off_plan: Bools) -> LabelMix:
        """From label × knot counts. The first `seen` labels are in the plan or have occurred."""
        later = claims.copy()
        early, prior = claims[:, :_EARLY].sum(axis=1, keepdims=True), TUNING.early_share_claims
        # The first steps' claims speak for later ages only until those have claims of their own.
        later[:, :_EARLY] *= prior / (early.sum() + prior) * prior / (claims[:, _EARLY:].sum() + prior)
        share, swing, variance = self._power_law(later, seen, off_plan)
        counted = early + prior * share[:, :_EARLY]
        share[:, :_EARLY] = counted / (early.sum() + prior)
        own = -share[:, :_EARLY] / np.sqrt(counted + TUNING.label_strengths[0])
        trust = early.sum() / (early.sum() + prior)
        swing[:, :_EARLY] = trust * own + (1 - trust) * swing[:, :_EARLY]
        return LabelMix(np.array([np.minimum(share, 1), swing]), variance, float(claims.sum()))

    def _power_law(self, claims: Floats, seen: int, off_plan: Bools) -> tuple[Floats, Floats, Floats]:
        by_age, total = claims.sum(axis=0), claims.sum(axis=1)
        x = self._knots - by_age @ self._knots / max(by_age.sum(), 1e-9)
        planned = len(self._planned)
        prior = np.full(claims.shape, 1 / max(seen, 2))
        prior[:planned] = self._planned
        strength = np.full(len(total), TUNING.label_strengths[0])
        tilt_variance = np.full(len(total), TUNING.loose_tilt**2)
        pooled = np.flatnonzero(~off_plan[: planned or seen])
        strength[pooled] = _strengths(total[pooled], self._scaled(prior[pooled] @ by_age, total[pooled]))
        if planned and self._ages_agree(claims[pooled], prior[pooled] * by_age, x):
            tilt_variance[pooled] = TUNING.tight_tilt**2

        # Rare labels, such as free text, have shares too vague to set those of the others.
        common = np.arange(len(total)) < seen
        if not planned and (total >= TUNING.fewest_claims).sum() > 1:
            common = total >= TUNING.fewest_claims
        tilt = self._tilt
        # The balance is carried from fit to fit, and a strong prior keeps the levels from undoing its drift.
        due = (prior * np.exp(tilt[:, None] * x))[pooled].sum(axis=0) @ (self._balance * by_age)
        self._balance *= (total[pooled].sum() + 0.5) / (due + 0.5)
        for _ in range(3):
            shape = prior * np.exp(tilt[:, None] * x) * self._balance
            level = (strength + total) / (strength + shape @ by_age)
            if seen > 1:
                balance = 1 / np.maximum(level[common] @ shape[common], 1e-6)
                # Shares add up to the same at every age.
                balance /= np.exp(np.log(balance) @ (by_age + 1e-9) / (by_age + 1e-9).sum())
                shape *= balance
                self._balance *= balance
            share = shape * level[:, None]
            moment = share @ (by_age * x)
            centre = moment / (strength + total)
            information = np.maximum(share @ (by_age * x**2) - moment * centre, 0) + 1 / tilt_variance
            move = (claims @ x - moment - tilt / tilt_variance) / information
            tilt = tilt + np.clip(move, -0.5, 0.5)
            if not planned and seen > 1:  # A tilt that all labels share says nothing.
                shared = tilt @ (total * common) / max(total @ common, 1e-9)
                tilt, self._balance = tilt - shared * common, self._balance * np.exp(shared * x)
            tilt = np.clip(tilt, -3, 3)
        self._tilt = tilt

        oldest = np.flatnonzero(by_age > 0.5).max(initial=0)
        bend = (claims @ self._nearby + TUNING.power_law_claims) / (
            (share * by_age) @ self._nearby + TUNING.power_law_claims
        )
        share *= bend[:, np.minimum(np.arange(len(x)), oldest)]
        if not planned and oldest:
            share[:, oldest:] = np.maximum(share[:, oldest:], share[:, [oldest]])
        error = np.sqrt(np.maximum(1 / information, np.minimum(tilt_variance, TUNING.least_tilt_error**2)))
        return share, share * (x - centre[:, None]) * error[:, None], 1 / (strength + total)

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

        return support(TUNING.tight_tilt**2) > support(TUNING.loose_tilt**2) + 0.5
