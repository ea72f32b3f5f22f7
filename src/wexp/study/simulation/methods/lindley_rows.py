"""`lindley`: the approximation around the global MLE, under each prior."""

from collections.abc import Iterator, Mapping, Sequence

from wexp.censoring import Sample
from wexp.estimators.lindley import lindley
from wexp.estimators.mle import mle
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams


def estimate(
    sample: Sample,
    streams: Streams,
    *,
    parameters: Sequence[str],
    priors: Mapping[str, Sequence[float]],
) -> Iterator[Row]:
    fit = mle(sample)
    for label, weights in priors.items():
        means = lindley(sample, weights, at=fit)
        flags = Row("lindley", "", 0, prior=label, boundary=fit.boundary, proper=means.proper)
        for name in parameters:
            yield flags._replace(parameter=name, estimate=means[name], note=means.reason)
