"""Jeffreys' prior from the information in a complete sample (docs/replication/methods.md)."""

import numpy as np

from wexp._checks import Floats

# The density of ln alpha goes as alpha ** POWER_NEAR_ZERO, and as alpha ** -POWER_IN_TAIL.
POWER_NEAR_ZERO, POWER_IN_TAIL = 2.0, 0.5

_TERMS = 16
# (2k + 1) B_2k for k = 6, ..., 2: the Euler-Maclaurin series of zeta(3, x), highest power first.
_SERIES = np.array([-691 / 210, 5 / 6, -3 / 10, 1 / 6, -1 / 6])


def log_jeffreys(log_alpha: Floats) -> Floats:
    """The log density of ln alpha, up to a constant.

    With a = 1 / alpha, its square is [(a^2 + (1 + a)^2) zeta(3, 1 + a) - 1] / (1 + alpha).
    """
    # Beyond these bounds the bracket is a power of alpha to rounding error.
    bounded = np.clip(log_alpha, -40, 40)
    a = np.exp(-bounded)
    squares, x = a**2 + (1 + a) ** 2, a + _TERMS
    head = ((a[..., None] + np.arange(1, _TERMS + 1)) ** -3.0).sum(-1)
    direct = squares * (head + (1 - 1 / x + 0.5 / x**2 + _remainder(x)) / (2 * x**2)) - 1
    # For small alpha the leading terms cancel exactly, so they are left out.
    near_zero = (0.5 / a**2 + squares * _remainder(a)) / (2 * a**2)
    bracket = np.where(a < _TERMS, direct, near_zero)
    below = POWER_NEAR_ZERO * np.minimum(log_alpha - bounded, 0)
    return (np.log(bracket) - np.logaddexp(0, log_alpha)) / 2 + below


def _remainder(x: Floats) -> Floats:
    """2 x^2 zeta(3, 1 + x) less its first three terms, 1 - 1 / x + 1 / (2 x^2), for large x."""
    y = np.maximum(x, _TERMS) ** -2.0
    return y * y * np.polyval(_SERIES, y)
