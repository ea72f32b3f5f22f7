"""The Lindley rows, as one evaluation of the formula for each cell."""

import numpy as np

from wexp.censoring import Sample
from wexp.study.audit.evidence import printed
from wexp.study.audit.published import TRUTH
from wexp.study.audit.reconstruction.procedure import Procedure, Values, cells, samples
from wexp.study.results import Results


def lindley(sample: Sample, alpha: float, beta: float, total: float) -> dict[str, float]:
    """Section 4.1 under w = 0, with `total` for the time on test and no check of concavity."""
    d = printed.derivatives(sample, alpha, beta, total)
    aab, abb = d["aab"], d["abb"]
    sigma = np.linalg.inv(-np.array([[d["aa"], d["ab"]], [d["ab"], d["bb"]]]))
    third = np.array([[[d["aaa"], aab], [aab, abb]], [[aab, abb], [abb, d["bbb"]]]])
    in_alpha, in_beta = sigma @ ((third * sigma).sum((1, 2)) / 2 - 1 / np.array([alpha, beta]))
    lam = (beta + in_beta) / alpha - (beta * in_alpha + sigma[0, 1]) / alpha**2
    return {"alpha": alpha + in_alpha, "lambda": lam + beta * sigma[0, 0] / alpha**3}


def _predict(results: Results) -> Values:
    values: Values = {}
    for cell in cells(results):
        sample = samples(results, cell)[0]
        alpha = results.published.value(cell, "mle", "alpha", "mean")
        means = lindley(sample, alpha, alpha * TRUTH["lambda"], sample.total_time / sample.n)
        for name, mean in means.items():
            values[cell, "lindley", name, "mean", "flat"] = mean
            values[cell, "lindley", name, "mse", "flat"] = (mean - TRUTH[name]) ** 2
    return values


PROCEDURE = Procedure(
    "one-evaluation",
    "Tables 1-4, Lindley: one evaluation a cell",
    "Evaluate Lindley's formula once, on the first sample, at the printed mean MLE of α and the "
    "true λ, with too small a total time on test. The MSE is then the squared bias.",
    _predict,
    knobs="The total time on test, S / n in place of S. Other small values fit as well.",
    set_by="The Lindley means of α, and with them the MSEs of α, which are their squared bias.",
    sets_knob=lambda number: number.parameter == "alpha",
)
