import numpy as np
import pytest
from reference import cases, textbook
from reference.cases import SCHEMES
from scipy import optimize

import wexp
from wexp.distribution import draw
from wexp.estimators.em import _nearest_peak_above
from wexp.estimators.mle import local_maxima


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


def test_exact_em_settles_when_few_of_many_staggered_units_fail():
    rng = np.random.default_rng(2)
    lifetimes, ends = draw(2.5, 3, 2000, rng=rng), rng.uniform(0, 0.04, 2000)
    sample = wexp.Sample(np.minimum(lifetimes, ends), lifetimes <= ends)
    found, fit = wexp.em(sample, max_iterations=400), wexp.mle(sample)
    assert found.converged
    assert (found.alpha, found.lam) == pytest.approx((fit.alpha, fit.lam), rel=1e-6)


def test_a_crawling_em_moves_to_the_nearest_peak_and_never_downhill():
    sample = cases.two_peaks()
    (lower, higher), unit = local_maxima(sample), sample.total_time / sample.failures
    for alpha, lam, peak in ((2, 3, lower), (900, 2, higher), (60, 2.32, higher)):
        found = _nearest_peak_above(sample, alpha * lam * unit, lam * unit)
        assert found == pytest.approx((peak.beta * unit, peak.lam * unit))


def test_the_tolerance_decides_when_em_stops_and_its_loglik_is_that_of_its_point():
    sample = cases.randomly_censored(1)
    rough = wexp.em(sample, tolerance=1e-3)
    before, earlier = (wexp.em(sample, max_iterations=rough.iterations - k) for k in (1, 2))

    def change(old, new):
        return max(abs(new.lam / old.lam - 1), abs((new.lam + new.beta) / (old.lam + old.beta) - 1))

    assert change(before, rough) <= 1e-3 < change(earlier, before)
    assert rough.loglik == pytest.approx(textbook.fast_loglik(sample, rough.alpha, rough.lam))


@pytest.mark.parametrize("m_step", ["exact", "printed"])
def test_em_reaches_the_boundary(m_step):
    found = wexp.em(cases.at_the_boundary(), m_step=m_step)
    assert (found.boundary, found.alpha) == (True, 0)
    assert found.lam == pytest.approx(wexp.mle(cases.at_the_boundary()).lam, rel=1e-7)
