"""Where the printed EM and the exact EM end, from many starts, and why the printed one errs."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any, Literal

import numpy as np

from wexp.censoring import Sample
from wexp.estimators.em import em
from wexp.estimators.estimate import matching_mean
from wexp.estimators.mle import mle
from wexp.paper import appendix_a, section2_1_em
from wexp.study.audit.evidence.common import paper_samples, plain
from wexp.study.records import write_csv

_ALPHAS = (0.001, 0.01, 0.1, 1, 10, 100, 1000)
# Multiples of the lambda that matches the sample's mean life.
_RATES = (0.1, 1, 10)
# For the literal iteration of h, on the change in beta.
_TOLERANCES = (1e-5, 1e-6, 1e-7, 1e-12)
_STEPS: tuple[Literal["printed", "exact"], ...] = ("printed", "exact")


def write(*, data: Path, em_starts: Path, em_objective: Path, literal: Path) -> None:
    samples = paper_samples(data)
    header = ["sample", "m_step", "start_alpha", "start_lambda"]
    header += ["alpha", "mle", "converged", "shortfall"]
    write_csv(em_starts, header, ([name, *row] for name in samples for row in _ends(samples[name])))
    write_csv(em_objective, ["alpha", "gain"], _objective(samples["scheme1"]))
    header = ["sample", "start", "tolerance", "alpha", "beta", "lambda", "passes", "fixed_point"]
    complete = mle(Sample(np.loadtxt(data)))
    starts = {"complete": (complete.alpha, complete.lam), "above": (3.0, complete.lam)}
    rows = (
        [name, start, tolerance, *end, fit.alpha]
        for name, sample in samples.items()
        for fit in [em(sample, m_step="printed")]
        for start, tolerance in product(starts, _TOLERANCES)
        for end in [section2_1_em.em(*plain(sample), starts[start], absolute=tolerance, relative=0)]
    )
    write_csv(literal, header, rows)


def _ends(sample: Sample) -> Iterator[list[Any]]:
    best = mle(sample)
    for step, alpha, multiple in product(_STEPS, _ALPHAS, _RATES):
        lam = multiple * matching_mean(sample, alpha)[1]
        fit = em(sample, m_step=step, start=(alpha, lam))
        yield [step, alpha, lam, fit.alpha, best.alpha, fit.converged, best.loglik - fit.loglik]


def _objective(sample: Sample) -> Iterator[tuple[float, float]]:
    """How far the paper's g rises above its value at the fixed point as alpha falls to 0."""
    fit, (x, n, c) = em(sample, m_step="printed"), plain(sample)
    old = fit.alpha, fit.beta
    best_rate = 2 * n / (x.sum() + sample.censored * appendix_a.A(c, *old))
    at_fixed_point = section2_1_em.g(*old, x, n, c, old)
    for alpha in (1e-3, 1e-6, 1e-9):
        yield alpha, section2_1_em.g(alpha, alpha * best_rate, x, n, c, old) - at_fixed_point
