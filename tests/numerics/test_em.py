import numpy as np
import pytest
from numerics import cases, textbook
from numerics.cases import SCHEMES
from scipy import optimize

import wexp


@pytest.mark.parametrize("name", ["complete", *SCHEMES])
@pytest.mark.parametrize("start", [None, (0.01, 1.0), (500, 1e-4)])
def test_the_exact_m_step_reaches_the_mle(name, start):
    sample = cases.guinea_pigs(name)
    found, fit = wexp.em(sample, start=start), wexp.mle(sample)
    assert found.converged
    assert (found.alpha, found.lam) == pytest.approx((fit.alpha, fit.lam), rel=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_the_exact_m_step_never_lowers_the_likelihood(seed):
    sample = cases.randomly_censored(seed)
    heights = [wexp.em(sample, start=(40, 0.5), max_iterations=k).loglik for k in range(1, 8)]
    assert (np.diff(heights) > -1e-10).all()


def test_a_printed_step_is_the_peak_of_the_pseudo_likelihood_with_b_held():
    sample, (alpha, lam) = cases.guinea_pigs("scheme2"), (2.2, 0.012)
    failures, censored = cases.expanded(sample)
    lived = failures.sum() + censored.size * float(textbook.beyond(lambda z: z, 250, alpha, lam))

    def score(point):
        alpha, beta = point
        delays = (failures / np.expm1(beta * failures)).sum()
        in_alpha = 72 / (alpha + 1) - 144 / alpha + beta * lived / alpha**2
        return in_alpha, 72 / beta - lived / alpha + delays

    expected = optimize.fsolve(score, (alpha, alpha * lam), xtol=1e-12)
    found = wexp.em(sample, m_step="printed", start=(alpha, lam), max_iterations=1)
    assert (found.alpha, found.beta) == pytest.approx(expected, rel=1e-8)
    assert (found.iterations, found.converged) == (1, False)


@pytest.mark.parametrize("seed", range(12))
def test_a_printed_step_ends_where_plain_iteration_of_h_does(seed):
    lifetimes = wexp.weighted_exponential.rvs(2.5, scale=1 / 3, size=40, random_state=seed)
    sample = wexp.Sample.censor(lifetimes, R=25, T=1)
    failures, censored = cases.expanded(sample)
    lived = failures.sum() + censored.size * float(textbook.beyond(lambda z: z, 1, 1, 3))
    beta = 3.0
    for _ in range(5000):
        lead = beta * lived - 80
        alpha = (lead + np.sqrt(lead**2 + 160 * beta * lived)) / 80
        beta = 40 / (lived / alpha - (failures / np.expm1(beta * failures)).sum())
    found = wexp.em(sample, m_step="printed", start=(1, 3), max_iterations=1)
    # Towards the boundary the iteration only crawls.
    assert alpha < 0.1 if found.boundary else found.alpha == pytest.approx(alpha, rel=1e-3)


@pytest.mark.parametrize(("scheme", "alpha"), [("scheme1", 1.774), ("scheme2", 1.941)])
def test_the_printed_em_settles_short_of_the_mle(scheme, alpha):
    sample = cases.guinea_pigs(scheme)
    found = wexp.em(sample, m_step="printed")
    assert found.converged
    assert found.alpha == pytest.approx(alpha, abs=5e-4)
    assert found.loglik < wexp.mle(sample).loglik - 1e-6


def test_a_start_on_the_boundary_is_refused():
    with pytest.raises(ValueError, match="cannot leave 0"):
        wexp.em(cases.two_peaks(), start=(0, 1))
