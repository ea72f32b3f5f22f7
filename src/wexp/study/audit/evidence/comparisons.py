"""Each quantity of the paper twice: first from `wexp.paper`, then from the fast code.

A function of `METHODS` yields the quantity, its unit and tolerance, and the two values.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

import wexp
from wexp import distribution, missing
from wexp._checks import PARAMETERS, Floats
from wexp.estimators import information
from wexp.estimators.estimate import matching_mean
from wexp.likelihood import loglik
from wexp.paper import appendix_a
from wexp.paper import section1_model as s1
from wexp.paper import section2_1_em as s21
from wexp.paper import section2_likelihood as s2
from wexp.paper import section3_information as s3
from wexp.paper import section4_1_lindley as s41
from wexp.paper import section4_2_gibbs as s42
from wexp.paper import section4_posterior as s4
from wexp.study.audit.evidence.common import plain
from wexp.study.audit.paper_way.em_bootstrap import printed_em, refits

Lines = Iterator[tuple[str, tuple[str, float], Any, Any]]

# Closed forms differ by rounding; iterations and grids also by where they stop.
FORMULA, NUMERICAL, NEAR_ZERO = ("relative", 1e-6), ("relative", 1e-4), ("absolute", 1e-5)
# Wide enough that chance exceeds neither, over all the samples of a run.
DRAWS, AVERAGE = ("pooled standard errors", 5.0), ("standard errors", 6.0)
# Iterating h can crawl for ever towards alpha = 0.
MOST_PASSES = 8000


class Trial:
    """One set of lifetimes, which each side censors for itself."""

    def __init__(self, name: str, lifetimes: Floats, R: int, T: float, seed: int) -> None:
        self.name, self.seed, self.rng = name, seed, np.random.default_rng([seed, 1])
        self.lifetimes, self.R, self.T = lifetimes, R, T
        self.sample = wexp.Sample.censor(lifetimes, R=R, T=T)
        self.fit, self.start = wexp.mle(self.sample), matching_mean(self.sample, 1.0)
        # A proper prior in which all four weights act, whatever the unit of time.
        self.w = (0.3 / self.start[1], 2.0, 1.5, 4.0)
        # Near either end of alpha, the printed second derivatives lose their digits.
        self.regular = 0.1 < self.fit.alpha < 100

    @cached_property
    def data(self) -> tuple[Floats, int, float]:
        return s1.censor(self.lifetimes, self.R, self.T)

    @cached_property
    def means(self) -> Floats:
        return np.array(s4.bayes_estimates(*self.data, self.w))


def model(t: Trial) -> Lines:
    (x, n, c), (seen, _, end) = t.data, plain(t.sample)
    a, lam = matching_mean(t.sample, 0.4)
    b, stop = a * lam, c if len(x) < n else x[-1]
    yield "failures and stopping time", FORMULA, [*x, stop], [*seen, end]
    pdf, cdf = distribution.pdf(x, a, lam), distribution.cdf(x, a, lam)
    yield "density", FORMULA, [s1.density(x, a, lam), s2.f(x, a, b)], [pdf, pdf]
    yield "distribution function", NEAR_ZERO, s2.F(x, a, b), cdf
    yield "generator", DRAWS, s1.draw(a, lam, 999, t.rng), distribution.draw(a, lam, 999, rng=t.rng)
    yield "log-likelihood", NEAR_ZERO, s2.log_likelihood(a, b, x, n, c), loglik(t.sample, a, lam)
    # In this unit of time the product neither overflows nor underflows.
    product = s2.likelihood(a, a, lam * x, n, lam * c) / np.prod(n - np.arange(len(x), dtype=float))
    yield "likelihood", FORMULA, product, np.exp(loglik(t.sample, a, lam) - len(x) * np.log(lam))


def mle(t: Trial) -> Lines:
    a = max(t.fit.alpha, 1e-8)
    b = a * t.fit.lam
    yield "log-likelihood at the MLE", NEAR_ZERO, s2.log_likelihood(a, b, *t.data), t.fit.loglik
    if not t.fit.boundary:
        yield "score at the MLE", NEAR_ZERO, np.multiply(s2.score(a, b, *t.data), [a, b]), [0, 0]
    alphas = np.geomspace(0.01, 100, 30)[:, None]
    heights = s2.log_likelihood(alphas, alphas * t.start[1] * np.geomspace(0.3, 3, 200), *t.data)
    yield "highest log-likelihood", NEAR_ZERO, max(heights.max(), t.fit.loglik), t.fit.loglik


def em(t: Trial) -> Lines:
    (x, n, _), (a, lam) = t.data, matching_mean(t.sample, 0.4)
    b, c, logpdf = a * lam, x.mean(), partial(distribution.logpdf, alpha=a, lam=lam)
    z, weights = missing.lifetime_rule(c, b, lam)
    unseen = np.exp(logpdf(z) - distribution.logsf(c, a, lam))
    yield "density of an unseen lifetime", FORMULA, appendix_a.unseen_density(z, a, b, x, c), unseen
    yield "A(c)", FORMULA, appendix_a.A(c, a, b), missing.expected_lifetime(c, b, lam)
    both = appendix_a.B(c, a, b), appendix_a.B_hypergeometric(c, a, b)
    yield "B(c)", FORMULA, both, [weights @ np.log(-np.expm1(-b * z))] * 2
    whole = s21.complete_log_likelihood(a, b, x, z)
    yield "complete log-likelihood", NEAR_ZERO, whole, logpdf(x).sum() + logpdf(z).sum()
    expected = logpdf(x).sum() + (n - len(x)) * weights @ logpdf(z)
    yield "expected complete log-likelihood", NEAR_ZERO, s21.g(a, b, x, n, c, (a, b)), expected

    fit = wexp.em(t.sample, m_step="printed", start=t.start)
    end = s21.em(*t.data, t.start, most_passes=MOST_PASSES)
    if end.passes < MOST_PASSES:
        yield "estimates", NUMERICAL, end[:3], [fit[name] for name in PARAMETERS]
    if fit.boundary:
        yield "λ where α ends at 0", NUMERICAL, s21.lambda_at_zero(*t.data), fit.lam
    elif fit.converged:
        total = x.sum() + (n - len(x)) * appendix_a.A(t.data[2], fit.alpha, fit.beta)
        stepped = s21.alpha_hat(fit.beta, n, total), s21.h(fit.beta, x, n, total)
        yield "fixed point of the M-step", FORMULA, stepped, [fit.alpha, fit.beta]


def wald(t: Trial) -> Lines:
    a, lam = (t.fit.alpha, t.fit.lam) if t.regular else matching_mean(t.sample, 2.5)
    b, c = a * lam, t.data[0].mean()
    whole, lost = s3.complete_information(b, lam), s3.missing_information(c, b, lam)
    yield "complete information", FORMULA, whole, information.complete_information(b, lam)
    share = information.missing_information(c, b, lam) / whole
    yield "missing information, as a share of the complete", NEAR_ZERO, lost / whole, share
    fast = wexp.wald(t.sample, (a, lam), information="paper")
    ends = [fast.interval(name) for name in ("lambda", "beta")]
    yield "intervals", FORMULA, s3.wald(b, lam, *t.data), ends


def bootstrap(t: Trial) -> Lines:
    """Iterating h on each resample would take minutes, so both sides fit by the fast code."""

    def slow(estimate: Callable[[wexp.Sample], float]) -> Floats:
        def of_arrays(x: Floats, n: int, c: float) -> float:
            return estimate(wexp.Sample([*x, *[c] * (n - len(x))], np.arange(n) < len(x)))

        return s3.bootstrap(*t.data, of_arrays, 50, t.rng)

    fast, by_em = wexp.bootstrap(t.sample, resamples=50, rng=t.rng), refits(t.sample, t.rng, 50, {})
    yield "resampled MLE of α", DRAWS, slow(lambda x: wexp.mle(x).alpha), fast.alpha
    yield "resampled MLE of λ", DRAWS, slow(lambda x: wexp.mle(x).lam), fast.lam
    by_em += [np.nan] * (50 - len(by_em))
    yield "resampled α by EM", DRAWS, slow(lambda x: printed_em(x).alpha), by_em
    yield "percentile interval", FORMULA, s3.percentile_interval(fast.alpha), fast.percentiles()


def lindley(t: Trial) -> Lines:
    for w in (t.w, (0, 0, 0, 0)) if t.regular else ():
        slow, fast = s41.lindley(t.fit.alpha, t.fit.beta, *t.data, w), wexp.lindley(t.sample, w)
        yield "estimates", FORMULA, slow, [fast[name] for name in PARAMETERS]


def posterior(t: Trial) -> Lines:
    yield "means", NUMERICAL, t.means, [*map(wexp.posterior(t.sample, t.w).mean, PARAMETERS)]


def gibbs(t: Trial) -> Lines:
    (w1, w2, w3, w4), data, (a, lam) = t.w, t.data, t.start

    def joint(a: Any, b: Any) -> Floats:
        log_prior = (w2 - 1) * np.log(b) - w1 * b + (w4 - 1) * np.log(a) - w3 * a
        return loglik(t.sample, a, b / a) + log_prior

    near = np.array([0.999, 1, 1.001])
    slow = s42.log_beta_given_alpha(lam * near, a, *data, t.w)
    yield "conditional of β", FORMULA, np.diff(slow), np.diff(joint(a, lam * near))
    bend = np.diff(joint(a, lam * near), 2)[0] / (0.001 * lam) ** 2
    slow = s42.curvature(lam, a, *data, t.w)
    yield "second derivative of the conditional of β", NUMERICAL, slow, bend
    slow = s42.log_alpha_given_beta(a * near, lam, *data, t.w)
    yield "conditional of α", FORMULA, np.diff(slow), np.diff(joint(a * near, lam))

    # A slow sweep from a state of the fast chain has the same law as that chain's next state,
    # however slowly the chain mixes.
    chain = wexp.gibbs(t.sample, t.w, draws=20_000, burn_in=0, rng=t.seed)
    at = np.arange(1, 61) * 300
    before = chain.alpha[at - 1]
    alpha, beta = np.hstack([s42.gibbs(*data, t.w, (old, lam), 1, t.rng) for old in before])
    yield "step of α in a sweep", DRAWS, alpha / before, chain.alpha[at] / before
    yield "β given α", DRAWS, beta / before, chain.beta[at] / before
    yield "λ after a sweep", DRAWS, beta / alpha, chain.lam[at]
    batches = np.reshape([chain.alpha, chain.beta, chain.lam], (3, 40, -1)).mean(2)
    errors = batches.std(1, ddof=1) / 40**0.5
    yield "means of a long chain", AVERAGE, t.means / errors, batches.mean(1) / errors

    kept, draws = wexp.gibbs(t.sample, t.w, draws=900, burn_in=100, rng=t.seed), chain.alpha[:1000]
    summary = s42.bayes_estimate(draws, 100), *s42.hpd(draws, 100)
    yield "mean and HPD interval", FORMULA, summary, [kept.mean("alpha"), *kept.hpd("alpha")]


METHODS = (model, mle, em, wald, bootstrap, lindley, posterior, gibbs)
