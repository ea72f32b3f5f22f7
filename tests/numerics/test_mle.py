import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numerics import cases, textbook
from numerics.cases import PARAMETERS, REFERENCE, SCHEMES
from scipy import optimize, stats

import wexp
from wexp import distribution
from wexp.estimators.mle import local_maxima
from wexp.estimators.profile import profile_loglik

ALPHAS = np.geomspace(1e-4, 1e7, 400)
DROP = stats.chi2(1).ppf(0.95) / 2


def dense_profile(sample, alphas=ALPHAS):
    """A golden-section search in ln lambda at each alpha."""
    low = np.full(np.shape(alphas), np.log(0.5 * sample.failures / sample.total_time))
    high = low + np.log(2 + 2 * sample.n / sample.failures) + 1
    for _ in range(45):
        inner = np.array([low + 0.382 * (high - low), low + 0.618 * (high - low)])
        left, right = textbook.fast_loglik(sample, alphas, np.exp(inner))
        low, high = np.where(left < right, inner[0], low), np.where(left < right, high, inner[1])
    return left


@pytest.mark.parametrize("name", ["complete", *SCHEMES])
def test_guinea_pigs(name):
    fit = wexp.mle(cases.guinea_pigs(name))
    expected = REFERENCE["guinea_pigs"][name]["mle"]
    assert {key: fit[key] for key in PARAMETERS} | {"loglik": fit.loglik} == pytest.approx(
        expected, rel=1e-5
    )
    assert fit.loglik == pytest.approx(expected["loglik"], abs=1e-5)
    assert not fit.boundary


def test_both_peaks_are_found_and_the_higher_wins():
    expected = REFERENCE["two_peaks"]["peaks_loglik_alpha_lambda"]
    peaks = local_maxima(cases.two_peaks())[::-1]
    np.testing.assert_allclose([[p.loglik, p.alpha, p.lam] for p in peaks], expected, rtol=1e-5)
    assert wexp.mle(cases.two_peaks()) == peaks[0]


def test_the_boundary_is_exactly_the_gamma_fit():
    fit = wexp.mle(wexp.Sample([3, 4, 5, 6, 7]))
    assert (fit.alpha, fit.beta, fit.boundary) == (0, 0, True)
    assert fit.lam == pytest.approx(2 / 5, rel=1e-12)


@pytest.mark.parametrize("factor", [1e-100, 1e-9, 1e10, 1e100])
def test_the_unit_of_time_does_not_matter(factor):
    fit, other = wexp.mle(cases.two_peaks()), wexp.mle(cases.rescaled(cases.two_peaks(), factor))
    assert (other.alpha, other.lam * factor) == pytest.approx((fit.alpha, fit.lam), rel=1e-9)


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(
    st.lists(
        st.tuples(st.floats(-8, 3), st.booleans(), st.sampled_from([1, 1, 1, 2, 100])),
        min_size=1,
        max_size=12,
    )
)
def test_no_point_of_a_dense_search_is_higher(rows):
    logs, failed, counts = zip(*rows, strict=True)
    sample = wexp.Sample(np.exp(logs), (True, *failed[1:]), counts)
    fit = wexp.mle(sample)
    own = textbook.fast_loglik(sample, max(fit.alpha, 1e-100), fit.lam)
    assert fit.loglik == pytest.approx(own, abs=1e-8)
    assert fit.loglik >= dense_profile(sample).max() - 1e-8


@pytest.mark.parametrize("scheme", SCHEMES)
def test_observed_standard_errors(scheme):
    found = wexp.wald(cases.guinea_pigs(scheme))
    expected = REFERENCE["guinea_pigs"][scheme]["observed_standard_errors"]
    assert {key: found.standard_error(key) for key in PARAMETERS} == pytest.approx(expected, 1e-5)
    interval = stats.norm(found.lam, expected["lambda"]).interval(0.9)
    assert found.interval("lambda", 0.9) == pytest.approx(interval, rel=1e-5)


def test_wald_says_that_it_fails_at_the_boundary():
    found = wexp.wald(cases.at_the_boundary())
    assert "boundary" in found.reason
    assert np.isnan(found.interval("lambda")).all()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_profile_interval_for_alpha(scheme):
    expected = REFERENCE["guinea_pigs"][scheme]["profile_interval_alpha"]
    assert wexp.profile_interval(cases.guinea_pigs(scheme), "alpha") == pytest.approx(
        expected, 1e-5
    )


def test_profile_loglik():
    sample = cases.two_peaks()
    np.testing.assert_allclose(profile_loglik(sample, ALPHAS), dense_profile(sample), atol=1e-9)


def height_with(sample, quantity, value):
    """The highest log-likelihood at which `quantity` has that value."""

    def height(log_alpha):
        alpha = np.exp(log_alpha)
        if quantity in ("beta", "lambda"):
            lam = value / (alpha if quantity == "beta" else 1)
        elif quantity == "mean":
            lam = (alpha + 2) / (alpha + 1) / value
        else:
            lam = distribution.quantile(quantity, alpha, 1) / value
        return textbook.fast_loglik(sample, alpha, lam)

    grid = np.linspace(-20, 25, 2000)
    best = grid[height(grid).argmax()]
    return -optimize.minimize_scalar(lambda at: -height(at), bounds=(best - 0.03, best + 0.03)).fun


@pytest.mark.parametrize("quantity", ["beta", "lambda", "mean", 0.1])
@pytest.mark.parametrize(
    "sample",
    [cases.two_peaks(), cases.at_the_boundary(), cases.randomly_censored(3, n=400, alpha=6)],
    ids=["two peaks", "boundary", "large"],
)
def test_each_end_of_a_profile_interval_is_where_the_likelihood_has_dropped(sample, quantity):
    cutoff = wexp.mle(sample).loglik - DROP
    low, high = wexp.profile_interval(sample, quantity)
    for end, stand_in in ((low, 1e-6), (high, 1e8)):
        if 0 < end < np.inf:
            assert height_with(sample, quantity, end) == pytest.approx(cutoff, abs=1e-4)
        else:
            assert height_with(sample, quantity, stand_in) > cutoff


def test_alpha_is_unbounded_when_the_exponential_is_not_ruled_out():
    sample = cases.two_peaks()
    exponential = sample.failures * (np.log(sample.failures / sample.total_time) - 1)
    assert exponential > wexp.mle(sample).loglik - DROP
    assert wexp.profile_interval(sample, "alpha")[1] == np.inf
