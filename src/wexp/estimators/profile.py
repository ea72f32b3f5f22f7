"""Profile likelihoods, and the intervals that follow from them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from wexp._checks import Floats, Interval
from wexp.censoring import Sample, scaled
from wexp.estimators.kernels.region import LikelihoodRegion
from wexp.likelihood import profile_at


def profile_interval(sample: Sample, quantity: str | float, *, level: float = 0.95) -> Interval:
    """The likelihood-ratio interval for a parameter or a life.

    It spans every value q with 2 (l_max - l(q)) <= the `level` quantile of chi-squared(1),
    where l(q) is the highest log-likelihood among the parameters that give q.

    Parameters
    ----------
    sample
        The data.
    quantity
        "alpha", "beta", "lambda", "mean" or "median"; a B-life such as "b10", the age by which
        10% have failed; or that share as a number, 0.1.
    level
        The nominal coverage.

    Returns
    -------
    (lower, upper)
        The upper end for alpha and beta is infinite when the data do not rule out the
        exponential. When two peaks split the set of such values, the interval spans both parts.

    Examples
    --------
    >>> import wexp
    >>> sample = wexp.Sample([2, 5, 7, 9, 14, 21, 38, 40], [1, 1, 1, 1, 1, 1, 1, 0])
    >>> [round(end, 2) for end in wexp.profile_interval(sample, "b10", level=0.9)]
    [1.23, 6.37]
    """
    return LikelihoodRegion(sample, level).interval(quantity)


def profile_loglik(sample: Sample, alphas: ArrayLike) -> Floats:
    """The log-likelihood at each alpha, maximised over lambda."""
    unit, failures, censored = scaled(sample)
    alphas = np.asarray(alphas, float)
    heights = [profile_at(alpha, failures, censored)[0] for alpha in alphas.flat]
    return np.reshape(heights, alphas.shape) - sample.failures * math.log(unit)
