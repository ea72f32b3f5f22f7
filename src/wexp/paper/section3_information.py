"""Section 3: information matrices, Wald intervals and the bootstrap.

The paper labels its matrices (α, β), but their elements are those in (λ, β), as here.
"""

from collections.abc import Callable

import numpy as np
from numpy import exp, expm1
from scipy import integrate, special

from wexp.paper import Floats


def integral(c: float, beta: float, lam: float) -> float:
    """This section's B, and at c = 0 its A: ∫ ln²(1 - y) (1 - y)^(λ/β)/y dy from 1 - e^(-βc) to 1.

    It is taken in t = -ln(1 - y), over steps that are scaled to the integrand's decay.
    """
    decay = 1 + lam / beta

    def integrand(s: float) -> float:
        t = beta * c + s / decay
        return t**2 * exp(-decay * t) / -expm1(-t) / decay

    return integrate.quad(integrand, 0, np.inf, epsabs=0, epsrel=1e-11)[0]


def complete_information(beta: float, lam: float, n: int = 1) -> Floats:
    """I_W, the expected information in n uncensored units.

    a11 = n/(β + λ)² + n/λ²,  a12 = n/(β + λ)²,  a22 = n/(β + λ)² - n/β² + nλ(β + λ) A/β⁴
    """
    a12 = n / (beta + lam) ** 2
    a11 = a12 + n / lam**2
    a22 = a12 - n / beta**2 + n * lam * (beta + lam) * integral(0, beta, lam) / beta**4
    return np.array([[a11, a12], [a12, a22]])


def missing_information(c: float, beta: float, lam: float, *, printed: bool = False) -> Floats:
    """Equation (14) for one censored unit, where D = β/λ + 1 - e^(-βc) and E = 1/λ + c e^(-βc).

    b11 = 1/(β + λ)² + 2β/(λ³D) - β²/(λ⁴D²)
    b12 = 1/(β + λ)² - 1/(λ²D) + βE/(λ²D²)
    b22 = 1/(β + λ)² - c² e^(-βc)/D - E²/D² + (β + λ) B/(β³ e^(-λc) D)

    Printed: 1/λ + c - e^(-βc) in place of E in b22.
    """
    e = exp(-beta * c)
    D, E = beta / lam + 1 - e, 1 / lam + c * e
    b11 = 1 / (beta + lam) ** 2 + 2 * beta / (lam**3 * D) - beta**2 / (lam**4 * D**2)
    b12 = 1 / (beta + lam) ** 2 - 1 / (lam**2 * D) + beta * E / (lam**2 * D**2)
    b22 = 1 / (beta + lam) ** 2 - c**2 * e / D - (1 / lam + c - e if printed else E) ** 2 / D**2
    b22 += (beta + lam) * integral(c, beta, lam) / (beta**3 * exp(-lam * c) * D)
    return np.array([[b11, b12], [b12, b22]])


def standard_errors(
    beta: float, lam: float, x: Floats, n: int, c: float, *, printed: bool = False
) -> Floats:
    """Equation (13), I_X = I_W - I_W|X, inverted: the standard errors of λ and β.

    I_W is an expectation, so I_X is not minus the Hessian. They are NaN if it is indefinite.
    """
    I_X = complete_information(beta, lam, n)
    if len(x) < n:
        I_X -= (n - len(x)) * missing_information(c, beta, lam, printed=printed)
    definite = np.linalg.eigvalsh(I_X).min() > 0
    return np.sqrt(np.diag(np.linalg.inv(I_X))) if definite else np.full(2, np.nan)


def wald(beta: float, lam: float, x: Floats, n: int, c: float, level: float = 0.95) -> Floats:
    """Intervals for λ and β, one a row: the estimate ± z standard errors, cut at 0 as in §6."""
    estimate = np.array([lam, beta])
    reach = special.ndtri((1 + level) / 2) * standard_errors(beta, lam, x, n, c)
    return np.transpose([np.maximum(estimate - reach, 0), estimate + reach])


def bootstrap(
    x: Floats,
    n: int,
    c: float,
    estimate: Callable[[Floats, int, float], float],
    resamples: int,
    rng: np.random.Generator,
) -> Floats:
    """The non-parametric bootstrap: `estimate(x, n, c)` for each resample of the n units.

    The paper gives no details. We draw the units with replacement, failed or not, and give NaN if
    none failed. The interval for α is then `percentile_interval` of these estimates.
    """
    failures = (x[units[units < len(x)]] for units in rng.integers(n, size=(resamples, n)))
    return np.array([estimate(drawn, n, c) if len(drawn) else np.nan for drawn in failures])


def percentile_interval(estimates: Floats, level: float = 0.95) -> Floats:
    """The quantiles that leave (1 - level)/2 of the bootstrap's estimates on each side."""
    return np.nanquantile(estimates, [(1 - level) / 2, (1 + level) / 2])
