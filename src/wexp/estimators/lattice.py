"""Integrate the posterior on a square lattice in (ln beta, ln lambda).

Rows, columns and diagonals of the lattice give the marginals of beta, lambda and alpha at once.
It covers only the band where the posterior matters, and is halved until it is fine enough.
"""

import math

import numpy as np

from wexp._checks import Floats
from wexp._jit import kernel
from wexp.estimators.marginal import Marginal
from wexp.estimators.rate_given_beta import Constants, log_density, near_mode
from wexp.likelihood import expose, failure_term

# Points this far below the peak of the log density are left out: exp(-25) is 1e-11.
_DEPTH = 25.0
_ROUGHEST = 1e-3
_MOST_ROWS = 5_000_000
_SMALLEST_LOG = -600.0
_HEIGHT, _MODE, _BASE = 0, 1, 2

# The lowest log density kept, ln beta and ln lambda at the peak, and whether alpha has a mean.
Reach = tuple[float, float, float, bool]


def marginals(
    failures: Floats, censored: Floats, constants: Constants, alpha_has_mean: bool, unit: float
) -> dict[str, Marginal]:
    r, _, _, w2, _, w4 = constants
    low, high, reach, has_tail = _extent(failures, censored, constants, alpha_has_mean)
    power = w2 + w4 if has_tail else math.inf
    step = min(0.75 / math.sqrt(2 * r + w2 + w4), 0.15)
    while (high - low) / step < _MOST_ROWS:
        log_betas = low + step * np.arange(int((high - low) / step) + 2)
        rows = _ridge(log_betas, failures, censored, constants)
        ratio = math.exp(-power * step)
        by_row, by_column, by_diagonal, first_column, first_diagonal = _accumulate(
            log_betas, step, rows, reach, ratio, censored, constants
        )
        if first_column * step < _SMALLEST_LOG:
            raise ValueError(
                "The posterior or its mean of alpha only barely exists, and its tail is too long "
                "to integrate: make w3 larger."
            )
        found = {
            "alpha": Marginal(low + first_diagonal * step, step, by_diagonal, power),
            "beta": Marginal(low - math.log(unit), step, by_row, power),
            "lambda": Marginal(first_column * step - math.log(unit), step, by_column, math.inf),
        }
        if max(marginal.roughness() for marginal in found.values()) < _ROUGHEST:
            return found
        step /= 2
    raise ValueError(
        "The posterior is too narrow a ridge for quadrature, which happens with billions of "
        "failures or a prior as sharp. Use the MLE with its profile intervals."
    )


def _extent(
    failures: Floats, censored: Floats, constants: Constants, alpha_has_mean: bool
) -> tuple[float, float, Reach, bool]:
    """The range of ln beta that matters, and whether a power-law tail continues below it."""
    r, total, w1, w2, w3, w4 = constants
    # Below `floor` the density is beta ** (w2 + w4) to 1e-6 or, if w4 > r, negligible.
    floor = math.log((1e-6 if w4 <= r else 1e-15) / (math.sqrt(r) + w1 + w2 + w3 + w4))
    ample = 3 * (w2 + w4 + 2 * r + 100)
    fastest = (ample + censored[1].sum()) / total
    high = math.log(min(ample / w1 if w1 else math.inf, ample * fastest / w3 if w3 else math.inf))
    if max(high, -floor) > 300:
        raise ValueError("The prior's w1 or w3 is too extreme to integrate: bring it nearer to 1.")
    low = floor
    while True:
        log_betas = np.linspace(low, high, max(int(2 * (high - low)), 32))
        heights, modes, _ = _ridge(log_betas, failures, censored, constants)
        top = int(heights.argmax())
        reach = (heights[top] - _DEPTH, log_betas[top], modes[top], alpha_has_mean)
        # Means weigh large values more, and a sharp peak may rise between two points.
        weighed = heights + np.maximum(log_betas - log_betas[top] + abs(modes - modes[top]), 0)
        around = np.pad(heights, 1, mode="edge")
        is_peak = heights >= np.maximum(around[:-2], around[2:])
        weighed += is_peak * (heights - np.minimum(around[:-2], around[2:]))
        kept = np.flatnonzero(weighed > reach[0])
        width = high - low
        low, high = log_betas[np.clip([kept[0] - 1, kept[-1] + 1], 0, log_betas.size - 1)]
        if high - low > width / 2:
            return low, high, reach, low == floor and w4 <= r


