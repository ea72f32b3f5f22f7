import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import cases, textbook
from reference.cases import PARAMETERS, REFERENCE, SCHEMES
from scipy import stats

import wexp
from wexp.estimators.mle import local_maxima
from wexp.estimators.profile import profile_loglik

ALPHAS = np.geomspace(1e-4, 1e7, 400)
ROWS = st.lists(
    st.tuples(st.floats(-8, 3), st.booleans(), st.sampled_from([1, 1, 1, 2, 100])),
    min_size=1,
    max_size=12,
)


def sample_of(rows):
    logs, failed, counts = zip(*rows, strict=True)
    return wexp.Sample(np.exp(logs), (True, *failed[1:]), counts)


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
@given(ROWS)
def test_no_point_of_a_dense_search_is_higher(rows):
    sample = sample_of(rows)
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


def test_profile_loglik():
    sample = cases.two_peaks()
    np.testing.assert_allclose(profile_loglik(sample, ALPHAS), dense_profile(sample), atol=1e-9)
    assert profile_loglik(cases.at_the_boundary(), 0) == pytest.approx(
        wexp.mle(cases.at_the_boundary()).loglik, abs=1e-12
    )


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(ROWS)
def test_the_profile_in_alpha_of_any_sample(rows):
    sample = sample_of(rows)
    found, expected = profile_loglik(sample, ALPHAS[::20]), dense_profile(sample, ALPHAS[::20])
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize("level", [0.5, 0.99])
def test_a_wald_interval_is_normal_and_cut_off_at_zero(name, level):
    found = wexp.wald(cases.guinea_pigs("scheme1"))
    low, high = stats.norm(found[name], found.standard_error(name)).interval(level)
    assert found.interval(name, level) == pytest.approx((max(low, 0), high), rel=1e-12)


def test_wald_away_from_the_maximum_inverts_the_hessian_or_says_why_not():
    sample = cases.two_peaks()
    hessian = textbook.derivatives(lambda lam, b: textbook.loglik(sample, b / lam, lam), (3, 9), 2)
    np.testing.assert_allclose(wexp.wald(sample, (3, 3)).covariance, np.linalg.inv(-hessian))
    valley = wexp.wald(sample, (20, 2.4))
    assert not valley.defined
    assert "not positive definite" in valley.reason


def test_a_fit_is_a_plain_frozen_dataclass():
    fit = wexp.mle(cases.two_peaks())
    assert pickle.loads(pickle.dumps(fit)) == dataclasses.replace(fit) == fit
    assert fit["lam"] == fit["lambda"] == pytest.approx(fit.beta / fit.alpha)
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.alpha = 1
