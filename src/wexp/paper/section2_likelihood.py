"""Section 2: the likelihood, in α and β = αλ."""

import math

import numpy as np
from numpy import exp, expm1, log

from wexp.paper import Floats, Values


def f(x: Values, alpha: float, beta: float) -> Values:
    """Equation (2): f(x) = (α + 1)/α² β e^(-βx/α) (1 - e^(-βx))."""
    return (alpha + 1) / alpha**2 * beta * exp(-beta / alpha * x) * (1 - exp(-beta * x))


def F(x: Values, alpha: float, beta: float) -> Values:
    """After equation (5): F(x) = 1 - (1/α) e^(-βx/α) (α + 1 - e^(-βx))."""
    return 1 - 1 / alpha * exp(-beta / alpha * x) * (alpha + 1 - exp(-beta * x))


def likelihood(alpha: float, beta: float, x: Floats, n: int, c: float) -> float:
    """Equation (6): L = n!/(n - r)! Π f(x) (1 - F(c))^(n - r).

    With r and c from `censor` it is (3) in Case I, (4) in Case II, and n! times (5) in Case III.
    """
    r = len(x)
    return math.perm(n, r) * np.prod(f(x, alpha, beta)) * (1 - F(c, alpha, beta)) ** (n - r)


def sum_of_logs(beta: Values, x: Floats) -> Values:
    """Σ ln(1 - e^(-βx)), a term of most formulas from here on."""
    return log(-expm1(-np.multiply.outer(beta, x))).sum(axis=-1)


def log_likelihood(alpha: Values, beta: Values, x: Floats, n: int, c: float) -> Values:
    """Equations (9) and (15): the logarithm of (6), without its constant.

    r ln(α + 1) - (n + r) ln α + r ln β - βS/α + Σ ln(1 - e^(-βx)) + (n - r) ln(α + 1 - e^(-βc))
    """
    r = len(x)
    S = x.sum() + (n - r) * c
    return (
        r * log(alpha + 1)
        - (n + r) * log(alpha)
        + r * log(beta)
        - beta / alpha * S
        + sum_of_logs(beta, x)
        + (n - r) * log(alpha - expm1(-beta * c))
    )


def score(alpha: float, beta: float, x: Floats, n: int, c: float) -> tuple[float, float]:
    """Equation (10): the derivatives of (9), which are 0 at an MLE with α > 0.

    in α: r/(α + 1) - (n + r)/α + βS/α² + (n - r)/(α + 1 - e^(-βc))
    in β: r/β - S/α + Σ x e^(-βx)/(1 - e^(-βx)) + (n - r) c e^(-βc)/(α + 1 - e^(-βc))
    """
    r = len(x)
    S = x.sum() + (n - r) * c
    e, D = exp(-beta * x), alpha + 1 - exp(-beta * c)
    return (
        r / (alpha + 1) - (n + r) / alpha + beta / alpha**2 * S + (n - r) / D,
        r / beta - S / alpha + np.sum(x * e / (1 - e)) + (n - r) * c * exp(-beta * c) / D,
    )
