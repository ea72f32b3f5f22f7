"""Summaries and diagnostics of one Markov chain. One that ends in NaN has NaN for all of them."""

import math
from typing import NamedTuple

import numpy as np

from wexp._checks import Floats, Interval

# Every so-many-th draw serves as a guide to where a rank lies.
_STRIDE = 16


class Diagnostics(NamedTuple):
    ess: float
    rhat: float


def median(draws: Floats) -> float:
    middle = ranked(draws, (draws.size - 1) // 2, draws.size // 2 + 1)
    return float(middle[0] + middle[-1]) / 2


def shortest_interval(draws: Floats, level: float) -> Interval:
    """The HPD interval of Chen and Shao (1999)."""
    span = int(level * draws.size)
    lows, highs = ranked(draws, 0, draws.size - span), ranked(draws, span, draws.size)
    best = np.argmin(highs - lows)
    return float(lows[best]), float(highs[best])


def ranked(draws: Floats, first: int, past: int) -> Floats:
    """`np.sort(draws)[first:past]`, mostly without sorting the rest."""
    if math.isnan(draws[-1]):
        return np.full(past - first, math.nan)
    guide = np.sort(draws[::_STRIDE])
    slack = math.isqrt(guide.size)
    low, high = first // _STRIDE - slack, past // _STRIDE + slack
    above = draws >= (guide[low] if low >= 0 else -math.inf)
    near = draws.compress(above & (draws <= (guide[high] if high < guide.size else math.inf)))
    below = draws.size - int(np.count_nonzero(above))
    if below > first or below + near.size < past:
        below, near = 0, draws
    return np.sort(near)[first - below : past - below]


def diagnose(draws: Floats) -> Diagnostics:
    """The effective sample size and R-hat of the chain split in two (Gelman et al. 2013).

    The autocorrelations are summed by Geyer's (1992) initial monotone sequence.
    """
    length = draws.size // 2
    halves = np.array([draws[:length], draws[-length:]])
    means = halves.sum(1, keepdims=True) / length
    halves -= means
    spectrum = np.fft.rfft(halves, 2 * length)
    power = np.abs(spectrum) ** 2
    covariance = np.fft.irfft(power[0] + power[1])[:length] / (2 * length)
    within = covariance[0] * length / (length - 1)
    pooled = covariance[0] + (means[0, 0] - means[1, 0]) ** 2 / 2
    correlation = 1 - (within - covariance) / pooled
    correlation[0] = 1
    pairs = correlation[: length - 1 : 2] + correlation[1::2]
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    ess = halves.size / np.maximum(time, 1 / math.log10(halves.size))
    return Diagnostics(float(ess), math.sqrt(pooled / within))
