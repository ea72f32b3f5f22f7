"""Two other ways to the Wald intervals: those for lambda in the tables, and those of section 6."""

from statistics import fmean

import numpy as np

from wexp.estimators.estimate import matching_mean
from wexp.estimators.information import complete_information, wald
from wexp.study.audit.evidence.common import paper_samples
from wexp.study.audit.numbers.consistency import Z
from wexp.study.audit.published import TRUTH, Cell
from wexp.study.audit.reconstruction.procedure import TIGHT, Procedure, Values, cells, samples
from wexp.study.results import Results

# The lengths vary by about an eighth, so this many give their mean to about 1%.
_REPLICATES = 200


def _at_the_true_alpha(results: Results) -> Values:
    def length(cell: Cell) -> float:
        first = samples(results, cell)[:_REPLICATES]
        fits = (wald(x, matching_mean(x, TRUTH["alpha"]), information="paper") for x in first)
        return 2 * Z * fmean(fit.standard_error("lambda") for fit in fits if fit.defined)

    return {(cell, "mle", "lambda", "length", ""): length(cell) for cell in cells(results)}


def _from_the_failures(results: Results) -> Values:
    paper = results.published
    values: Values = {}
    for scheme, sample in paper_samples(results.path("data/guinea_pigs.txt")).items():
        alpha, lam = paper.estimate(scheme)
        covariance = np.linalg.inv(sample.failures * complete_information(alpha * lam, lam))
        for name, error in zip(("lambda", "beta"), np.sqrt(np.diag(covariance)), strict=True):
            centre = paper.value(scheme, "mle", name, "estimate")
            values[scheme, "mle", name, "lower", ""] = max(centre - Z * error, 0.0)
            values[scheme, "mle", name, "upper", ""] = centre + Z * error
    return values


FIXED_ALPHA = Procedure(
    "fixed-alpha",
    "Tables 1-4, Wald lengths: α at its true value",
    "Evaluate the paper's information at the true α and the λ that matches the sample's mean "
    f"life, on the first {_REPLICATES} samples.",
    _at_the_true_alpha,
)
FAILURES_ONLY = Procedure(
    "failures-only",
    "Section 6, Wald ends: the information of the failures alone",
    "Take the information of r uncensored units, at the printed MLE.",
    _from_the_failures,
    tolerance=TIGHT,
)
