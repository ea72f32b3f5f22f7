"""Hybrid tests and their likelihood in the plainest form, sharing no code with the package."""

import numpy as np


def sf(x, alpha, lam):
    return ((alpha + 1) * np.exp(-lam * x) - np.exp(-(alpha + 1) * lam * x)) / alpha


def pdf(x, alpha, lam):
    return (alpha + 1) / alpha * lam * np.exp(-lam * x) * -np.expm1(-alpha * lam * x)


def run_tests(tests, alpha, lam, n, R, T, kind, seed=1):
    """Each test's sorted lifetimes, and when it stops."""
    rng = np.random.default_rng(seed)
    stages = [rng.exponential(1 / rate, (tests, n)) for rate in (lam, lam * (1 + alpha))]
    lives = np.sort(sum(stages))
    return lives, (np.maximum if kind == "II" else np.minimum)(lives[:, R - 1], T)


def profile(lives, stop, alphas):
    """The best log-likelihood and lambda at each alpha, from a grid and a parabola."""
    seen = lives[lives <= stop]
    running, alphas = lives.size - seen.size, np.reshape(alphas, (-1, 1))
    rates = seen.size / (seen.sum() + running * stop) * np.exp(np.arange(-0.2, 2.5, 0.1))
    heights = np.log(pdf(seen[:, None, None], alphas, rates)).sum(0)
    heights += running * np.log(sf(stop, alphas, rates)) if running else 0
    best = heights.argmax(1)
    left, middle, right = (heights[np.arange(alphas.size), best + k] for k in (-1, 0, 1))
    shift = (left - right) / (2 * (left - 2 * middle + right))
    return middle + (right - left) * shift / 4, rates[best] * np.exp(0.1 * shift)


def likelihood_ratio(lives, stop, alpha):
    heights = profile(lives, stop, [alpha, 1e-4, *np.geomspace(0.3, 3e4, 24)])[0]
    return 2 * (heights.max() - heights[0])