@kernel
def _ridge(log_betas: Floats, failures: Floats, censored: Floats, constants: Constants) -> Floats:
    """For each beta: the highest log density, ln lambda there, and the part free of lambda."""
    _, _, w1, w2, _, w4 = constants
    rows, exposures, lam = np.empty((3, log_betas.size)), np.empty(censored.shape[1]), 1.0
    for i in range(log_betas.size):
        beta = math.exp(log_betas[i])
        expose(exposures, beta, censored)
        lam = near_mode(lam, beta, exposures, censored, constants)[0]
        rows[_BASE, i] = (w2 + w4) * log_betas[i] - w1 * beta + failure_term(beta, failures)
        rows[_HEIGHT, i] = rows[_BASE, i] + log_density(lam, beta, exposures, censored, constants)
        rows[_MODE, i] = math.log(lam)
    return rows


@kernel
def _matters(height: float, log_beta: float, log_rate: float, reach: Reach) -> bool:
    """Whether a point adds to the mass or to any of the means."""
    lowest, peak_beta, peak_rate, alpha_has_mean = reach
    in_beta, in_rate = log_beta - peak_beta, log_rate - peak_rate
    weight = max(max(in_beta, in_rate), max(in_beta - in_rate if alpha_has_mean else 0.0, 0.0))
    return height + weight > lowest and log_rate >= _SMALLEST_LOG


@kernel
def _accumulate(
    log_betas: Floats,
    step: float,
    rows: Floats,
    reach: Reach,
    tail_ratio: float,
    censored: Floats,
    constants: Constants,
) -> tuple[Floats, Floats, Floats, int, int]:
    """The mass of each row, column and diagonal, and the numbers of the first of the last two."""
    size, exposures = log_betas.size, np.empty(censored.shape[1])
    first, last = 2**62, -(2**62)
    for i in range(size):
        beta = math.exp(log_betas[i])
        expose(exposures, beta, censored)
        for side in (-1, 1):
            column, stride = round(rows[_MODE, i] / step), 8
            while True:
                column, stride = column + side * stride, stride + stride // 2
                height = log_density(math.exp(column * step), beta, exposures, censored, constants)
                if not _matters(rows[_BASE, i] + height, log_betas[i], column * step, reach):
                    break
            first, last = min(first, column), max(last, column)

    columns = last - first + 1
    by_row, by_column, by_diagonal = np.zeros(size), np.zeros(columns), np.zeros(size + columns)
    lowest_row, top = np.zeros(columns), reach[0] + _DEPTH
    for i in range(size):
        beta = math.exp(log_betas[i])
        expose(exposures, beta, censored)
        for side in (-1, 1):
            column = round(rows[_MODE, i] / step) + max(side, 0)
            while first <= column <= last:
                height = log_density(math.exp(column * step), beta, exposures, censored, constants)
                height += rows[_BASE, i]
                mass = math.exp(height - top)
                by_row[i] += mass
                by_column[column - first] += mass
                by_diagonal[i + last - column] += mass
                if i == 0:
                    lowest_row[column - first] = mass
                if not _matters(height, log_betas[i], column * step, reach):
                    break
                column += side

    # Rows below the lattice repeat its lowest row, each smaller by `tail_ratio`.
    carried = 0.0
    for offset in range(columns):
        by_column[offset] += lowest_row[offset] * tail_ratio / (1.0 - tail_ratio)
        by_diagonal[columns - 1 - offset] += carried
        carried = (carried + lowest_row[offset]) * tail_ratio
    return by_row, by_column, by_diagonal, first, -last
