"""`bootstrap`: the global MLE with percentile intervals."""

from collections.abc import Iterator, Sequence

from wexp.censoring import Sample
from wexp.estimators.bootstrap import bootstrap
from wexp.estimators.mle import mle
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams


def estimate(
    sample: Sample, streams: Streams, *, parameters: Sequence[str], level: float, resamples: int
) -> Iterator[Row]:
    fit = mle(sample)
    refits = bootstrap(sample, resamples=resamples, rng=streams("bootstrap"))
    for name in parameters:
        yield Row(
            "bootstrap",
            name,
            fit[name],
            *refits.percentiles(name, level),
            boundary=fit.boundary,
            undefined_resamples=refits.undefined,
        )
