"""From a published and a replicated number to a verdict: docs/replication/verdicts.md."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from wexp._checks import Floats

VERDICTS = ("reproduced", "close", "explained", "inconclusive", "differs", "undefined")
AGREEING = VERDICTS[:3]
NOT_ASSESSED = "not assessed"

# With 260 comparisons, three standard errors raise less than one false alarm on average.
STANDARD_ERRORS = 3
CLOSE = 0.05
# Monte Carlo error excuses a gap only while the allowance is within this share of the scale.
# An MSE is in squared units, and at best has an allowance of 19% after 1,000 replicates.
WIDEST_ALLOWANCE = 0.10
WIDEST_ALLOWANCE_FOR_MSE = 0.25
# The weight that `least_mean` gives to each value.
_STAKE = 0.75


@dataclass(frozen=True)
class Comparison:
    """A published number against a replicated one.

    `scale` is what distances are relative to. But for chance, another run of the method gives a
    value from `lowest` to `highest`. `error` is the Monte Carlo standard error of the gap, of
    which `errors` are allowed, and `own_error` is that of the replicated number alone. With `few`
    replicates neither can be trusted. `clipped` says that either number is an end cut off at 0.
    """

    published: float
    rounding: float
    scale: float
    replicated: float
    lowest: float
    highest: float
    error: float = 0.0
    own_error: float = 0.0
    errors: float = STANDARD_ERRORS
    widest: float = WIDEST_ALLOWANCE
    few: bool = False
    clipped: bool = False

    @property
    def gap(self) -> float:
        return abs(self.replicated - self.published)

    @property
    def precise(self) -> bool:
        return not self.few and self.errors * self.error <= self.widest * self.scale

    @property
    def tolerance(self) -> float:
        return self.rounding + (self.errors * self.error if self.precise else 0.0)

    @property
    def beyond_error(self) -> bool:
        """Whether rounding and chance are ruled out as the cause of the gap."""
        if self.clipped and self.near:
            return False
        outside = max(self.lowest - self.published, self.published - self.highest)
        return outside > self.rounding * (1 + 1e-9)

    @property
    def matches(self) -> bool:
        return self.precise and self.gap <= self.tolerance * (1 + 1e-9) and not self.beyond_error

    @property
    def near(self) -> bool:
        """A replicated number that could have landed anywhere is not close by landing here."""
        steady = not self.few and STANDARD_ERRORS * self.own_error <= self.widest * self.scale
        return steady and self.gap <= self.rounding + CLOSE * self.scale


def verdict(found: Comparison, *, explained: bool = False) -> str:
    """The verdict on a quantity that exists; `explained` if a named deviation reproduces it."""
    if not found.clipped:
        if found.matches:
            return "reproduced"
        if explained:
            return "explained"
        if found.near:
            return "close"
    return "differs" if found.beyond_error else "inconclusive"


def allowed_errors(runs: float) -> float:
    """Student's t in place of STANDARD_ERRORS, for an error estimated from a few runs."""
    from scipy.special import stdtrit

    return float(stdtrit(runs - 1, NormalDist().cdf(STANDARD_ERRORS)))


def lowest_average(values: Floats, others: float) -> float:
    """A lower limit for the average of `others` new values like these, whatever their upper tail.

    An average of m values resampled from these varies as much as the gap between the two averages
    if 1/m = 1/size + 1/others. For every t > 0, Chernoff's inequality bounds the chance that it is
    below a by (e^(ta) mean(e^(-tx)))^m. The limit is the largest a whose bound is e^(-z²/2), with
    z = STANDARD_ERRORS. For normal values that is z standard errors of the gap below their mean,
    and a huge value adds no more to mean(e^(-tx)) than a large one.
    """
    excess = values - values.min()
    if not excess.any():
        return float(values.min())
    t = np.geomspace(0.01 / excess.std(), 100 / np.median(excess[excess > 0]), 200)
    exponent = STANDARD_ERRORS**2 / 2 * (1 / values.size + 1 / others)
    limits = -(np.log(np.exp(-t[:, None] * excess).mean(1)) + exponent) / t
    return float(values.min() + limits.max())


def least_mean(values: Floats) -> float:
    """A lower confidence limit for the mean of values that cannot be negative, however few.

    If their mean is at most m, the product of 1 - stake + stake x / m has a mean of at most 1.
    By Markov's inequality it reaches 1 / p with a chance of at most p, that of a false alarm.
    """
    if not values.any():
        return 0.0
    means = values.max() * np.geomspace(1e-6, 1, 2000)
    product = np.log(1 - _STAKE + _STAKE * values / means[:, None]).sum(1)
    return float(means[product >= -math.log(NormalDist().cdf(-STANDARD_ERRORS))].max(initial=0))
