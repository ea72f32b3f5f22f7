"""The global MLE: `mle` with profile intervals, `wald` with observed-information intervals."""

from collections.abc import Iterator, Sequence

from wexp.censoring import Sample
from wexp.estimators.information import wald
from wexp.estimators.kernels.region import LikelihoodRegion
from wexp.estimators.mle import mle
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams

METHODS = ("mle", "wald")


def estimate(
    sample: Sample, streams: Streams, *, parameters: Sequence[str], level: float
) -> Iterator[Row]:
    fit = mle(sample)
    region, asymptotic = LikelihoodRegion(sample, level), wald(sample, fit)
    for name in parameters:
        row = Row("mle", name, fit[name], loglik=fit.loglik, boundary=fit.boundary)
        lower, upper = region.interval(name)
        yield row._replace(lower=lower, upper=upper)
        lower, upper = asymptotic.interval(name, level)
        row = row._replace(standard_error=asymptotic.standard_error(name), note=asymptotic.reason)
        yield row._replace(method="wald", lower=lower, upper=upper)
