"""Checks of the printed numbers against each other. They need no simulation."""

import math
from itertools import pairwise
from statistics import NormalDist
from typing import NamedTuple

from wexp import distribution
from wexp.study.audit import published
from wexp.study.audit.published import Cell, Number, Published

Z = NormalDist().inv_cdf((1 + published.LEVEL) / 2)


def squared_bias(mse: Number, paper: Published) -> float:
    return (_mean_beside(mse, paper).value - published.TRUTH[mse.parameter]) ** 2


def equals_squared_bias(
    mse: Number, paper: Published, *, cut_off: bool = True, exact_mean: bool = False
) -> bool:
    """Whether a printed MSE is (printed mean - truth)^2, rounded or, if allowed, cut off."""
    bias = squared_bias(mse, paper) ** 0.5
    slack = 0.0 if exact_mean else _mean_beside(mse, paper).rounding
    least, most = max(bias - slack, 0) ** 2, (bias + slack) ** 2
    return least - mse.rounding * (2 if cut_off else 1) <= mse.value <= most + mse.rounding


def mses_of(paper: Published, method: str, *parameters: str) -> list[Number]:
    mses = (x for x in paper.numbers if x.measure == "mse" and x.method == method)
    return [x for x in mses if x.parameter in parameters]


def lacking_variance(paper: Published, *, cut_off: bool = True) -> tuple[list[Number], int]:
    """The MSEs for Lindley and the MLE of lambda that hold no variance, and out of how many."""
    mses = mses_of(paper, "lindley", "lambda", "alpha") + mses_of(paper, "mle", "lambda")
    return [x for x in mses if equals_squared_bias(x, paper, cut_off=cut_off)], len(mses)


def column(paper: Published, method: str, parameter: str, measure: str) -> list[float]:
    return [paper.value(cell, method, parameter, measure) for cell in paper.cells]


def variances_implied_by_length(paper: Published) -> list[float]:
    """The variances of the MLE of lambda at which its Wald intervals have the printed lengths."""
    return [(length / (2 * Z)) ** 2 for length in column(paper, "mle", "lambda", "length")]


def chance_of_case_one(cell: Cell) -> float:
    """The probability that fewer than R units fail by T, at the paper's true values."""
    n, T, R = cell
    alive = float(distribution.sf(T, published.TRUTH["alpha"], published.TRUTH["lambda"]))
    return sum(math.comb(n, k) * (1 - alive) ** k * alive ** (n - k) for k in range(R))


class Uniform(NamedTuple):
    """The uniform distribution with a given mean and a given length of 95% interval."""

    middle: float
    length: float

    @property
    def half_width(self) -> float:
        return self.length / published.LEVEL / 2

    @property
    def variance(self) -> float:
        return self.half_width**2 / 3


def steps_in_R(cells: list[Cell]) -> list[tuple[Cell, Cell]]:
    """Each pair of cells in which R grows and n and T stay the same."""
    return [(low, high) for low, high in pairwise(sorted(cells)) if low[:2] == high[:2]]


def means_outside_their_intervals(paper: Published) -> tuple[int, int]:
    """How many estimates of section 6 lie outside their own interval, and how many have one."""
    outside = [
        not x.value
        <= paper.value(x.sample, x.method, x.parameter, "estimate", x.prior)
        <= paper.value(x.sample, x.method, x.parameter, "upper", x.prior)
        for x in paper.numbers
        if x.measure == "lower"
    ]
    return sum(outside), len(outside)


def beta_is_alpha_times_lambda(sample: str, paper: Published) -> bool:
    """Whether a printed MLE obeys beta = alpha lambda, given the rounding of all three."""
    found = [paper.find(sample, "mle", name, "estimate") for name in published.PARAMETERS]
    alpha, beta, lam = (x for x in found if x)
    slack = beta.rounding + alpha.value * lam.rounding + lam.value * alpha.rounding
    return abs(alpha.value * lam.value - beta.value) <= slack


def _mean_beside(mse: Number, paper: Published) -> Number:
    mean = paper.find(mse.cell or "", mse.method, mse.parameter, "mean")
    if mean is None:
        raise ValueError(f"The published values have no mean beside {mse.id}: restore its row.")
    return mean
