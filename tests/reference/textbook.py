"""The model in its plainest form, which shares no code with the package."""

import mpmath as mp
import numpy as np
from reference.cases import expanded

mp.mp.dps = 40


def pdf(x, alpha, lam):
    return (alpha + 1) / alpha * lam * mp.exp(-lam * x) * -mp.expm1(-alpha * lam * x)


def sf(x, alpha, lam):
    return mp.exp(-lam * x) * (alpha - mp.expm1(-alpha * lam * x)) / alpha


def loglik(sample, alpha, lam):
    alpha, lam = mp.mpf(alpha), mp.mpf(lam)
    failures, censored = expanded(sample)
    return mp.fsum(mp.log(pdf(x, alpha, lam)) for x in failures.tolist()) + mp.fsum(
        mp.log(sf(c, alpha, lam)) for c in censored.tolist()
    )


def fast_loglik(sample, alpha, lam):
    """The same in doubles, over arrays of alpha > 0 and lambda."""
    beta, value = alpha * lam, sample.failures * np.log((1 + 1 / alpha) * lam)
    for x, units in zip(sample.failure_times, sample.failure_counts, strict=True):
        value = value + units * (np.log(-np.expm1(-beta * x)) - lam * x)
    for c, units in zip(sample.censoring_times, sample.censoring_counts, strict=True):
        value = value + units * (np.log1p(-np.expm1(-beta * c) / alpha) - lam * c)
    return value


def log_posterior(sample, prior, alpha, lam):
    """The unnormalised log density in (ln alpha, ln lambda)."""
    beta = alpha * lam
    in_prior = prior.w2 * np.log(beta) - prior.w1 * beta + prior.w4 * np.log(alpha)
    return fast_loglik(sample, alpha, lam) + in_prior - prior.w3 * alpha


def beyond(function, c, alpha, lam):
    """E[function(Z) | Z > c]."""
    c, alpha, lam = mp.mpf(c), mp.mpf(alpha), mp.mpf(lam)
    knots = sorted({c, c + 1 / (lam * (1 + alpha)), c + 1 / lam, c + 10 / lam, mp.inf})
    with mp.workdps(20):
        return mp.quad(lambda z: function(z) * pdf(z, alpha, lam) / sf(c, alpha, lam), knots)


def derivatives(function, point, order):
    """Every partial derivative of that order of a function of two arguments."""
    found = [float(mp.diff(function, point, (order - k, k))) for k in range(order + 1)]
    return np.array(found)[np.indices((2,) * order).sum(0)]
