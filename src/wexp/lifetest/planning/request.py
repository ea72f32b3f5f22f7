"""Check what a user asks of a plan."""

import math
from numbers import Real
from typing import Any

from wexp import distribution
from wexp._checks import probability, whole_number
from wexp.estimators.kernels.region import share_failed
from wexp.lifetest.planning.search import Costs

_MOST_UNITS = 10**6
_WIDEST = 1e100


def quantity(value: Any, name: str, *, zero: bool = False) -> float:
    """A positive number that is safe to compute with, or else 0 if `zero` allows it."""
    if not isinstance(value, Real) or not (0 < float(value) < math.inf or (zero and value == 0)):
        least = "of 0 or more" if zero else "above 0"
        raise ValueError(f"{name} must be a finite number {least}, not {value!r}.")
    if value and not 1 / _WIDEST < float(value) < _WIDEST:
        raise ValueError(f"{name} is too extreme to compute with: keep it within 1e-100 to 1e100.")
    return float(value)


def rate(alpha: float, lam: float | None, mean_life: float | None) -> float:
    if (lam is None) == (mean_life is None):
        raise ValueError("Give either lambda or the mean life, as the guess at the scale.")
    if lam is not None:
        return quantity(lam, "lambda")
    return float(distribution.mean(alpha, 1.0)) / quantity(mean_life, "The mean life")


def scheme(
    n: int | None, R: int | None, T: float | None, kind: str, searching: bool
) -> tuple[int | None, int | None, float | None]:
    """n, R and T, with None for what a search is to choose."""
    if kind not in ("I", "II"):
        raise ValueError(f"kind must be 'I' or 'II', not {kind!r}.")
    if not searching and (n is None or R is None or (T is None and kind == "I")):
        raise ValueError(
            "Give n, R and T to assess a test, or a precision to have them chosen. A test that "
            "stops at a fixed time is Type I with R = n."
        )
    n = None if n is None else whole_number(n, "n")
    R = None if R is None else whole_number(R, "R")
    if max(n or 0, R or 0) > _MOST_UNITS:
        raise ValueError(f"A plan can have at most {_MOST_UNITS:,} units: lower n or R.")
    if n and R and n < R:
        raise ValueError(f"R = {R} is more than the n = {n} units on test: lower R.")
    if T is None:
        return n, R, None if searching else 0.0
    return n, R, quantity(T, "T", zero=kind == "II")


def costs(unit: float | None, time: float | None, choosing_n: bool) -> Costs | None:
    if choosing_n and (not unit or time is None):
        raise ValueError(
            "To choose n, give a unit cost above 0 and a time cost, since more units always "
            "make a test shorter. Or give n, to find the shortest test of that size."
        )
    if unit is None and time is None:
        return None
    unit = quantity(unit or 0, "The unit cost", zero=True)
    return Costs(unit, quantity(time or 0, "The time cost", zero=True))


def precision(factor: float) -> float:
    if not quantity(factor, "The precision") > 1:
        raise ValueError(
            "The precision is a factor above 1, such as 1.2 for an interval that reaches about "
            f"20% to either side, not {factor!r}."
        )
    return float(factor)


def assurance(chance: float, precision: float | None, simulations: int) -> float:
    chance = probability(chance, "The assurance")
    if precision is None:
        raise ValueError("The assurance is the chance of reaching a precision: give that too.")
    if simulations < (needed := round(5 / (1 - chance))):
        raise ValueError(f"An assurance of {chance:g} takes {needed:,} simulations or more.")
    return chance


def life_name(name: str) -> str:
    """ "mean", "median", or a B-life in the form "b10"."""
    if name in ("mean", "median"):
        return name
    try:
        return f"b{100 * share_failed(str(name)):g}"
    except ValueError:
        raise ValueError(
            f"Unknown life {name!r}: choose mean, median, or a B-life above b0 and below b100, "
            "such as b10."
        ) from None
