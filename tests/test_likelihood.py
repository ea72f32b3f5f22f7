"""The likelihood, its derivatives and the appendix's integrals, against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from reference import textbook
from reference.cases import expanded, randomly_censored
from scipy import stats

import wexp
from wexp.censoring import scaled
from wexp.derivatives import derivatives_in_alpha_beta, observed_information
from wexp.estimators.information import complete_information, missing_information
from wexp.likelihood import loglik
from wexp.missing import expected_lifetime, lifetime_rule

SAMPLE = randomly_censored(1, n=12)
UNIT, FAILURES, CENSORED = scaled(SAMPLE)


@pytest.mark.parametrize("alpha", [1e-14, 1e-3, 2.5, 1e4, 1e15])
def test_loglik(alpha):
    assert loglik(SAMPLE, alpha, 3) == pytest.approx(textbook.loglik(SAMPLE, alpha, 3), abs=1e-12)


def test_loglik_at_the_boundary_is_that_of_a_gamma():
    failures, censored = expanded(SAMPLE)
    peer = stats.gamma(2, scale=1 / 3)
    expected = peer.logpdf(failures).sum() + peer.logsf(censored).sum()
    assert loglik(SAMPLE, 0, 3) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("alpha", [0, 0.01, 2.5, 1e3])
def test_a_condensed_sample_keeps_its_likelihood(alpha):
    sample = randomly_censored(2, n=5000)
    assert scaled(sample)[1].shape[1] < 300
    expected = textbook.fast_loglik(sample, max(alpha, 1e-100), 3)
    assert loglik(sample, alpha, 3) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("times", "counts"),
    [
        (1 + np.arange(400) * 1e-15, np.ones(400)),
        (np.geomspace(1e-30, 10, 400), np.ones(400)),
        (np.linspace(0.5, 3, 400), np.where(np.arange(400) % 150, 1, 1e12)),
    ],
    ids=["nearly tied", "no full bin", "huge counts"],
)
def test_condensing_survives_awkward_times(times, counts):
    sample = wexp.Sample(times, counts=counts)
    assert loglik(sample, 2.5, 3) == pytest.approx(textbook.fast_loglik(sample, 2.5, 3), rel=1e-13)


@pytest.mark.parametrize("beta", [1e-5, 0.1, 3, 200])
def test_observed_information(beta):
    def function(lam, beta):
        return textbook.loglik(SAMPLE, beta / lam, lam / UNIT)

    expected = -textbook.derivatives(function, (1.3, beta), 2)
    found = observed_information(beta, 1.3, FAILURES, CENSORED)
    np.testing.assert_allclose(found, expected, rtol=1e-9)


@pytest.mark.parametrize("alpha", [0.1, 2.5, 80])
def test_second_and_third_derivatives_for_lindley(alpha):
    def function(alpha, beta):
        return textbook.loglik(SAMPLE, alpha, beta / alpha / UNIT)

    found = derivatives_in_alpha_beta(alpha, 1.3 * alpha, FAILURES, CENSORED)
    for order, values in zip((2, 3), found, strict=True):
        expected = textbook.derivatives(function, (alpha, 1.3 * alpha), order)
        np.testing.assert_allclose(values, expected, rtol=1e-9)


@pytest.mark.parametrize("c", [1e-3, 1, 8])
@pytest.mark.parametrize("alpha", [1e-3, 2.5, 300])
def test_the_integrals_of_the_e_step(c, alpha):
    beta = 3 * alpha
    a = textbook.beyond(lambda z: z, c, alpha, 3)
    b = textbook.beyond(lambda z: mp.log(-mp.expm1(-beta * z)), c, alpha, 3)
    assert expected_lifetime(c, beta, 3.0) == pytest.approx(float(a), rel=1e-12)
    z, weight = lifetime_rule(float(c), float(beta), 3.0)
    assert weight @ np.log(-np.expm1(-beta * z)) == pytest.approx(float(b), rel=1e-9, abs=1e-14)


def information_beyond(c, beta, lam):
    """The covariance of the score of Z given Z > c, in (lambda, beta)."""

    def score(z, k):
        return 1 / lam - z if k == 0 else z / mp.expm1(beta * z)

    means = [textbook.beyond(lambda z, k=k: score(z, k), c, beta / lam, lam) for k in (0, 1)]

    def covariance(i, j):
        moment = textbook.beyond(lambda z: score(z, i) * score(z, j), c, beta / lam, lam)
        return float(moment - means[i] * means[j])

    return np.array([[covariance(i, j) for j in (0, 1)] for i in (0, 1)])


@pytest.mark.parametrize("beta", [0.05, 7.5, 60])
def test_complete_and_missing_information_are_variances_of_the_score(beta):
    complete, missing = information_beyond(0, beta, 3), information_beyond(0.1, beta, 3)
    np.testing.assert_allclose(complete_information(beta, 3.0), complete, rtol=1e-8)
    np.testing.assert_allclose(missing_information(0.1, beta, 3.0), missing, rtol=1e-7)


def test_the_information_of_the_paper_is_complete_less_missing():
    sample = wexp.Sample.hybrid([0.1, 0.2, 0.35, 0.5, 0.9], n=7, R=3, T=1)
    information = 7 * information_beyond(0, 7.5, 3) - 2 * information_beyond(1, 7.5, 3)
    found = wexp.wald(sample, (2.5, 3), information="paper")
    np.testing.assert_allclose(found.covariance, np.linalg.inv(information), rtol=1e-7)
