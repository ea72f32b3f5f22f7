from functools import partial

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import textbook
from scipy import optimize, stats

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
    for order in (1, 2, 3, 4, 5, 20):
        expected = textbook.beyond(lambda z, order=order: z**order, 0, 2.5, 3)
        assert frozen.moment(order) == pytest.approx(float(expected), rel=1e-10)
    assert distribution.mean(2.5, 3) == pytest.approx(frozen.moment(1))


@pytest.mark.parametrize("alpha", [1e-9, 0.3, 2.5, 1e4])
def test_the_entropy_matches_quadrature(alpha):
    def surprise(z):
        return -mp.log(textbook.pdf(z, mp.mpf(alpha), 3))

    expected = float(textbook.beyond(surprise, 0, alpha, 3))
    assert wexp.weighted_exponential.entropy(alpha, scale=1 / 3) == pytest.approx(expected, 1e-11)


@pytest.mark.parametrize(("alpha", "shape"), [(0, 2), (np.inf, 1)])
def test_every_scipy_method_matches_the_peer_at_the_ends_of_the_family(alpha, shape):
    ours, peer = wexp.weighted_exponential(alpha, 1, 4), stats.gamma(shape, 1, 4)
    for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"):
        np.testing.assert_allclose(getattr(ours, name)([2, 30]), getattr(peer, name)([2, 30]))
    for name in ("ppf", "isf"):
        shares = [1e-30, 0.1, 0.9]
        np.testing.assert_allclose(getattr(ours, name)(shares), getattr(peer, name)(shares))
    np.testing.assert_allclose(ours.stats("mvsk"), peer.stats("mvsk"))
    assert (ours.entropy(), ours.moment(9)) == pytest.approx((peer.entropy(), peer.moment(9)))


@pytest.mark.parametrize("source", [int, np.random.RandomState, np.random.default_rng])
def test_rvs_takes_each_kind_of_seed(source):
    life = wexp.weighted_exponential(2.5, scale=4)
    draws = life.rvs(5000, random_state=source(1))
    assert stats.kstest(draws, life.cdf).pvalue > 1e-3
    assert (life.rvs(5000, random_state=source(1)) == draws).all()


def test_scipys_general_fit_knows_the_shape_and_its_domain():
    lives = distribution.draw(2.5, 1, 60, rng=3)
    search = partial(optimize.differential_evolution, seed=1, tol=1e-6)
    bounds = {"alpha": (-5, 50), "scale": (1, 1)}
    found = stats.fit(wexp.weighted_exponential, lives, bounds, optimizer=search)
    expected = wexp.weighted_exponential.fit(lives, floc=0, fscale=1)[0]
    assert found.params.alpha == pytest.approx(expected, rel=0.01)


@pytest.mark.skipif(not hasattr(stats, "make_distribution"), reason="new in SciPy 1.15")
def test_an_invalid_shape_gives_nan_as_in_scipy():
    new = stats.make_distribution(wexp.weighted_exponential)(alpha=[-1, np.nan, 2.5])
    old = wexp.weighted_exponential([-1, np.nan, 2.5])
    pairs = {"pdf": "pdf", "logpdf": "logpdf", "cdf": "cdf", "ccdf": "sf", "logccdf": "logsf"}
    for name, old_name in {**pairs, "icdf": "ppf", "iccdf": "isf"}.items():
        np.testing.assert_allclose(getattr(new, name)(0.3), getattr(old, old_name)(0.3))
    for values in (new.pdf(1), new.entropy(), new.mean(), new.moment(7), new.sample(rng=1)):
        assert np.isnan(values).tolist() == [True, True, False]


@pytest.mark.parametrize(
    "fixed", [{}, {"floc": -1}, {"f0": 2}, {"fscale": 3}, {"f0": 2, "floc": 0}]
)
@pytest.mark.parametrize(("seed", "alpha", "end"), [(1, 0.3, np.inf), (2, 2.5, 4), (3, 40, 4)])
def test_fit_is_at_least_as_good_as_a_general_search(fixed, seed, alpha, end):
    family = wexp.weighted_exponential
    lives = family.rvs(alpha, scale=3, size=40, random_state=seed)
    failures, survivors = lives[lives <= end], np.full((lives > end).sum(), end)
    held = [fixed.get(key) for key in ("f0", "floc", "fscale")]

    def height(alpha, loc, scale):
        return (
            distribution.logpdf(failures - loc, alpha, 1 / scale).sum()
            + distribution.logsf(survivors - loc, alpha, 1 / scale).sum()
        )

    def depth(logs):
        free = np.exp(logs[0]), failures.min() - np.exp(logs[1]), np.exp(logs[2])
        return -height(*(f if h is None else h for f, h in zip(free, held, strict=True)))

    found = family.fit(stats.CensoredData(failures, right=survivors), **fixed)
    assert all(h in (None, f) for f, h in zip(found, held, strict=True))
    for start in ([0, 0, 1], [4, -3, 1]):
        rival = optimize.minimize(depth, start, bounds=[(-20, 20)] * 3)
        assert height(*found) > -rival.fun - 1e-6


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_a_free_threshold_never_fits_worse_than_none(unit):
    family = wexp.weighted_exponential
    for seed in range(5):
        lives = family.rvs(10.0 ** (seed - 2), scale=unit, size=30, random_state=seed)
        free, at_zero = family.fit(lives), family.fit(lives, floc=0)
        assert family.nnlf(free, lives) <= family.nnlf(at_zero, lives)
        assert family.mean(*free) == pytest.approx(lives.mean(), rel=1e-4)
        assert at_zero[0] == wexp.mle(wexp.Sample(lives)).alpha


@pytest.mark.parametrize(
    ("data", "fixed", "message"),
    [
        ([2, 2], {}, "give floc"),
        ([1, 2], {"floc": 1}, "after floc"),
        ([1, np.inf], {}, "finite"),
        ([1, 2], {"f0": -1}, "0 or more"),
        ([1, 2], {"f0": 1, "floc": 0, "fscale": 1}, "nothing to fit"),
    ],
)
def test_an_impossible_fit_is_refused(data, fixed, message):
    with pytest.raises(ValueError, match=message):
        wexp.weighted_exponential.fit(data, **fixed)


def test_other_kinds_of_fit_are_left_to_scipy():
    family, lives = wexp.weighted_exponential, np.array([1.0, 2, 3, 5, 12])
    by_moments = family.fit(lives, floc=0, method="MM")
    assert family.var(*by_moments) == pytest.approx(lives.var(), rel=1e-3)
    data = stats.CensoredData(lives, left=[0.5] * 4)
    *_, expected = stats.gamma.fit(data, f0=2, floc=0)
    assert family.fit(data, f0=0, floc=0)[2] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("alpha", "lam", "named"), [(-1, 1, "alpha"), (1, 0, "lambda")])
def test_impossible_parameters_are_named(alpha, lam, named):
    with pytest.raises(ValueError, match=named):
        distribution.pdf(1, alpha, lam)


@pytest.mark.parametrize("alpha", [0, 2.5, 1e9])
def test_the_table_of_the_inverse_hazard_agrees_with_the_exact_inverse(alpha):
    hazards = np.geomspace(1e-20, 60, 500)
    exact = distribution.time_at_logsf(-hazards, alpha, 3.0)
    assert distribution.inverse_hazard(alpha, 3.0)(hazards) == pytest.approx(exact, 2e-5, 0)
