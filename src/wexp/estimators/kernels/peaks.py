"""Find every peak of the profile likelihood in beta.

The slope of the profile is scanned on a geometric grid that runs from near 0 to a proven bound
on the last peak, and each fall through zero is polished by Newton's method. The grid's table
depends on the times but not on their weights, so bootstrap resamples share it.
"""

import math
from typing import NamedTuple

import numpy as np

from wexp._checks import Floats
from wexp._jit import kernel
from wexp.likelihood import TIME, WEIGHT, best_rate, expose, loglik_at, totals

# The rows of the grid: beta, the best lambda there, and the profile's slope and curvature; the
# two results of `likelihood.rate_derivatives`; and the log-likelihood's mixed second derivative.
_BETA, _RATE, _SLOPE, _CURVE, _RATE_SLOPE, _RATE_BEND, _MIXED = range(7)
_RATIO = math.sqrt(2.0)

# beta, lambda and the log-likelihood.
Peak = tuple[float, float, float]


class Workspace(NamedTuple):
    grid: Floats
    # At each beta of the grid: x / expm1(beta x) for each failure, then u(c) for each censoring.
    table: Floats
    # u(c) at the last beta looked at between the grid's points.
    exposures: Floats
    # beta and lambda of each peak found.
    peaks: Floats


def all_peaks(failures: Floats, censored: Floats) -> list[Peak]:
    """Every local maximum, in order of beta."""
    peaks, ceiling = [], math.inf
    while (peak := highest_peak(failures, censored, ceiling))[2] > -math.inf:
        peaks.append(peak)
        ceiling = peak[2]
    return sorted(peaks)


@kernel
def highest_peak(failures: Floats, censored: Floats, ceiling: float) -> Peak:
    """The highest local maximum below `ceiling`; its height is -inf if there is none."""
    r, _, total = totals(failures, censored)
    work = prepare(failures, censored, r / total)
    found = find_peaks(work, scan(work, failures, censored), failures, censored)
    return highest(work, found, failures, censored, ceiling)


@kernel
def highest(
    work: Workspace, found: int, failures: Floats, censored: Floats, ceiling: float
) -> Peak:
    best = math.nan, math.nan, -math.inf
    for k in range(found):
        beta, lam = work.peaks[k, 0], work.peaks[k, 1]
        height = loglik_at(beta, lam, failures, censored)
        if best[2] < height < ceiling:
            best = beta, lam, height
    return best


@kernel
def prepare(failures: Floats, censored: Floats, lowest_rate: float) -> Workspace:
    """A workspace for any weights on these times that keep r / S at `lowest_rate` or above."""
    r, m, total = totals(failures, censored)
    split, rows = failures.shape[1], failures.shape[1] + censored.shape[1]
    shortest, longest = math.inf, 0.0
    for row in range(rows):
        time = failures[TIME, row] if row < split else censored[TIME, row - split]
        shortest = time if row < split and time < shortest else shortest
        longest = time if time > longest else longest
    gamma_rate = best_rate((2.0 * r + m) / total, 0.0, censored[TIME], censored, r, total)[0]
    first = 0.25 * gamma_rate if gamma_rate * longest < 4.0 else 1.0 / longest

    # The slope is negative once exp(y) > 1 + y + y^2 / (lambda x), where y = beta x and x is the
    # shortest failure time. The iteration approaches that root from above.
    y = 1e3
    for _ in range(3):
        y = math.log(1.0 + y + y * y / (lowest_rate * shortest))
    span = y / (shortest * first)
    size = 2 + int(math.log(span) / math.log(_RATIO)) if span > 1.0 else 2

    grid, table = np.empty((7, size)), np.empty((rows, size))
    beta, next_beta = first, first * _RATIO
    for k in range(size):
        grid[_BETA, k], beta, next_beta = beta, next_beta, 2.0 * beta
    # Every second beta doubles, and expm1(2 y) = expm1(y) (expm1(y) + 2) needs no exponential.
    for row in range(rows):
        time = failures[TIME, row] if row < split else censored[TIME, row - split]
        grown, next_grown = _expm1(first * time), _expm1(first * _RATIO * time)
        for k in range(size):
            if row < split:
                table[row, k] = time / grown
            else:
                table[row, k] = 1.0 / (grid[_BETA, k] * (1.0 + 1.0 / grown))
            grown, next_grown = next_grown, grown * (grown + 2.0)
    return Workspace(grid, table, np.empty(rows - split), np.empty((size + 1, 2)))


