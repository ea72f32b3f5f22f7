"""The weighted exponential distribution WE(alpha, lambda) of Gupta and Kundu (2009).

It is the sum of two exponential stages with rates lambda and lambda (1 + alpha). Every formula
is written in z = lambda x and v = (1 - exp(-alpha z)) / alpha, so that it is exact at
alpha = 0, the Gamma(2) distribution, and at alpha = inf, the exponential. Arguments broadcast.

Examples
--------
>>> from wexp import distribution
>>> distribution.sf([50, 100], alpha=1, lam=0.01).round(4)
array([0.8452, 0.6004])
>>> float(distribution.quantile(0.1, alpha=1, lam=0.01).round(1))
38.0
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from wexp._checks import Floats, Seed


def pdf(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """f(x) = lambda (1 + alpha) v exp(-z), which is `wexp.paper.section1_model.density`."""
    return np.exp(logpdf(x, alpha, lam))


def logpdf(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """ln f(x)."""
    z, v, rise = _terms(x, alpha, lam)
    with np.errstate(divide="ignore"):
        return np.log(lam) + np.log(v + rise) - z


def cdf(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """F(x), as `wexp.paper.section2_likelihood.F`, but from ln S(x) to stay accurate near 0."""
    return -np.expm1(logsf(x, alpha, lam))


def sf(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """S(x) = (1 + v) exp(-z)."""
    return np.exp(logsf(x, alpha, lam))


def logsf(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """ln S(x), which is minus the cumulative hazard."""
    z, v, rise = _terms(x, alpha, lam)
    # Near 0, ln(1 + v) - z cancels to second order; sum the series of each shortfall instead.
    with np.errstate(all="ignore"):
        near_zero = -z * _series(-np.log1p(-rise), _EXP_SHORTFALL) - v * _series(v, _LOG_SHORTFALL)
    return np.where((v < 0.01) & (rise < 0.01), near_zero, np.log1p(v) - z)[()]


def hazard(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """h(x) = lambda (1 + alpha) v / (1 + v), which rises from 0 to lambda."""
    _, v, rise = _terms(x, alpha, lam)
    return np.asarray(lam) * ((v + rise) / (1 + v))


def quantile(p: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """The time by which a share `p` has failed."""
    p = np.asarray(p, float)
    if ((p < 0) | (p > 1)).any():
        raise ValueError("p must lie between 0 and 1.")
    with np.errstate(divide="ignore"):
        return time_at_logsf(np.log1p(-p), alpha, lam)


def time_at_logsf(level: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """The inverse of `logsf`. The cumulative hazard is convex, so Newton cannot overshoot."""
    alpha, lam = _parameters(alpha, lam)
    target = -np.asarray(level, float)
    interior = (target > 0) & (target < np.inf)
    goal = np.where(interior, target, 1.0)
    z = goal + np.sqrt(2 * goal / (1 + alpha))
    for _ in range(100):
        step = (logsf(z, alpha, 1.0) + goal) / hazard(z, alpha, 1.0)
        z = z + step
        if (np.abs(step) <= 1e-12 * z).all():
            break
    return np.where(interior, z, np.abs(target)) / lam


def inverse_hazard(alpha: float, lam: float) -> Callable[[Floats], Floats]:
    """The time at a cumulative hazard -ln S, to a relative 2e-5, for simulating many tests.

    It interpolates in a table, since `time_at_logsf` would cost ten times as much as each refit.
    """
    log_z = 0.02 * np.arange(-3000, 250)
    log_hazards = np.log(-logsf(np.exp(log_z), alpha, 1.0))
    return lambda hazard: np.exp(np.interp(np.log(hazard), log_hazards, log_z)) / lam


def mean(alpha: ArrayLike, lam: ArrayLike) -> Floats:
    """The mean life."""
    alpha, lam = _parameters(alpha, lam)
    return (1 + 1 / (1 + alpha)) / lam


def draw(
    alpha: ArrayLike, lam: ArrayLike, size: int | tuple[int, ...], *, rng: Seed = None
) -> Floats:
    """Random lifetimes, each the sum of the two stages, as in `wexp.paper.section1_model.draw`."""
    alpha, lam = _parameters(alpha, lam)
    generator = np.random.default_rng(rng)
    slow, fast = generator.standard_exponential(size), generator.standard_exponential(size)
    return (slow + fast / (1 + alpha)) / lam


# Coefficients of 1 - (1 - exp(-y)) / y and of 1 - ln(1 + y) / y, from the first power of y.
_EXP_SHORTFALL = np.array([(-1) ** k / math.factorial(k) for k in range(2, 11)])
_LOG_SHORTFALL = np.array([(-1) ** k / k for k in range(2, 11)])


def _series(y: Floats, coefficients: Floats) -> Floats:
    return y * np.polyval(coefficients[::-1], y)


def _parameters(alpha: ArrayLike, lam: ArrayLike) -> tuple[Floats, Floats]:
    alpha, lam = np.asarray(alpha, float), np.asarray(lam, float)
    if not (alpha >= 0).all():
        raise ValueError("alpha must be 0 or more.")
    if not ((lam > 0) & (lam < np.inf)).all():
        raise ValueError("lambda must be positive and finite.")
    return alpha, lam


def _terms(x: ArrayLike, alpha: ArrayLike, lam: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """z, v and alpha v, with times below 0 taken as 0."""
    alpha, lam = _parameters(alpha, lam)
    z = lam * np.maximum(np.asarray(x, float), 0)
    finite = np.minimum(z, 1e300)
    with np.errstate(all="ignore"):
        y = np.where(z == 0, 0, alpha * finite)
        rise = -np.expm1(-y)
        return z, np.where(y < 1e-17, finite, rise / alpha), rise
