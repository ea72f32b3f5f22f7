"""The paper's information matrix against the observed one, and what any estimator can achieve."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import integrate, special

from wexp.censoring import Sample
from wexp.distribution import logpdf, sf
from wexp.estimators.information import wald
from wexp.estimators.mle import mle
from wexp.paper import section3_information as section3
from wexp.study.audit.evidence.common import Variant, paper_samples, plain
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
    header = ["n", "parameter", "bound", "mse", "slope", "slope_any", "change_up", "change_down"]
    write_csv(bounds, header, _bounds(paper))
    tables = sorted({(n, T) for n, T, _ in paper.cells})
    write_csv(lengths, ["n", "T", "length"], ([n, T, _length_at_truth(n, T)] for n, T in tables))


def _standard_errors(sample: Sample, at: tuple[float, float]) -> list[tuple[Any, ...]]:
    """The paper's matrix at the printed MLE, with b22 corrected and not; and the Hessian's."""
    (alpha, lam), (x, n, c), observed = at, plain(sample), wald(sample, mle(sample))
    errors = (section3.standard_errors(alpha * lam, lam, x, n, c, printed=p) for p in (False, True))
    return [
        (name, corrected, as_printed, observed.standard_error(name))
        for name, corrected, as_printed in zip(("lambda", "beta"), *errors, strict=True)
    ]


def _bounds(paper: Published) -> Iterator[list[Any]]:
    """The Cramer-Rao bound from a complete sample. Censoring can only raise it.

    A biased estimator escapes it only by responding less to the parameter. `slope` is the
    steepest that its mean can be in that parameter, given the largest printed MSE and a mean that
    ignores the other parameter. `slope_any` holds for every estimator. Both limit a derivative;
    `change_up` and `change_down` limit how far the mean moves when the parameter moves by 1.
    """
    alpha, lam = TRUTH["alpha"], TRUTH["lambda"]
    jacobian = np.array([[0, 1], [lam, alpha]])
    per_unit = jacobian.T @ section3.complete_information(alpha * lam, lam) @ jacobian
    for n in sorted({n for n, *_ in paper.cells}):
        mses = [x for x in paper.numbers if x.measure == "mse" and x.cell and x.cell[0] == n]
        for i, name in enumerate(("alpha", "lambda")):
            bound = float(np.linalg.inv(n * per_unit)[i, i])
            mse = max(x.value for x in mses if x.parameter == name)
            slopes = math.sqrt(mse / bound), math.sqrt(mse * n * per_unit[i, i])
            changes = (_largest_change(mse, n, name, step) for step in (1, -1))
            yield [n, name, bound, mse, *slopes, *changes]


def _largest_change(mse: float, n: int, name: str, step: float) -> float:
    """By Cauchy-Schwarz: the change in a mean is its covariance with the likelihood ratio."""
    here, there = TRUTH.values(), (TRUTH | {name: TRUTH[name] + step}).values()
    squared_ratio, _ = integrate.quad(
        lambda x: math.exp(2 * logpdf(x, *there) - logpdf(x, *here)), 0, math.inf
    )
    return math.sqrt(mse * (squared_ratio**n - 1))


def _length_at_truth(n: int, T: float) -> float:
    """The Wald length for lambda at the true values, with the expected share censored at T."""
    alpha, lam = TRUTH["alpha"], TRUTH["lambda"]
    lost = n * sf(T, alpha, lam) * section3.missing_information(T, alpha * lam, lam)
    variance = np.linalg.inv(section3.complete_information(alpha * lam, lam, n) - lost)[0, 0]
    return 2 * Z * math.sqrt(variance)
