"""`em`, the paper's EM with its asymptotic intervals, and `em_exact`, with the exact M-step."""

from collections.abc import Iterator, Sequence

from wexp.censoring import Sample
from wexp.estimators.em import EMFit, em
from wexp.estimators.estimate import matching_mean
from wexp.estimators.information import wald
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams

METHODS = ("em", "em_exact")


def estimate(
    sample: Sample,
    streams: Streams,
    *,
    parameters: Sequence[str],
    level: float,
    start_alpha: float,
    tolerance: float,
    max_iterations: int,
) -> Iterator[Row]:
    start = matching_mean(sample, start_alpha)
    printed, exact = (
        em(sample, m_step=step, start=start, tolerance=tolerance, max_iterations=max_iterations)
        for step in ("printed", "exact")
    )
    asymptotic = wald(sample, printed, information="paper")
    for name in parameters:
        row = _row("em", name, printed)
        # The paper takes the interval for alpha from the bootstrap instead.
        if name != "alpha":
            lower, upper = asymptotic.interval(name, level)
            error = asymptotic.standard_error(name)
            row = row._replace(lower=lower, upper=upper, standard_error=error)
        yield row
        yield _row("em_exact", name, exact)


def _row(method: str, name: str, fit: EMFit) -> Row:
    return Row(
        method,
        name,
        fit[name],
        loglik=fit.loglik,
        boundary=fit.boundary,
        converged=fit.converged,
        iterations=fit.iterations,
    )
