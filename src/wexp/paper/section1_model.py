"""Section 1: the weighted exponential distribution WE(α, λ), and Type-II hybrid censoring."""

import numpy as np
from numpy import exp

from wexp.paper import Floats, Values


def density(x: Values, alpha: float, lam: float) -> Values:
    """Equation (1): f(x) = (α + 1)/α λ e^(-λx) (1 - e^(-αλx))."""
    return (alpha + 1) / alpha * lam * exp(-lam * x) * (1 - exp(-alpha * lam * x))


def draw(alpha: float, lam: float, size: int, rng: np.random.Generator) -> Floats:
    """The "WE generator": (1) is the density of Exp(rate λ) + Exp(rate (α + 1) λ)."""
    return (rng.standard_exponential(size) + rng.standard_exponential(size) / (alpha + 1)) / lam


def censor(lifetimes: Floats, R: int, T: float) -> tuple[Floats, int, float]:
    """Cases I, II and III, with equations (7) and (8): (x, n, c) from a test to max(x_R, T)."""
    x, n = np.sort(lifetimes), len(lifetimes)
    if x[R - 1] > T:
        return x[:R], n, x[R - 1]  # Case I: r = R
    return x[x <= T], n, T  # Case II: r = d, the number that failed by T. Case III: r = n.
