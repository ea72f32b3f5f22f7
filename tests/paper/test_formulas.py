"""Each formula of `wexp.paper` against a derivation from the density alone."""

import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from project_copy import ROOT
from reference import from_density as derived
from reference.from_density import CASES, LIFETIMES, POINTS, W, alpha, beta, lam, t
from scipy import integrate, optimize, stats

from wexp.paper import appendix_a
from wexp.paper import section1_model as model
from wexp.paper import section2_1_em as em
from wexp.paper import section2_likelihood as likelihood
from wexp.paper import section3_information as information
from wexp.paper import section4_1_lindley as lindley
from wexp.paper import section4_2_gibbs as gibbs
from wexp.paper import section4_posterior as posterior

each_case = pytest.mark.parametrize("data", CASES.values(), ids=CASES)
each_point = pytest.mark.parametrize(("a", "b"), POINTS)
ALPHAS, BETAS = np.geomspace(0.01, 30, 9), np.geomspace(0.05, 40, 9)


def close(expected, rel=1e-8):
    return pytest.approx(expected, rel=rel, abs=0)


def test_the_package_imports_neither_numba_nor_the_rest_of_wexp():
    code = """import importlib, pkgutil, sys, wexp.paper
for x in pkgutil.iter_modules(wexp.paper.__path__, "wexp.paper."): importlib.import_module(x.name)
print(*sys.modules)"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "wexp.paper.section4_2_gibbs" in loaded
    assert [x for x in loaded if x.startswith(("numba", "wexp.")) and "wexp.paper" not in x] == []


def test_the_package_names_no_library_but_numpy_and_scipy():
    source = "".join(path.read_text() for path in Path(model.__file__).parent.glob("*.py"))
    named = re.findall(r"^ *(?:from|import) (wexp\.\w+|\w+)\S*(?: import | as |$)", source, re.M)
    assert set(named) - sys.stdlib_module_names == {"numpy", "scipy", "wexp.paper"}


@each_point
def test_density(a, b):
    assert derived.sf(0, a, b) == close(1)
    assert model.density(LIFETIMES, a, b / a) == close(derived.pdf(LIFETIMES, a, b))
    assert likelihood.f(LIFETIMES, a, b) == close(derived.pdf(LIFETIMES, a, b))
    assert likelihood.F(LIFETIMES, a, b) == close(1 - derived.sf(LIFETIMES, a, b))


@each_point
def test_generator(a, b):
    drawn = model.draw(a, b / a, 20_000, np.random.default_rng(1))
    assert stats.kstest(derived.sf(drawn, a, b), "uniform").pvalue > 0.001


@pytest.mark.parametrize(("T", "case"), [(0.1, "I"), (0.7, "II"), (2, "III")])
def test_three_cases(T, case):
    np.testing.assert_equal(model.censor(LIFETIMES[::-1], 4, T), CASES[case])


@each_case
@each_point
def test_likelihood(a, b, data):
    expected, orders = (
        derived.loglik(a, b, *data),
        math.factorial(8) / math.factorial(8 - data[0].size),
    )
    assert likelihood.log_likelihood(a, b, *data) == close(expected)
    assert likelihood.likelihood(a, b, *data) == close(orders * math.exp(expected))


@each_case
def test_score(data):
    expected = [derived.derivative(along, 2.5, 7.5, *data) for along in "ab"]
    assert likelihood.score(2.5, 7.5, *data) == close(expected)


@each_point
def test_unseen_density(a, b):
    for case in ("I", "II"):
        x, _, c = CASES[case]
        z = LIFETIMES[len(x) :]
        expected = close(derived.pdf(z, a, b) / integrate.quad(derived.pdf, c, np.inf, (a, b))[0])
        assert appendix_a.unseen_density(z, a, b, x, c) == expected
        assert (appendix_a.unseen_density(z, a, b, x, c, printed=True) == expected) == (case == "I")


@each_point
def test_A(a, b):
    expected = derived.beyond(lambda z: z, 0.2, a, b)
    assert appendix_a.A(0.2, a, b) == close(expected)
    assert appendix_a.A(0.2, a, b, printed=True) != close(expected, 0.01)


@pytest.mark.parametrize(
    ("form", "a", "b"),
    [(appendix_a.B, *x) for x in POINTS] + [(appendix_a.B_hypergeometric, *POINTS[0])],
)
def test_B(form, a, b):
    expected = derived.beyond(lambda z: np.log1p(-np.exp(-b * z)), 0.2, a, b)
    assert [form(0.2, a, b), form(0.2, a, b, printed=True)] == close([expected, -expected], 1e-6)


@each_point
def test_complete_log_likelihood(a, b):
    x, z, expected = LIFETIMES[:2], LIFETIMES[2:], np.log(derived.pdf(LIFETIMES, a, b)).sum()
    assert em.complete_log_likelihood(a, b, x, z) == close(expected, 1e-12)
    assert em.complete_log_likelihood(a, b, x, z, printed=True) != close(expected, 1e-12)


@each_point
def test_g(a, b):
    """It is the expected complete log-likelihood, but for the old beta inside B."""
    (x, n, c), old = CASES["II"], (1.5, 4.0)
    unseen = derived.beyond(lambda z: np.log(derived.pdf(z, a, b)), c, *old)
    held = derived.beyond(lambda z: np.log(np.expm1(-old[1] * z) / np.expm1(-b * z)), c, *old)
    expected = np.log(derived.pdf(x, a, b)).sum() + (n - len(x)) * (unseen + held)
    assert em.g(a, b, x, n, c, old) == close(expected)


def test_m_step():
    """alpha-hat maximises g at each beta, and h(beta) = beta where g is then level in beta."""
    (x, n, c), old = (np.append(LIFETIMES, [0.1, 0.15, 0.3, 2.5]), 13, 3.0), (10.0, 20.0)
    total = x.sum() + (n - len(x)) * derived.beyond(lambda z: z, c, *old)
    peak = optimize.minimize(
        lambda p: -em.g(*np.exp(p), x, n, c, old), np.log(old), method="Nelder-Mead", tol=1e-8
    )
    a, b = np.exp(peak.x)
    assert [em.alpha_hat(b, n, total), em.h(b, x, n, total)] == close([a, b], 1e-6)
    assert em.h(b / 2, x, n, total) > b / 2


def test_em_reaches_the_mle_only_without_censoring():
    days = np.loadtxt(ROOT / "data/guinea_pigs.txt")
    for T, reaches in ((400, True), (250, False)):
        data = model.censor(days, 60, T)
        end = em.em(*data, (1, 0.02))
        assert (abs(derived.derivative("b", end.alpha, end.beta, *data)) < 1e-3) == reaches


def test_lambda_at_zero():
    """It maximises the likelihood at a vanishing alpha."""
    peak = optimize.minimize_scalar(
        lambda rate: -derived.loglik(1e-5, 1e-5 * rate, *CASES["I"]), bounds=(1, 20)
    )
    assert em.lambda_at_zero(*CASES["I"]) == close(peak.x, 1e-3)


def minus_hessian(log_density, c, a, b):
    """In (lambda, beta), averaged over Z > c."""
    matrix = -sp.hessian(log_density.subs(alpha, beta / lam), (lam, beta))
    at = sp.lambdify((t, lam, beta), matrix, cse=True)
    return derived.beyond(lambda z: at(z, b / a, b), c, a, b)


@each_point
def test_information(a, b):
    x, n, c = CASES["I"]
    whole = n * minus_hessian(sp.log(derived.DENSITY), 0, a, b)
    lost = minus_hessian(sp.log(derived.DENSITY) - sp.log(derived.SURVIVAL.subs(t, c)), c, a, b)
    assert information.complete_information(b, b / a, n) == close(whole, 1e-6)
    assert information.missing_information(c, b, b / a) == close(lost, 1e-6)
    printed = information.missing_information(c, b, b / a, printed=True)
    assert np.isclose(printed, lost, rtol=1e-4, atol=0).tolist() == [[True, True], [True, False]]

    errors = np.diag(np.linalg.inv(whole - (n - len(x)) * lost)) ** 0.5
    ends = np.transpose(stats.norm.interval(0.9, [b / a, b], errors)).clip(0)
    assert information.standard_errors(b, b / a, x, n, c) == close(errors, 1e-5)
    assert information.wald(b, b / a, x, n, c, 0.9) == close(ends, 1e-4)


def test_bootstrap():
    """A resample's failures are binomial in number, and its time on test has the sample's mean."""
    x, n, c = CASES["I"]
    rng = np.random.default_rng(2)
    counts = information.bootstrap(x, n, c, lambda x, n, c: len(x), 5000, rng)
    assert np.isnan(counts).mean() == pytest.approx(0.5**8, abs=0.003)
    assert [np.nanmean(counts), np.nanvar(counts)] == close([4, 2], 0.06)
    assert tuple(information.percentile_interval(counts, 0.8)) == stats.binom.interval(0.8, n, 0.5)
    sums = information.bootstrap(x, n, c, lambda x, n, c: x.sum(), 5000, rng)
    assert np.nanmean(sums) == close(x.sum(), 0.02)


@each_case
def test_posterior(data):
    gap = posterior.log_posterior(ALPHAS, BETAS, *data, W) - derived.log_posterior(
        ALPHAS, BETAS, *data
    )
    assert gap == pytest.approx(0, abs=1e-8)


def on_a_grid(data):
    """The posterior's mass at each alpha (rows) and beta (columns), evenly spaced in logarithms."""
    a, b = np.geomspace(1e-3, 60, 400)[:, None], np.geomspace(1e-3, 200, 400)
    with np.errstate(all="ignore"):
        mass = np.nan_to_num(np.exp(derived.log_posterior(a, b, *data)) * a * b)
    return a, b, mass / mass.sum()


