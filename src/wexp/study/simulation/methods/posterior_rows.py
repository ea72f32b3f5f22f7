"""`posterior`: the exact mean and HPD interval under each prior; blank if it is improper."""

import math
from collections.abc import Iterator, Mapping, Sequence

from wexp.censoring import Sample
from wexp.estimators.posterior import posterior
from wexp.estimators.prior import ImproperPosterior, PriorLike
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams


def estimate(
    sample: Sample,
    streams: Streams,
    *,
    parameters: Sequence[str],
    level: float,
    priors: Mapping[str, PriorLike],
) -> Iterator[Row]:
    for label, prior in priors.items():
        rows = [Row("posterior", name, math.nan, prior=label, proper=False) for name in parameters]
        try:
            exact = posterior(sample, prior)
        except ImproperPosterior:
            yield from rows
            continue
        for name, row in zip(parameters, rows, strict=True):
            lower, upper = exact.hpd(name, level)
            mean, median = exact.mean(name), exact.median(name)
            if prior == "jeffreys" and math.isinf(mean):
                mean, row = median, row._replace(note="median, as the mean is infinite")
            yield row._replace(estimate=mean, lower=lower, upper=upper, median=median, proper=True)
