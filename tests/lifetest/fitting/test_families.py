"""The gamma's survival against mpmath, also where SciPy's underflows."""

import mpmath
import numpy as np
import pytest

from wexp.lifetest.fitting.families import FAMILIES


@pytest.mark.parametrize("shape", [1e-4, 0.3, 1, 7.5, 2000])
def test_the_gamma_tail_far_into_both_ends(shape):
    d = np.array([-12, -6, -1, -0.1, 0, 0.1, 1, 5, 12]) / max(shape, 1) ** 0.5
    d = np.append(d, -2000)
    with mpmath.workdps(80):
        tails = [mpmath.gammainc(shape, shape * mpmath.exp(at), regularized=True) for at in d]
        expected = [float(mpmath.log(tail)) for tail in tails]
    with np.errstate(all="ignore"):
        found = FAMILIES["gamma"].logsf(d, np.array(shape**-0.5))
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-70)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("share", [1e-6, 0.1, 0.999])
def test_a_quantile_inverts_the_survival(name, share):
    family, spreads = FAMILIES[name], np.array([1e-3, 0.5, 1, 100])
    with np.errstate(all="ignore"):
        failed = -np.expm1(family.logsf(family.quantile(share, spreads), spreads))
    np.testing.assert_allclose(failed, share, rtol=1e-4)
