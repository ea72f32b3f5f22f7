"""The gamma and normal tails against mpmath and SciPy."""

import mpmath
import numpy as np
import pytest
from scipy import special

from wexp.lifetest.tails import gamma_logsf, normal_logsf


@pytest.mark.parametrize("shape", [1e-4, 0.3, 1, 7.5, 2000])
def test_the_gamma_tail_far_into_both_ends(shape):
    d = np.array([-12, -6, -1, -0.1, 0, 0.1, 1, 5, 12]) / max(shape, 1) ** 0.5
    with mpmath.workdps(80):
        tails = [mpmath.gammainc(shape, shape * mpmath.exp(at), regularized=True) for at in d]
        expected = [float(mpmath.log(tail)) for tail in tails]
    np.testing.assert_allclose(gamma_logsf(d, np.array(shape)), expected, rtol=1e-9)


@pytest.mark.parametrize("shape", [1e6, 1e12])
def test_the_gamma_tail_when_nearly_normal(shape):
    d = np.linspace(-3, 3, 7) / shape**0.5
    expected = special.gammaincc(shape, shape * np.exp(d))
    np.testing.assert_allclose(np.exp(gamma_logsf(d, np.array(shape))), expected, rtol=1e-6)


def test_the_normal_tail():
    z = np.array([-30, -5, -1.7, -1e-9, 0, 0.5, 1.8, 40, 1e6])
    np.testing.assert_allclose(normal_logsf(z), special.log_ndtr(-z), rtol=1e-12)
