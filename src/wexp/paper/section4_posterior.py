"""Section 4: the posterior under β ~ Gamma(shape w2, rate w1) and α ~ Gamma(shape w4, rate w3)."""

import numpy as np
from numpy import exp, expm1, log

from wexp.paper import Floats, Values, Weights
from wexp.paper.section2_likelihood import sum_of_logs


def log_posterior(alpha: Values, beta: Values, x: Floats, n: int, c: float, w: Weights) -> Values:
    """The logarithm of equation (17), which is (16) without its constant 1/k.

    α^(w4-n-r-1) β^(w2+r-1) (α + 1)^r e^(-α w3 - β w1 - βS/α) (α + 1 - e^(-βc))^(n-r) Π(1 - e^(-βx))
    """
    (w1, w2, w3, w4), r = w, len(x)
    S = x.sum() + (n - r) * c
    return (
        (w4 - n - r - 1) * log(alpha)
        + (w2 + r - 1) * log(beta)
        + r * log(alpha + 1)
        - (alpha * w3 + beta * w1 + beta / alpha * S)
        + (n - r) * log(alpha - expm1(-beta * c))
        + sum_of_logs(beta, x)
    )


def log_lambda_integrand(
    u: Values, lam: Values, x: Floats, n: int, c: float, w: Weights, *, printed: bool = False
) -> Values:
    """After (16): the logarithm of what is integrated over u = α and λ to give k E[λ | x].

    u^(w4+w2-n-1) λ^(w2+r) (1 + u)^r e^(-u(w3 + λ w1) - λS) (u + 1 - e^(-λuc))^(n-r) Π(1 - e^(-λux))

    Printed: λ^(w2+r-1). That is the posterior density itself, so the estimate would always be 1.
    """
    (w1, w2, w3, w4), r = w, len(x)
    S = x.sum() + (n - r) * c
    value = (w4 + w2 - n - 1) * log(u) + (w2 + r - 1 if printed else w2 + r) * log(lam)
    value += r * log(1 + u) - u * (w3 + lam * w1) - lam * S
    return value + (n - r) * log(u - expm1(-lam * u * c)) + sum_of_logs(lam * u, x)


def bayes_estimates(
    x: Floats, n: int, c: float, w: Weights, *, printed: bool = False
) -> tuple[float, float, float]:
    """After (16): the posterior means of α, β and λ, as sums over a grid in ln α and ln λ."""
    r = len(x)
    S = x.sum() + (n - r) * c
    alpha = exp(np.arange(-15, 10, min(0.3, 1.2 / n**0.5)))[:, None]
    lam = r / S * exp(np.arange(-2 - 20 / r, 1 + log((2 * n + 20) / r), 0.5 / n**0.5))
    beta = alpha * lam
    # On such a grid dα dβ is proportional to αβ, and du dλ to uλ.
    heights = log_posterior(alpha, beta, x, n, c, w) + log(alpha * beta)
    of_lambda = log_lambda_integrand(alpha, lam, x, n, c, w, printed=printed) + log(alpha * lam)
    mass, of_lambda = exp(heights - heights.max()), exp(of_lambda - heights.max())
    if max(mass[[0, -1]].max(), mass[:, [0, -1]].max()) > 1e-4:
        raise ValueError(
            "The posterior does not fall to 0 within the grid. Under w = 0 it never does, since "
            "k is infinite: take w3 and w4 larger, such as w = (0, 0, 0.1, 1)."
        )
    k = mass.sum()
    return (alpha * mass).sum() / k, (beta * mass).sum() / k, of_lambda.sum() / k