@kernel
def scan(work: Workspace, failures: Floats, censored: Floats) -> float:
    """`_look` at the whole grid, in loops across it that vectorise; return lambda at beta = 0."""
    grid, table = work.grid, work.table
    size, split = grid.shape[1], failures.shape[1]
    r, m, total = totals(failures, censored)
    gamma_rate = best_rate((2.0 * r + m) / total, 0.0, censored[TIME], censored, r, total)[0]
    for k in range(size):
        grid[_RATE, k] = gamma_rate
    for _ in range(200):
        for k in range(size):
            lam = grid[_RATE, k]
            share = lam / (lam + grid[_BETA, k])
            grid[_RATE_SLOPE, k] = r + r * share - lam * total
            grid[_RATE_BEND, k] = r + r * share * share
        for j in range(censored.shape[1]):
            weight = censored[WEIGHT, j]
            for k in range(size):
                odds = grid[_RATE, k] * table[split + j, k]
                share = odds / (1.0 + odds)
                grid[_RATE_SLOPE, k] += weight * share
                grid[_RATE_BEND, k] += weight * share * share
        moving = 0
        for k in range(size):
            slope = grid[_RATE_SLOPE, k]
            step = slope / (grid[_RATE_BEND, k] - slope)
            grid[_RATE, k] *= 1.0 + step
            moving += abs(step) > 1e-7
        if not moving:
            break

    for k in range(size):
        grid[_SLOPE, k], grid[_CURVE, k], grid[_MIXED, k] = _constant_terms(
            grid[_BETA, k], grid[_RATE, k], r
        )
    for i in range(split):
        x, weight = failures[TIME, i], failures[WEIGHT, i]
        if weight > 0.0:
            for k in range(size):
                delay = table[i, k]
                grid[_SLOPE, k] += weight * delay
                grid[_CURVE, k] -= weight * delay * (delay + x)
    for j in range(censored.shape[1]):
        c, weight = censored[TIME, j], censored[WEIGHT, j]
        for k in range(size):
            terms = _censored_terms(grid[_BETA, k], grid[_RATE, k], c, table[split + j, k])
            grid[_SLOPE, k] += weight * terms[0]
            grid[_CURVE, k] += weight * terms[1]
            grid[_MIXED, k] += weight * terms[2]
    for k in range(size):
        pull = grid[_MIXED, k] * grid[_RATE, k]
        grid[_CURVE, k] += pull * pull / grid[_RATE_BEND, k]
    # True by the bound, whatever rounding says when the last beta is astronomically large.
    grid[_SLOPE, size - 1] = -abs(grid[_SLOPE, size - 1])
    return gamma_rate


@kernel
def find_peaks(work: Workspace, gamma_rate: float, failures: Floats, censored: Floats) -> int:
    """Polish the peaks that `scan` has bracketed into `work.peaks`, and return how many."""
    grid, _, exposures, peaks = work
    r, _, total = totals(failures, censored)
    # The profile is even in beta, so its curvature decides whether 0 is a peak.
    bend, found = _bend_at_zero(gamma_rate, failures, censored, r), 0
    if bend <= 0.0:
        peaks[0, 0], peaks[0, 1], found = 0.0, gamma_rate, 1
    for k in range(grid.shape[1]):
        high = grid[_BETA, k]
        if k == 0:
            if bend <= 0.0 or grid[_SLOPE, 0] > 0.0:
                continue
            low, rate = 0.0, gamma_rate
            start = high * math.sqrt(bend / (bend - grid[_SLOPE, 0] / high))
        else:
            low, rate, rising = grid[_BETA, k - 1], grid[_RATE, k - 1], grid[_SLOPE, k - 1] > 0.0
            before, after = grid[_CURVE, k - 1], grid[_CURVE, k]
            if rising != (grid[_SLOPE, k] > 0.0):
                if not rising:
                    continue
                start = _cubic_root(grid, k)
            else:
                # A slope that turns back inside the cell may have crossed zero twice.
                if not (before < 0.0 < after if rising else after < 0.0 < before):
                    continue
                turn = low + (high - low) * before / (before - after)
                if rising == (_look(turn, rate, exposures, failures, censored, r, total)[1] > 0.0):
                    continue
                low, high = (low, turn) if rising else (turn, high)
                start = 0.5 * (low + high)

        # Newton's method on the slope, held inside its bracket; `rate` is lambda at `low`.
        beta, lam = start, rate
        for _ in range(60):
            lam, slope, curve, drift = _look(beta, rate, exposures, failures, censored, r, total)
            step = -slope / curve
            if curve < 0.0 and abs(step) < 3e-6 * beta:
                beta, lam = beta + step, lam + drift * step
                break
            if slope > 0.0:
                low, rate = beta, lam
            else:
                high = beta
            beta = beta + step if low < beta + step < high else 0.5 * (low + high)
        peaks[found, 0], peaks[found, 1] = beta, lam
        found += 1
    return found


