"""Summaries and diagnostics of one Markov chain."""

import math

import numpy as np

from wexp._checks import Floats, Interval


def shortest_interval(ordered: Floats, level: float) -> Interval:
    """The HPD interval of Chen and Shao (1999) from sorted draws."""
    span = int(level * ordered.size)
    first = int(np.argmin(ordered[span:] - ordered[: ordered.size - span]))
    return float(ordered[first]), float(ordered[first + span])


def split_rhat(draws: Floats) -> float:
    """The potential scale reduction between the chain's halves (Gelman et al. 2013)."""
    within, pooled = _variances(_halves(draws))
    return math.sqrt(pooled / within)


def effective_size(draws: Floats) -> float:
    """The effective sample size of the split chain, by Geyer's (1992) initial monotone sequence."""
    halves = _halves(draws)
    length = halves.shape[1]
    within, pooled = _variances(halves)
    spectrum = np.fft.rfft(halves - halves.mean(1, keepdims=True), 2 * length)
    power = (spectrum.real**2 + spectrum.imag**2).mean(0)
    correlation = 1 - (within - np.fft.irfft(power)[:length] / length) / pooled
    correlation[0] = 1
    pairs = correlation[: length - 1 : 2] + correlation[1::2]
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(halves.size / np.maximum(time, 1 / math.log10(halves.size)))


def _halves(draws: Floats) -> Floats:
    half = draws.size // 2
    return np.array([draws[:half], draws[-half:]])


def _variances(halves: Floats) -> tuple[float, float]:
    within = float(halves.var(1, ddof=1).mean())
    return within, within * (1 - 1 / halves.shape[1]) + float(halves.mean(1).var(ddof=1))
