"""Appendix A: expectations over the unseen lifetime Z of a unit that was still working at c."""

import numpy as np
from numpy import exp, log
from scipy import integrate, special

from wexp.paper import Floats, Values
from wexp.paper.section2_likelihood import F, f


def unseen_density(
    z: Values, alpha: float, beta: float, x: Floats, c: float, *, printed: bool = False
) -> Values:
    """The theorem: given the failures x, Z has the density f(z)/(1 - F(c)) for z > c.

    Printed: a failure time in place of c. We read it as the last, which is c only in Case I.
    """
    return f(z, alpha, beta) / (1 - F(x.max() if printed else c, alpha, beta))


def A(c: float, alpha: float, beta: float, *, printed: bool = False) -> float:
    """A(c) = E[Z | Z > c], by the last line of its derivation.

    [(α + 1)(βc + α) - e^(-βc) (βc(α + 1) + α)/(α + 1)] / [β (α + 1 - e^(-βc))]

    Printed: e^(-βc/α) in the denominator.
    """
    e = exp(-beta * c)
    top = (alpha + 1) * (beta * c + alpha) - e * (beta * c * (alpha + 1) + alpha) / (alpha + 1)
    return top / (beta * (alpha + 1 - (exp(-beta / alpha * c) if printed else e)))


def B(c: float, alpha: float, beta: float, *, printed: bool = False) -> float:
    """B(c) = E[ln(1 - e^(-βZ)) | Z > c], with K = e^(-βc/α) (α + 1 - e^(-βc)).

    (α + 1)/(αK) ∫ u (1 - u)^(1/α - 1) ln u du, from 1 - e^(-βc) to 1

    Printed: with a minus sign.
    """
    K = exp(-beta / alpha * c) * (alpha + 1 - exp(-beta * c))
    integral, _ = integrate.quad(
        lambda u: u * (1 - u) ** (1 / alpha - 1) * log(u), 1 - exp(-beta * c), 1, epsabs=0
    )
    return (-1 if printed else 1) * (alpha + 1) / (alpha * K) * integral


def B_hypergeometric(c: float, alpha: float, beta: float, *, printed: bool = False) -> float:
    """B(c) = (α + 1)/(αK) [P(1) - P(1 - e^(-βc))], where a = 1 - 1/α and

    P(x) = a x³ 3F2(3, 3, a + 1; 4, 4; x)/18 + (ln(x)/2 - 1/4) x² 2F1(2, a; 3; x).

    Printed: with the opposite sign, no definition of the x in ln x, and λ^k for ξ^k in the series.
    SciPy has no 3F2. Its series, summed here, converges quickly enough at x = 1 only for α < 0.5.
    """
    K = exp(-beta / alpha * c) * (alpha + 1 - exp(-beta * c))
    a, k = 1 - 1 / alpha, np.arange(100_000)

    def P(x: float) -> float:
        F32 = 1 + np.cumprod((k + 3) ** 2 * (k + a + 1) * x / ((k + 4) ** 2 * (k + 1))).sum()
        return a * x**3 * F32 / 18 + (log(x) / 2 - 1 / 4) * x**2 * special.hyp2f1(2, a, 3, x)

    return (-1 if printed else 1) * (alpha + 1) / (alpha * K) * (P(1) - P(1 - exp(-beta * c)))
