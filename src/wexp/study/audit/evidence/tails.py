"""What follows from a likelihood that does not vanish at either end of alpha."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from wexp import distribution
from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.estimators.em import em
from wexp.estimators.mle import mle
from wexp.likelihood import loglik
from wexp.study.audit.evidence.common import paper_samples, plain
from wexp.study.records import write_csv

_DECADES = (1, 3, 6, 9, 12)
_PER_DECADE = 40


def write(*, data: Path, truncated: Path, envelope: Path, early_failure: Path) -> None:
    sample = paper_samples(data)["scheme1"]
    header = ["limit", "mass", "mean", "mean_widening_down", "mean_widening_up"]
    write_csv(truncated, header, _truncated(sample))
    write_csv(envelope, ["alpha", "log10_ratio"], _envelope(sample))
    write_csv(early_failure, ["first_failure", "alpha", "em"], _early_failure(sample))


def _truncated(sample: Sample) -> Iterator[tuple[float, ...]]:
    """The w = 0 posterior, flat in ln alpha and ln lambda, cut to 1/limit < alpha < limit.

    The last two means widen one end only, and keep the other at the first limit.
    """
    fit, reach = mle(sample), _DECADES[-1] * _PER_DECADE
    decade = (np.arange(-reach, reach) + 0.5) / _PER_DECADE
    alpha, lam = 10**decade, fit.lam * np.exp(np.linspace(-1.5, 1.5, 61))
    mass = np.exp(loglik(sample, alpha[:, None], lam) - fit.loglik).sum(1)

    def mean(low: int, high: int) -> float:
        return float(np.average(alpha, weights=mass * ((-low < decade) & (decade < high))))

    first = _DECADES[0]
    for k in _DECADES:
        grown = mass[abs(decade) < k].sum() / mass[abs(decade) < first].sum()
        yield 10.0**k, grown, mean(k, k), mean(k, first), mean(first, k)


def _envelope(sample: Sample) -> Iterator[tuple[float, float]]:
    """The w = 0 conditional of alpha over a WE density with its mean at the MLE of alpha."""
    fit = mle(sample)
    rate = float(distribution.mean(1.0, 1.0)) / fit.alpha

    def log_ratio(alpha: float) -> Floats:
        conditional = loglik(sample, alpha, fit.beta / alpha) - math.log(alpha)
        return conditional - distribution.logpdf(alpha, 1.0, rate)

    for alpha in (1000.0, 10_000.0):
        yield alpha, float(log_ratio(alpha) - log_ratio(fit.alpha)) / math.log(10)


def _early_failure(sample: Sample) -> Iterator[tuple[float, float, float]]:
    """The global MLE of alpha, and the printed EM's, as the first failure moves towards 0."""
    x, _, c = plain(sample)
    times = np.append(x, [c] * sample.censored)
    for first in (1e-6, 1e-7, 1e-8):
        times[0] = first
        moved = Sample(times, np.arange(sample.n) < sample.failures)
        yield first, mle(moved).alpha, em(moved, m_step="printed").alpha
