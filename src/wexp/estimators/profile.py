"""Profile-likelihood intervals.

The region where the log-likelihood is within chi-squared(1) / 2 of its maximum meets each beta
in one interval of lambda, because the log-likelihood is concave in lambda. The interval for any
quantity that is monotone in lambda is its range along the two edges of that region. When two
peaks split the region, the interval spans both parts.
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from wexp import distribution
from wexp._checks import Floats, Interval, parameter_name, probability
from wexp._jit import kernel
from wexp.censoring import Sample, scaled
from wexp.estimators.peaks import BETA, find_peaks, prepare
from wexp.likelihood import (
    best_rate,
    expose,
    failure_term,
    loglik,
    rate_derivatives,
    rate_term,
    totals,
)

# This far past the last possible peak, the model is exponential for every purpose.
_FAR = 1e9
_HEIGHT, _EDGES = 0, slice(1, 3)
_ZOOM = np.linspace(0, 1, 9)


def profile_interval(sample: Sample, quantity: str | float, *, level: float = 0.95) -> Interval:
    """The likelihood-ratio interval for a parameter, for "mean" life, or for a quantile of life.

    `quantity` is "alpha", "beta", "lambda", "mean", or a share such as 0.1 for the B10 life.
    The upper end for alpha and beta is infinite when the data do not rule out the exponential.
    """
    unit, failures, censored = scaled(sample)
    measure = _measure(quantity, unit)
    drop = NormalDist().inv_cdf((1 + probability(level)) / 2) ** 2 / 2
    work = prepare(failures, censored, 1.0)
    grid, peaks = work[0][BETA], work[4][BETA, : find_peaks(work, failures, censored)]
    betas = np.unique(np.concatenate([[0.0], grid, peaks, [grid[-1] * _FAR]]))
    heights = _slices(betas, math.inf, failures, censored)[_HEIGHT]
    cutoff = heights.max() - drop
    inside = np.concatenate([[False], heights >= cutoff, [False]])

    def end(inner: int, outer: int) -> float:
        if not 0 <= outer < betas.size:
            return float(betas[inner])
        return _crossing(betas[inner], betas[outer], cutoff, failures, censored)

    def along_edges(positions: Floats) -> Floats:
        at = grid[0] * np.expm1(positions)
        return measure(at, _slices(at, cutoff, failures, censored)[_EDGES])

    low, high = math.inf, -math.inf
    for first, past in np.flatnonzero(np.diff(inside)).reshape(-1, 2):
        start, stop = np.log1p(np.array([end(first, first - 1), end(past - 1, past)]) / grid[0])
        positions = np.linspace(start, stop, 17 + int(2 * (stop - start)))
        values = along_edges(positions)
        low = min(low, _least(along_edges, positions, values))
        high = max(high, -_least(lambda at: -along_edges(at), positions, -values))
    return low, math.inf if quantity in ("alpha", "beta") and inside[-2] else high


def profile_loglik(sample: Sample, alphas: ArrayLike) -> Floats:
    """The log-likelihood at each alpha, maximised over lambda."""
    alphas = np.asarray(alphas, float)
    lowest = np.full(alphas.shape, sample.failures / sample.total_time)
    low, high = np.log(lowest), np.log(lowest * (1 + sample.n / sample.failures))
    # At a fixed alpha it is concave in lambda too, so a ternary search suits all alphas at once.
    for _ in range(60):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        rising = loglik(sample, alphas, np.exp(left)) < loglik(sample, alphas, np.exp(right))
        low, high = np.where(rising, left, low), np.where(rising, high, right)
    return loglik(sample, alphas, np.exp(low))


def _measure(quantity: str | float, unit: float) -> Callable[[Floats, Floats], Floats]:
    """The quantity as a function of the scaled beta and lambda."""
    if not isinstance(quantity, str):
        share = probability(quantity, "The share for a quantile")
        return lambda beta, lam: distribution.quantile(share, beta / lam, lam / unit)
    if quantity == "mean":
        return lambda beta, lam: distribution.mean(beta / lam, lam / unit)
    return {
        "alpha": lambda beta, lam: beta / lam,
        "beta": lambda beta, lam: np.broadcast_to(beta / unit, lam.shape),
        "lambda": lambda beta, lam: lam / unit,
    }[parameter_name(quantity)]


def _least(along_edges: Callable[[Floats], Floats], positions: Floats, values: Floats) -> float:
    """The minimum over both edges, by zooming in on the lowest point seen."""
    for _ in range(5):
        best = int(values.argmin()) % positions.size
        start, stop = positions[max(best - 1, 0)], positions[min(best + 1, positions.size - 1)]
        positions = start + (stop - start) * _ZOOM
        values = along_edges(positions)
    return float(values.min())


@kernel
def _slices(betas: Floats, cutoff: float, failures: Floats, censored: Floats) -> Floats:
    """Rows of the profile's height and of the lower and upper lambda at which it is `cutoff`."""
    r, m, total = totals(failures, censored)
    exposures = np.empty(censored.shape[1])
    slices = np.empty((3, betas.size))
    for k in range(betas.size):
        beta = betas[k]
        expose(exposures, beta, censored)
        best = best_rate(beta, exposures, censored, r, m, total)
        base = failure_term(beta, failures)
        slices[0, k] = base + rate_term(best, beta, exposures, censored, r, total)
        room = max(slices[0, k] - cutoff, 0.0)
        bend = rate_derivatives(best, beta, exposures, censored, r, total)[1]
        reach = math.sqrt(2.0 * room / bend)
        for edge in (1, 2):
            lam = best * math.exp(reach if edge == 2 else -reach)
            for _ in range(100 if room > 1e-6 else 0):
                excess = base + rate_term(lam, beta, exposures, censored, r, total) - cutoff
                step = -excess / rate_derivatives(lam, beta, exposures, censored, r, total)[0]
                lam *= max(1.0 + step, 0.25)
                if abs(step) < 1e-5 * reach:
                    break
            slices[edge, k] = lam
    return slices


@kernel
def _crossing(
    inner: float, outer: float, cutoff: float, failures: Floats, censored: Floats
) -> float:
    """The beta between `inner` and `outer` at which the profile falls to `cutoff`."""
    middle = np.empty(1)
    for _ in range(36):
        middle[0] = math.sqrt(inner * outer) if inner * outer > 0.0 else 0.5 * (inner + outer)
        if _slices(middle, math.inf, failures, censored)[0, 0] >= cutoff:
            inner = middle[0]
        else:
            outer = middle[0]
    return inner
