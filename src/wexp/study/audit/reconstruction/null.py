"""The null account: what anyone could write down without a guess at the procedure."""

import math

from wexp.estimators.information import wald
from wexp.study.audit.evidence.common import paper_samples
from wexp.study.audit.numbers.consistency import Z
from wexp.study.audit.paper_way.bootstrap import printed_em
from wexp.study.audit.published import LEVEL, TRUTH, Number
from wexp.study.results import Results

FOR_TABLES = (
    "Every estimate is the true value: the mean is the truth, the MSE is 0, and the length is that "
    "of the Wald interval at the true values."
)
FOR_DATA = (
    "The data have no true values, so the paper's EM run to its end stands in for them, with its "
    "Wald intervals."
)


class Null:
    def __init__(self, results: Results) -> None:
        self._results = results
        samples = paper_samples(results.path("data/guinea_pigs.txt"))
        self._fits = {k: wald(x, printed_em(x), information="paper") for k, x in samples.items()}

    def __call__(self, number: Number) -> float:
        name = number.parameter
        if not number.cell:
            fit = self._fits[number.sample]
            lower, upper = fit.interval(name, LEVEL)
            return {"estimate": fit[name], "lower": lower, "upper": upper}[number.measure]
        n, T, _ = number.cell
        if number.measure != "length":
            return TRUTH[name] if number.measure == "mean" else 0.0
        if name == "lambda":
            return self._results.row("evidence/lengths.csv", n=n, T=T)["length"]
        bound = self._results.row("evidence/bounds.csv", n=n, parameter=name)["bound"]
        return 2 * Z * math.sqrt(bound)
