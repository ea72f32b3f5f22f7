"""Section 2.1: the EM algorithm."""

from typing import NamedTuple

from numpy import exp, expm1, log, sqrt
from scipy.optimize import brentq

from wexp.paper import Floats, Values
from wexp.paper.appendix_a import A, B
from wexp.paper.section2_likelihood import sum_of_logs

# The iteration can fall towards α = 0 for ever. Below this α we say that it has arrived.
SMALLEST_ALPHA = 1e-4


def complete_log_likelihood(
    alpha: float, beta: float, x: Floats, z: Floats, *, printed: bool = False
) -> float:
    """Equation (11), for the failures x and the n - r unseen lifetimes z.

    n ln(α + 1) - 2n ln α + n ln β - (β/α)(Σ x + Σ z) + Σ ln(1 - e^(-βx)) + Σ ln(1 - e^(-βz))

    Printed: the last sum runs to r, although there are n - r of the z.
    """
    n, r = len(x) + len(z), len(x)
    value = n * log(alpha + 1) - 2 * n * log(alpha) + n * log(beta)
    value -= beta / alpha * (x.sum() + z.sum())
    return value + sum_of_logs(beta, x) + sum_of_logs(beta, z[:r] if printed else z)


def g(alpha: float, beta: float, x: Floats, n: int, c: float, old: tuple[float, float]) -> float:
    """Equation (12), which the M-step maximises. A and B are taken at the `old` (α, β).

    n ln(α + 1) - 2n ln α + n ln β - (β/α)(Σ x + (n - r) A) + Σ ln(1 - e^(-βx)) + (n - r) B

    The expectation of (11) would have the new β inside B's logarithm. Since g has the old one,
    the iteration does not end exactly at the MLE if any unit is censored.
    """
    r = len(x)
    value = n * log(alpha + 1) - 2 * n * log(alpha) + n * log(beta)
    value -= beta / alpha * (x.sum() + (n - r) * A(c, *old))
    return value + sum_of_logs(beta, x) + (n - r) * B(c, *old)


def alpha_hat(beta: Values, n: int, total: Values) -> Values:
    """After (12): the α that maximises g at β. The paper calls `total` B: it is Σ x + (n - r) A.

    [sqrt((βB - 2n)² + 4nβB) + (βB - 2n)] / 2n
    """
    lead = beta * total - 2 * n
    return (sqrt(lead**2 + 4 * n * beta * total) + lead) / (2 * n)


def h(beta: float, x: Floats, n: int, total: float) -> float:
    """After (12): h(β) = n / [B/alpha_hat(β) - Σ x e^(-βx)/(1 - e^(-βx))], where B is `total`."""
    the_sum = (x * exp(-beta * x) / -expm1(-beta * x)).sum()
    return n / (total / alpha_hat(beta, n, total) - the_sum)


def lambda_at_zero(x: Floats, n: int, c: float) -> float:
    """Not in the paper: the λ at which EM settles once α has fallen to 0.

    The M-step is then λ = 2n/B, and A(c) tends to c + (2 + λc)/(λ (1 + λc)). We solve for y = λS.
    """
    r = len(x)
    S = x.sum() + (n - r) * c
    return brentq(lambda y: y + (n - r) * (2 + y * c / S) / (1 + y * c / S) - 2 * n, r, 3 * n) / S


class End(NamedTuple):
    """Where EM ended, and how many times it evaluated h."""

    alpha: float
    beta: float
    lam: float
    passes: int


def em(
    x: Floats,
    n: int,
    c: float,
    start: tuple[float, float],
    *,
    absolute: float = 0.0,
    relative: float = 1e-9,
    most_passes: int = 100_000,
) -> End:
    """The paper's EM from `start` = (α, λ), with h(β) = β solved by iteration in each M-step.

    The paper gives no stopping rule. Each loop here ends when β moves by less than
    `absolute` + `relative` β, or after `most_passes` evaluations of h in all.
    """
    alpha, beta, passes = start[0], start[0] * start[1], 0

    def settled(old: float, new: float) -> bool:
        return abs(new - old) < absolute + relative * new or passes >= most_passes

    while True:
        total, beta_k = x.sum() + (n - len(x)) * A(c, alpha, beta), beta  # the E-step
        while True:  # the M-step
            old, beta, passes = beta, h(beta, x, n, total), passes + 1
            if beta * total / (2 * n) < SMALLEST_ALPHA:  # alpha_hat, to first order
                return End(0.0, 0.0, lambda_at_zero(x, n, c), passes)
            if settled(old, beta):
                break
        alpha = alpha_hat(beta, n, total)
        if settled(beta_k, beta):
            return End(alpha, beta, beta / alpha, passes)
