"""The distribution families of lives and usage rates, on arrays.

Each has a shape and a scale. A lognormal's are σ and the median; an exponential is a Weibull of shape 1.
The methods of a family take the scale as 1.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import scipy  # It loads `special` on first use, which a command that only stores data is spared.
from numpy.typing import NDArray

Values: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = Values | float

_MAX_LOG = 230.0  # Keeps absurd hazards finite, so that they can be refused by their size.
_TINY = 1e-300


def safe_log(x: Values) -> Values:
    with np.errstate(divide="ignore"):
        return np.log(x)


class Family(ABC):
    @abstractmethod
    def hazard(self, shape: Shape, x: Values) -> Values:
        """The cumulative hazard, −ln(1 − F)."""

    @abstractmethod
    def mean(self, shape: Shape) -> Values: ...

    @abstractmethod
    def share_of_mean(self, shape: Shape, x: Values) -> Values:
        """The part of the mean that comes from values up to x."""

    @abstractmethod
    def at_score(self, shape: Shape, score: Values) -> Values:
        """The quantile at a standard normal score, which keeps its precision in both tails."""

    @abstractmethod
    def spread(self, shape: Shape) -> Values:
        """Roughly the standard deviation of the logarithm."""

    def limited_mean(self, shape: Shape, x: Values) -> Values:
        """E[min(X, x)]."""
        return self.mean(shape) * self.share_of_mean(shape, x) + x * np.exp(-self.hazard(shape, x))

    def score(self, shape: Shape, x: Values) -> Values:
        return np.asarray(-scipy.special.ndtri_exp(-self.hazard(shape, x)))


class Weibull(Family):
    def hazard(self, shape: Shape, x: Values) -> Values:
        return np.exp(np.minimum(shape * safe_log(x), _MAX_LOG))

    def mean(self, shape: Shape) -> Values:
        return np.asarray(scipy.special.gamma(1 + 1 / shape))

    def share_of_mean(self, shape: Shape, x: Values) -> Values:
        return np.asarray(scipy.special.gammainc(1 + 1 / shape, self.hazard(shape, x)))

    def at_score(self, shape: Shape, score: Values) -> Values:
        return np.asarray((-scipy.special.log_ndtr(-score)) ** (1 / shape))

    def spread(self, shape: Shape) -> Values:
        return np.asarray(1 / shape)


class Lognormal(Family):
    def hazard(self, shape: Shape, x: Values) -> Values:
        return np.asarray(-scipy.special.log_ndtr(-safe_log(x) / shape))

    def mean(self, shape: Shape) -> Values:
        return np.asarray(np.exp(shape**2 / 2))

    def share_of_mean(self, shape: Shape, x: Values) -> Values:
        return np.asarray(scipy.special.ndtr(safe_log(x) / shape - shape))

    def at_score(self, shape: Shape, score: Values) -> Values:
        return np.exp(shape * score)

    def spread(self, shape: Shape) -> Values:
        return np.asarray(shape)


class Gamma(Family):
    def hazard(self, shape: Shape, x: Values) -> Values:
        shapes, x = np.broadcast_arrays(shape, x)
        failed = scipy.special.gammainc(shapes, x)
        hazard = np.asarray(-np.log1p(-np.minimum(failed, 0.999)))
        late = failed > 0.999
        a, at = shapes[late], x[late]
        alive = scipy.special.gammaincc(a, at)
        # Where the survival underflows, the first term of its continued fraction takes over.
        far = at - a * np.log(at) + scipy.special.gammaln(a) + np.log(np.maximum(at - a + 1, _TINY))
        hazard[late] = np.where(alive > _TINY, -safe_log(alive), far)
        return hazard

    def mean(self, shape: Shape) -> Values:
        return np.asarray(shape)

    def share_of_mean(self, shape: Shape, x: Values) -> Values:
        return np.asarray(scipy.special.gammainc(shape + 1, x))

    def at_score(self, shape: Shape, score: Values) -> Values:
        shapes, scores = np.broadcast_arrays(shape, score)
        quantile = np.asarray(scipy.special.gammaincinv(shapes, scipy.special.ndtr(scores)))
        high = scores > 3
        quantile[high] = scipy.special.gammainccinv(shapes[high], scipy.special.ndtr(-scores[high]))
        return quantile

    def spread(self, shape: Shape) -> Values:
        return np.asarray(np.sqrt(scipy.special.polygamma(1, shape)))


FAMILIES: tuple[Family, ...] = (Weibull(), Lognormal(), Gamma())
FAMILY_CODES = {"exponential": 0, "weibull": 0, "lognormal": 1, "gamma": 2}


@dataclass(frozen=True, eq=False)
class Lives:
    """Many distributions at once. Their functions give one row for each."""

    family: NDArray[np.int64]
    shape: Values
    scale: Values

    def __getitem__(self, rows: NDArray[np.int64] | NDArray[np.bool_]) -> "Lives":
        return Lives(self.family[rows], self.shape[rows], self.scale[rows])

    def apply(self, function: Callable[[Family, Values, Values], Values], x: Values) -> Values:
        """A function of family, shape and x ÷ scale; x is one row for all, or one for each."""
        scaled = x / self.scale[:, None]
        for code, family in enumerate(FAMILIES):
            rows = self.family == code
            if rows.any():
                scaled[rows] = function(family, self.shape[rows, None], scaled[rows])
        return scaled

    def hazard(self, x: Values) -> Values:
        return self.apply(lambda family, shape, at: family.hazard(shape, at), x)

    @property
    def memoryless(self) -> NDArray[np.bool_]:
        return np.asarray((self.shape == 1) & (self.family != FAMILY_CODES["lognormal"]))
