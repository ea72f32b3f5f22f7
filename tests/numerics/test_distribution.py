import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numerics import textbook
from scipy import stats

import wexp
from wexp import distribution

TIMES = np.array([1e-12, 1e-6, 0.003, 0.2, 1.0, 30.0])


@pytest.mark.parametrize("alpha", [1e-12, 1e-4, 0.3, 2.5, 1e3, 1e14])
def test_functions_match_high_precision(alpha):
    with mp.workdps(80):
        pdf = np.array([textbook.pdf(x, mp.mpf(alpha), mp.mpf(3)) for x in TIMES.tolist()])
        sf = np.array([textbook.sf(x, mp.mpf(alpha), mp.mpf(3)) for x in TIMES.tolist()])
        expected = {"pdf": pdf, "sf": sf, "cdf": 1 - sf, "hazard": pdf / sf}
    for name, values in expected.items():
        found = getattr(distribution, name)(TIMES, alpha, 3)
        np.testing.assert_allclose(found, values.astype(float), rtol=1e-12, err_msg=name)


@pytest.mark.parametrize(("alpha", "shape"), [(0, 2), (np.inf, 1), (1e300, 1)])
def test_the_ends_of_the_family_are_gamma_and_exponential(alpha, shape):
    peer = stats.gamma(shape, scale=1 / 3)
    for ours, theirs in ((distribution.pdf, peer.pdf), (distribution.cdf, peer.cdf)):
        np.testing.assert_allclose(ours(TIMES, alpha, 3), theirs(TIMES), rtol=1e-12)
    shares = [0, 1e-9, 0.1, 0.999, 1]
    np.testing.assert_allclose(distribution.quantile(shares, alpha, 3), peer.ppf(shares), 1e-11)


@settings(derandomize=True, deadline=None, database=None)
@given(st.floats(1e-15, 1 - 1e-9), st.floats(0, 1e12), st.floats(1e-9, 1e9))
def test_quantile_inverts_cdf(share, alpha, lam):
    time = distribution.quantile(share, alpha, lam)
    assert distribution.cdf(time, alpha, lam) == pytest.approx(share, rel=1e-10, abs=0)


def test_outside_the_support():
    assert distribution.pdf([-1, 0, np.inf], 2.5, 3).tolist() == [0, 0, 0]
    assert distribution.cdf([-1, 0, np.inf], 2.5, 3).tolist() == [0, 0, 1]


@pytest.mark.parametrize("alpha", [0, 2.5, 1e6])
def test_draws_follow_the_cdf(alpha):
    draws = distribution.draw(alpha, 3, 20_000, rng=1)
    assert stats.kstest(draws, lambda x: distribution.cdf(x, alpha, 3)).pvalue > 1e-3


def test_moments_match_quadrature():
    frozen = wexp.weighted_exponential(2.5, scale=1 / 3)
    for order in (1, 2, 3, 4):
        expected = textbook.beyond(lambda z, order=order: z**order, 0, 2.5, 3)
        assert frozen.moment(order) == pytest.approx(float(expected), rel=1e-10)
    assert distribution.mean(2.5, 3) == pytest.approx(frozen.moment(1))


@pytest.mark.parametrize(("alpha", "lam", "named"), [(-1, 1, "alpha"), (1, 0, "lambda")])
def test_impossible_parameters_are_named(alpha, lam, named):
    with pytest.raises(ValueError, match=named):
        distribution.pdf(1, alpha, lam)
