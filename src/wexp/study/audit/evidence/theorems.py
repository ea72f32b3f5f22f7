"""A numerical check of each theorem, inside its conditions and outside them.

A row passes if `value` is at most `limit`. The conditionals come from the project's likelihood,
not from the paper's formulas for them.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy import special

from wexp import distribution
from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.estimators.mle import mle
from wexp.estimators.prior import Prior
from wexp.likelihood import loglik
from wexp.paper.section2_likelihood import score
from wexp.paper.section4_1_lindley import derivatives
from wexp.paper.section4_2_gibbs import accept_reject
from wexp.study.audit.evidence.common import FLAT, INFORMATIVE, REVERSED, paper_samples, plain
from wexp.study.audit.published import TRUTH
from wexp.study.audit.thresholds import FALSE_ALARM
from wexp.study.records import write_csv
from wexp.study.streams import stream

Check = tuple[str, str, float, float]

_PRIORS = {"flat": FLAT, "informative": INFORMATIVE, "reversed": REVERSED}
_ALPHAS = np.geomspace(1e-3, 1e7, 4001)
# The WE envelope's alpha. A large one puts mass near 0, where the conditional has it.
_ENVELOPE_SHAPE = 100.0
_PROPOSALS = 200_000
# Tests of 10 units that run until the 5th failure or this time: nearly all Case I, and Case II.
_STOPS = {"Case I": 0.01, "Case II": 0.7}
_TESTS = 5000


def write(*, data: Path, theorems: Path, seed: int) -> None:
    samples = paper_samples(data)
    checks = (
        *_shapes(samples),
        *_rejection(samples["scheme1"], stream(seed, "evidence", "corollary")),
        *_unseen_lifetimes(stream(seed, "evidence", "appendix")),
        *_derivatives(samples["scheme1"]),
    )
    write_csv(theorems, ["check", "case", "value", "limit"], checks)


def _log_posterior(sample: Sample, w: Prior, alpha: Floats | float, beta: Floats | float) -> Floats:
    prior = (w.w4 - 1) * np.log(alpha) - w.w3 * alpha + (w.w2 - 1) * np.log(beta) - w.w1 * beta
    return loglik(sample, alpha, np.divide(beta, alpha)) + prior


def _shapes(samples: dict[str, Sample]) -> Iterator[Check]:
    """Theorems 4.1 and 4.2, also on the least that a test can give: one failure."""
    samples = samples | {"one failure": Sample([50, 50], [1, 0], [1, 9])}
    betas = np.geomspace(1e-4, 1, 200)

    def ends(sample: Sample, prior: Prior, beta: float) -> float:
        heights = _log_posterior(sample, prior, _ALPHAS[::20], beta)
        return float(max(heights[[0, -1]]) - heights.max())

    for (name, sample), label, multiple in product(samples.items(), _PRIORS, (0.1, 1, 10)):
        case, prior = f"{name}, {label}, {multiple:g}", _PRIORS[label]
        slopes = np.diff(_log_posterior(sample, prior, 2 * multiple, betas)) / np.diff(betas)
        yield "rise of the slope in beta", case, round(np.diff(slopes).max(), 6), 0
        yield "ends against the peak in alpha", case, ends(sample, prior, 0.025 * multiple), -1
    for name, sample in samples.items():
        rising = Prior(0, 0, 0, sample.failures + 2)
        yield "the same outside the conditions", name, ends(sample, rising, 0.025), -1


def _rejection(sample: Sample, rng: np.random.Generator) -> Iterator[Check]:
    """The corollary's sampler at the MLE of beta, with its bound taken over alpha below 100."""
    beta = mle(sample).beta
    for label, prior in _PRIORS.items():
        # A bound needs a rate below w3. With w3 = 0 none will do, so take a plausible one.
        rate = min(prior.w3 / 2 or math.inf, 0.5)
        heights = _log_posterior(sample, prior, _ALPHAS, beta)
        ratios = heights - distribution.logpdf(_ALPHAS, _ENVELOPE_SHAPE, rate)
        bound = ratios[_ALPHAS < 100].max()
        yield "excess over the envelope", label, ratios.max() - bound, 0

        log_chance = partial(np.interp, xp=_ALPHAS, fp=ratios - bound)
        kept = accept_reject(log_chance, (_ENVELOPE_SHAPE, rate), _PROPOSALS, rng)
        mass = np.exp(heights - heights.max()) * _ALPHAS
        cdf = (mass.cumsum() - mass / 2) / mass.sum()
        yield "distance of the draws", label, *_from_uniform(np.interp(kept, _ALPHAS, cdf))
        yield "share accepted", label, kept.size / _PROPOSALS, 1


def _unseen_lifetimes(rng: np.random.Generator) -> Iterator[Check]:
    """If Z has the density f(z) / S(t), then S(Z) / S(t) is uniform."""
    truth = TRUTH["alpha"], TRUTH["lambda"]
    for case, T in _STOPS.items():
        lifetimes = np.sort(distribution.draw(*truth, (_TESTS, 10), rng=rng))
        stop = np.maximum(lifetimes[:, 4:5], T)
        unseen = lifetimes > stop
        last_failure = np.where(unseen, 0, lifetimes).max(1, keepdims=True)
        for check, time in (("beyond c", stop), ("beyond the last failure", last_failure)):
            shares = distribution.sf(lifetimes, *truth) / distribution.sf(time, *truth)
            yield check, case, *_from_uniform(shares[unseen])


def _from_uniform(values: Floats) -> tuple[float, float]:
    """The Kolmogorov-Smirnov distance, and the most that chance allows."""
    ordered, steps = np.sort(values), np.linspace(0, 1, values.size + 1)
    distance = max((steps[1:] - ordered).max(), (ordered - steps[:-1]).max())
    return float(distance), special.kolmogi(FALSE_ALARM) / math.sqrt(values.size)


def _derivatives(sample: Sample) -> Iterator[Check]:
    """Each printed derivative against central differences of the likelihood, off its peak."""
    point = np.array([1.0, 0.02])

    def differenced(at: Floats, along: str) -> float:
        if not along:
            return float(loglik(sample, at[0], at[1] / at[0]))
        step = 2e-3 * point * (np.array(["a", "b"]) == along[0])
        above, below = (differenced(at + sign * step, along[1:]) for sign in (1, -1))
        return (above - below) / (2 * step.sum())

    at = point[0], point[1], *plain(sample)
    for name, value in (dict(zip("ab", score(*at), strict=True)) | derivatives(*at)).items():
        yield "relative error", name, round(abs(value / differenced(point, name) - 1), 4), 1e-3
