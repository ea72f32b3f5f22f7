"""The paper's information matrix against the observed one, and what any estimator can achieve."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special

from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.distribution import sf
from wexp.estimators.information import complete_information, missing_information, wald
from wexp.estimators.mle import mle
from wexp.study.audit.evidence import printed
from wexp.study.audit.evidence.common import Variant, paper_samples
from wexp.study.audit.published import LEVEL, TRUTH, Published
from wexp.study.records import write_csv

Z = special.ndtri((1 + LEVEL) / 2)


def write(
    *,
    data: Path,
    published: Path,
    wald_variants: Path,
    standard_errors: Path,
    bounds: Path,
    lengths: Path,
) -> None:
    paper, samples = Published(published), paper_samples(data)
    errors = {name: _standard_errors(samples[name], paper.estimate(name)) for name in samples}
    write_csv(
        standard_errors,
        ["sample", "parameter", "paper", "printed_b22", "observed"],
        ([name, *row] for name in samples for row in errors[name]),
    )
    variants = (
        Variant(name, "", "the printed MLE", parameter, measure, max(centre + sign * Z * error, 0))
        for name in samples
        for parameter, error, *_ in errors[name]
        for centre in [paper.value(name, "mle", parameter, "estimate")]
        for measure, sign in (("lower", -1), ("upper", 1))
    )
    write_csv(wald_variants, Variant._fields, variants)
    write_csv(bounds, ["n", "parameter", "bound", "mse", "slope", "slope_any"], _bounds(paper))
    tables = sorted({(n, T) for n, T, _ in paper.cells})
    write_csv(lengths, ["n", "T", "length"], ([n, T, _length_at_truth(n, T)] for n, T in tables))


def _standard_errors(sample: Sample, at: tuple[float, float]) -> list[tuple[Any, ...]]:
    """The paper's matrix at the printed MLE, with b22 corrected and not; and the Hessian's."""
    (alpha, lam), c = at, sample.censoring_times[0]
    lost = printed.missing_information(c, alpha * lam, lam, corrected=False)
    as_printed = sample.n * printed.complete_information(alpha * lam, lam) - sample.censored * lost
    corrected, observed = wald(sample, at, information="paper"), wald(sample, mle(sample))
    return [
        (name, corrected.standard_error(name), error, observed.standard_error(name))
        for name, error in zip(("lambda", "beta"), _errors(as_printed), strict=True)
    ]


def _errors(information: Floats) -> list[float]:
    variances = np.diag(np.linalg.inv(information))
    return [math.sqrt(variance) if variance > 0 else math.nan for variance in variances]


def _bounds(paper: Published) -> Iterator[list[Any]]:
    """The Cramer-Rao bound from a complete sample. Censoring can only raise it.

    A biased estimator escapes it only by responding less to the parameter. `slope` is the
    steepest that its mean can be in that parameter, given the largest printed MSE and a mean that
    ignores the other parameter. `slope_any` holds for every estimator.
    """
    alpha, lam = TRUTH["alpha"], TRUTH["lambda"]
    jacobian = np.array([[0, 1], [lam, alpha]])
    per_unit = jacobian.T @ complete_information(alpha * lam, lam) @ jacobian
    for n in sorted({n for n, *_ in paper.cells}):
        mses = [x for x in paper.numbers if x.measure == "mse" and x.cell and x.cell[0] == n]
        for i, name in enumerate(("alpha", "lambda")):
            bound = float(np.linalg.inv(n * per_unit)[i, i])
            mse = max(x.value for x in mses if x.parameter == name)
            yield [n, name, bound, mse, math.sqrt(mse / bound), math.sqrt(mse * n * per_unit[i, i])]


def _length_at_truth(n: int, T: float) -> float:
    """The Wald length for lambda at the true values, with the expected share censored at T."""
    alpha, lam = TRUTH["alpha"], TRUTH["lambda"]
    lost = sf(T, alpha, lam) * missing_information(float(T), alpha * lam, lam)
    return 2 * Z * _errors(n * (complete_information(alpha * lam, lam) - lost))[0]