@each_case
def test_bayes_estimates(data):
    a, b, mass = on_a_grid(data)
    expected = [(mass * u).sum() for u in (a, b, b / a)]
    assert posterior.bayes_estimates(*data, W) == close(expected, 1e-6)
    assert posterior.bayes_estimates(*data, W, printed=True)[2] == close(1)
    with pytest.raises(ValueError, match="k is infinite"):
        posterior.bayes_estimates(*data, (0, 0, 0, 0))


def test_derivatives():
    for along, value in lindley.derivatives(1.3, 2.9, *CASES["II"]).items():
        assert value == close(derived.derivative(along, 1.3, 2.9, *CASES["II"])), along


def test_lindley():
    """Against the expansion in index form: u + (u_ij/2 + u_i rho_j + l_jkl s_kl u_i/2) s_ij."""
    at, data = {alpha: 1.3, beta: 2.9}, CASES["II"]
    by_order = [
        [derived.derivative("a" * (order - k) + "b" * k, 1.3, 2.9, *data) for k in range(order + 1)]
        for order in (2, 3)
    ]
    second, third = (np.array(x)[np.indices((2,) * (len(x) - 1)).sum(0)] for x in by_order)
    s = np.linalg.inv(-second)

    def gradient(expression):
        return sp.derive_by_array(expression, (alpha, beta))

    def value(expression):
        return np.array(expression.subs(at).tolist(), float)

    prior = beta ** (W[1] - 1) * alpha ** (W[3] - 1) * sp.exp(-W[0] * beta - W[2] * alpha)
    pull = value(gradient(sp.log(prior))) + np.einsum("jkl,kl", third, s) / 2
    expected = [
        float(u.subs(at))
        + (value(gradient(gradient(u))) * s).sum() / 2
        + value(gradient(u)) @ s @ pull
        for u in (alpha, beta, beta / alpha)
    ]
    assert lindley.lindley(1.3, 2.9, *data, W) == close(expected)


