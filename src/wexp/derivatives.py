"""Derivatives of the log-likelihood, on the time scale of `censoring.scaled`."""

import numpy as np

from wexp._checks import Floats


def bend_of_log_exposure(time: Floats, beta: float) -> Floats:
    """The second derivative of ln u(t) in beta: t^2 (1 / y^2 - 1 / (2 sinh(y / 2))^2)."""
    y = beta * time
    with np.errstate(all="ignore"):
        direct = 1 / y**2 - np.exp(-y) / np.expm1(-y) ** 2
        series = np.polyval([1 / 5322240, -1 / 172800, 1 / 6048, -1 / 240, 1 / 12], y * y)
    return time**2 * np.where(y < 0.2, series, direct)


def survival_information(time: Floats, beta: float, lam: float) -> Floats:
    """Minus the Hessian of ln(1 + lambda u(c)) in (lambda, beta), shaped (2, 2, times)."""
    y = beta * time
    u = -np.expm1(-y) / beta
    with np.errstate(all="ignore"):
        direct = 1 / np.expm1(y) - 1 / y
        series = y * np.polyval([-1 / 1209600, 1 / 30240, -1 / 720, 1 / 12], y * y) - 0.5
    slope = time * np.where(y < 0.1, series, direct)
    share = lam * u / (1 + lam * u)
    cross = -slope * u / (1 + lam * u) ** 2
    in_beta = -share * (bend_of_log_exposure(time, beta) + slope**2 / (1 + lam * u))
    return np.array([[(share / lam) ** 2, cross], [cross, in_beta]])


def observed_information(beta: float, lam: float, failures: Floats, censored: Floats) -> Floats:
    """Minus the Hessian of the log-likelihood in (lambda, beta)."""
    (x, weight), (c, m) = failures, censored
    r = weight.sum()
    own = [r / lam**2, -(weight * bend_of_log_exposure(x, beta)).sum()]
    return r / (lam + beta) ** 2 + np.diag(own) + (m * survival_information(c, beta, lam)).sum(-1)


def derivatives_in_alpha_beta(
    alpha: float, beta: float, failures: Floats, censored: Floats
) -> tuple[Floats, Floats]:
    """The second and third derivatives in (alpha, beta), as a matrix and a 2 x 2 x 2 array.

    They are `wexp.paper.section4_1_lindley.derivatives`, with weights and any censoring times.
    """
    (x, weight), (c, m) = failures, censored
    r = weight.sum()
    n_plus_r = 2 * r + m.sum()
    total = (weight * x).sum() + (m * c).sum()
    delay = x * np.exp(-beta * x) / -np.expm1(-beta * x)
    decay = np.exp(-beta * c)
    gap = alpha - np.expm1(-beta * c)
    wide = m * c**2 * decay * (alpha + 1 + decay) / gap**3

    aa = -r / (alpha + 1) ** 2 + n_plus_r / alpha**2 - 2 * beta * total / alpha**3
    aa -= (m / gap**2).sum()
    ab = total / alpha**2 - (m * c * decay / gap**2).sum()
    bb = -r / beta**2 - (alpha + 1) * (m * c**2 * decay / gap**2).sum()
    bb -= (weight * delay * (delay + x)).sum()
    aaa = 2 * r / (alpha + 1) ** 3 - 2 * n_plus_r / alpha**3 + 6 * beta * total / alpha**4
    aaa += 2 * (m / gap**3).sum()
    aab = -2 * total / alpha**3 + 2 * (m * c * decay / gap**3).sum()
    abb = wide.sum()
    bbb = 2 * r / beta**3 + (alpha + 1) * (c * wide).sum()
    bbb += (weight * delay * (delay + x) * (2 * delay + x)).sum()
    third = [[[aaa, aab], [aab, abb]], [[aab, abb], [abb, bbb]]]
    return np.array([[aa, ab], [ab, bb]]), np.array(third)
