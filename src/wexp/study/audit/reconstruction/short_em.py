"""The MLE rows, as an EM that starts at the true values and hardly leaves them."""

from collections.abc import Sequence

import numpy as np

from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.missing import expected_lifetime
from wexp.study.audit.published import TRUTH
from wexp.study.audit.reconstruction.procedure import Procedure, Values, cells, samples
from wexp.study.results import Results

ROUNDS = 3
# Enough to solve for beta at a fixed alpha to six digits.
_STEPS = 8


def alternate(tests: Sequence[Sample], rounds: int) -> dict[str, Floats]:
    """Each round takes the E-step, then the best beta at the old alpha, then alpha-hat."""
    n = tests[0].n
    x, counts = np.ones((len(tests), n)), np.zeros((len(tests), n))
    for k, sample in enumerate(tests):
        size = sample.failure_times.size
        x[k, :size], counts[k, :size] = sample.failure_times, sample.failure_counts
    alpha = np.full(len(tests), TRUTH["alpha"])
    beta = alpha * TRUTH["lambda"]
    for _ in range(rounds):
        lived = (x * counts).sum(1) + [
            sample.censored and sample.censored * expected_lifetime(sample.censoring_times[0], *at)
            for sample, *at in zip(tests, beta, beta / alpha, strict=True)
        ]
        for _ in range(_STEPS):
            delays = (counts * x / np.expm1(beta[:, None] * x)).sum(1)
            beta = (n + beta * delays) * alpha / lived
        alpha = (np.hypot(beta * lived, 2 * n) + beta * lived) / (2 * n) - 1
    return {"alpha": alpha, "lambda": beta / alpha}


def _predict(results: Results) -> Values:
    values: Values = {}
    for cell in cells(results):
        for name, estimates in alternate(samples(results, cell), ROUNDS).items():
            values[cell, "mle", name, "mean", ""] = estimates.mean()
            values[cell, "mle", name, "mse", ""] = ((estimates - TRUTH[name]) ** 2).mean()
    return values


PROCEDURE = Procedure(
    "short-em",
    "Tables 1-4, MLE: a few rounds from the truth",
    "Start EM at the true values, update β and α in turn, and stop after a few rounds.",
    _predict,
    knobs=f"The number of rounds, {ROUNDS}.",
    set_by="The MSEs of α.",
    sets_knob=lambda number: (number.parameter, number.measure) == ("alpha", "mse"),
)