@each_case
def test_conditionals(data):
    """Each differs from the joint posterior by a constant."""
    in_beta = derived.log_posterior(2.5, BETAS, *data)
    assert np.ptp(gibbs.log_beta_given_alpha(BETAS, 2.5, *data, W) - in_beta) < 1e-8
    assert np.ptp(gibbs.log_beta_given_alpha(BETAS, 2.5, *data, W, printed=True) - in_beta) > 1
    in_alpha = derived.log_posterior(ALPHAS, 1.1, *data)
    assert np.ptp(gibbs.log_alpha_given_beta(ALPHAS, 1.1, *data, W) - in_alpha) < 1e-8


@each_case
def test_curvature(data):
    expected = derived.derivative("bb", 1.3, 2.9, *data) - (W[1] - 1) / 2.9**2
    assert gibbs.curvature(2.9, 1.3, *data, W) == close(expected)


@pytest.mark.parametrize("w", [W, (0, 0, 0, 0)])
def test_draws_from_the_conditionals(w):
    data, rng, grid = CASES["II"], np.random.default_rng(3), np.geomspace(0.05, 300, 4000)
    for draw, given, heights in (
        (gibbs.draw_beta, 2.5, derived.log_posterior(2.5, grid, *data, w)),
        (gibbs.draw_alpha, 7.5, derived.log_posterior(grid, 7.5, *data, w)),
    ):
        cdf = integrate.cumulative_trapezoid(np.exp(heights), grid, initial=0)
        drawn = [draw(given, *data, w, rng) for _ in range(1500)]
        assert stats.kstest(np.interp(drawn, grid, cdf / cdf[-1]), "uniform").pvalue > 0.001


def test_gibbs_steps():
    """Step 2 as printed keeps the means of alpha and beta, and loses their correlation."""
    a, b, mass = on_a_grid(CASES["II"])
    for printed in (False, True):
        rng = np.random.default_rng(4)
        alphas, betas = gibbs.gibbs(*CASES["II"], W, (2, 2), 2500, rng, printed=printed)
        *both, ratio = (gibbs.bayes_estimate(u, 100) for u in (alphas, betas, betas / alphas))
        assert both == close([(mass * a).sum(), (mass * b).sum()], 0.15)
        assert (ratio == close((mass * b / a).sum(), 0.05)) != printed


def test_hpd():
    draws = np.array([70, 90, 9, 0, 5, 5.5, 6, 20, 4, 7.5])
    assert gibbs.hpd(draws, 2, 0.5) == (4, 7.5)
    assert gibbs.hpd(draws, 2, 0.5, printed=True) == (70, 90)
    assert gibbs.bayes_estimate(draws, 2) == 57 / 8
    even = stats.expon.ppf((np.arange(10_000) + 0.5) / 10_000)
    assert gibbs.hpd(even, 0) == pytest.approx((0, math.log(20)), abs=0.002)
