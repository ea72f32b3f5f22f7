"""Each printed formula beside its correction and a value found from the definition."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from wexp import distribution
from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.estimators.mle import mle
from wexp.estimators.posterior import posterior
from wexp.likelihood import loglik
from wexp.paper.appendix_a import A, B_hypergeometric
from wexp.paper.section3_information import complete_information, missing_information
from wexp.paper.section4_2_gibbs import log_beta_given_alpha
from wexp.paper.section4_posterior import bayes_estimates
from wexp.study.audit.evidence.common import paper_samples, plain
from wexp.study.audit.published import PRIORS
from wexp.study.records import write_csv

# An alpha below 1 makes the series in B(c) converge quickly.
ALPHA, LAM, C = 0.4, 3.0, 0.5
BETA, W = ALPHA * LAM, PRIORS["informative"]
Line = tuple[str, float, float, float]


def write(*, data: Path, formulas: Path) -> None:
    sample = paper_samples(data)["scheme1"]
    at_point = [(*line, ALPHA, LAM, C) for line in (*_e_step(), *_information())]
    terms = ("terms", sample.failures, sample.n - sample.failures, sample.censored)
    lines = (terms, _beta_given_alpha(sample), _lambda(sample))
    on_data = [(*line, None, None, None) for line in lines]
    header = ["formula", "printed", "corrected", "definition", "alpha", "lambda", "c"]
    write_csv(formulas, header, at_point + on_data)


def _beyond(c: float, function: Callable[[float], float]) -> float:
    """E[function(Z) | Z > c] at the point."""
    nodes, weights = np.polynomial.laguerre.laggauss(80)
    z = c + nodes / LAM
    weights = weights * np.exp(nodes) * distribution.pdf(z, ALPHA, LAM)
    return float(np.average([function(time) for time in z], weights=weights))


def _e_step() -> Iterator[Line]:
    for name, formula, function in (
        ("A", A, lambda z: z),
        ("B", B_hypergeometric, lambda z: math.log(-math.expm1(-BETA * z))),
    ):
        as_printed, corrected = (formula(C, ALPHA, BETA, printed=p) for p in (True, False))
        yield name, as_printed, corrected, _beyond(C, function)


def _information() -> Iterator[Line]:
    def by_definition(c: float, first: Floats, second: Floats) -> float:
        """Minus a second derivative of the expected log density, along steps in (lambda, beta)."""

        def height(step: Floats) -> float:
            lam, beta = np.array([LAM, BETA]) + step
            kept = distribution.logsf(c, beta / lam, lam)
            return _beyond(c, lambda z: float(distribution.logpdf(z, beta / lam, lam) - kept))

        h = 1e-3
        corners = (i * j * height(h * (i * first + j * second)) for i in (1, -1) for j in (1, -1))
        return -sum(corners) / (4 * h * h)

    axes = np.eye(2)
    whole = complete_information(BETA, LAM)
    lost = [missing_information(C, BETA, LAM, printed=p) for p in (True, False)]
    for i, j in ((0, 0), (0, 1), (1, 1)):
        yield f"a{i + 1}{j + 1}", whole[i, j], whole[i, j], by_definition(0, axes[i], axes[j])
        yield f"b{i + 1}{j + 1}", lost[0][i, j], lost[1][i, j], by_definition(C, axes[i], axes[j])
    # Read as labelled, a11 would be the information about alpha at a fixed beta.
    per_alpha = -LAM / ALPHA
    along_alpha = by_definition(0, per_alpha * axes[0], per_alpha * axes[0])
    yield "label", whole[0, 0], whole[0, 0] * per_alpha**2, along_alpha


def _beta_given_alpha(sample: Sample) -> Line:
    """The conditional mean of beta at the MLE of alpha, under the informative prior."""
    fit = mle(sample)
    beta = fit.beta * np.exp(np.linspace(-4, 3, 1401))

    def mean(log_density: Floats) -> float:
        return float(np.average(beta, weights=beta * np.exp(log_density - log_density.max())))

    as_printed, corrected = (
        mean(log_beta_given_alpha(beta, fit.alpha, *plain(sample), W, printed=p))
        for p in (True, False)
    )
    defined = loglik(sample, fit.alpha, beta / fit.alpha) + (W[1] - 1) * np.log(beta) - W[0] * beta
    return "conditional", as_printed, corrected, mean(defined)


def _lambda(sample: Sample) -> Line:
    """The Bayes estimator of lambda under the informative prior, by the paper's own integrals."""
    *_, as_printed = bayes_estimates(*plain(sample), W, printed=True)
    *_, corrected = bayes_estimates(*plain(sample), W)
    return "lambda", as_printed, corrected, posterior(sample, W).mean("lambda")