@kernel
def _look(
    beta: float,
    rate: float,
    exposures: Floats,
    failures: Floats,
    censored: Floats,
    r: float,
    total: float,
) -> tuple[float, float, float, float]:
    """The profile's lambda, slope, curvature and d lambda / d beta; `rate` must be too high."""
    expose(exposures, beta, censored)
    lam, bend = best_rate(rate, beta, exposures, censored, r, total)
    slope, curve, mixed = _constant_terms(beta, lam, r)
    for i in range(failures.shape[1]):
        x, weight = failures[TIME, i], failures[WEIGHT, i]
        if weight > 0.0:
            delay = x / _expm1(beta * x)
            slope += weight * delay
            curve -= weight * delay * (delay + x)
    for j in range(censored.shape[1]):
        terms = _censored_terms(beta, lam, censored[TIME, j], exposures[j])
        slope += censored[WEIGHT, j] * terms[0]
        curve += censored[WEIGHT, j] * terms[1]
        mixed += censored[WEIGHT, j] * terms[2]
    drift = mixed * lam * lam / bend
    return lam, slope, curve + mixed * drift, drift


@kernel
def _constant_terms(beta: float, lam: float, r: float) -> tuple[float, float, float]:
    """The slope, curvature and mixed derivative of r ln((lambda + beta) / beta)."""
    slow, fast = 1.0 / beta, 1.0 / (lam + beta)
    return -r * lam * slow * fast, r * lam * slow * fast * (slow + fast), -r * fast * fast


@kernel
def _censored_terms(beta: float, lam: float, c: float, u: float) -> tuple[float, float, float]:
    """The same of ln(1 + lambda u(c))."""
    slow, rest = 1.0 / beta, 1.0 / (1.0 + lam * u)
    decayed = c * (1.0 - beta * u) if beta * u < 1.0 else 0.0
    first = (decayed - u) * slow
    second = -(c * decayed + 2.0 * first) * slow
    curve = lam * rest * (second - lam * first * first * rest)
    return lam * first * rest, curve, first * rest * rest


@kernel
def _expm1(y: float) -> float:
    """In a third of the time of `math.expm1`, for y >= 0."""
    if y > 0.1:
        return math.exp(y) - 1.0
    series = 1.0
    for power in range(9, 1, -1):
        series = 1.0 + series * (y * (1.0 / power))
    return y * series


@kernel
def _bend_at_zero(lam: float, failures: Floats, censored: Floats, r: float) -> float:
    bend = -6.0 * r / (lam * lam)
    for i in range(failures.shape[1]):
        bend += failures[WEIGHT, i] * (failures[TIME, i] * failures[TIME, i])
    for j in range(censored.shape[1]):
        c = censored[TIME, j]
        bend += censored[WEIGHT, j] * c * c * (3.0 + lam * c) / (1.0 + lam * c)
    return bend / 12.0


@kernel
def _cubic_root(grid: Floats, k: int) -> float:
    """Where the cubic through the slopes and curvatures at both ends of cell `k` falls to 0."""
    width = grid[_BETA, k] - grid[_BETA, k - 1]
    value, fall = grid[_SLOPE, k - 1], grid[_SLOPE, k] - grid[_SLOPE, k - 1]
    linear, last = width * grid[_CURVE, k - 1], width * grid[_CURVE, k]
    square, cube = 3.0 * fall - 2.0 * linear - last, linear + last - 2.0 * fall
    at = -value / fall
    for _ in range(2):
        height = value + at * (linear + at * (square + at * cube))
        at -= height / (linear + at * (2.0 * square + 3.0 * at * cube))
    return grid[_BETA, k - 1] + width * (at if 0.0 < at < 1.0 else 0.5)
