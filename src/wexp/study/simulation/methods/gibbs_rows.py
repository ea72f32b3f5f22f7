"""`gibbs`: the chain's mean and HPD interval under each prior, proper or not."""

import math
from collections.abc import Iterator, Mapping, Sequence

from wexp.censoring import Sample
from wexp.estimators.estimate import matching_mean
from wexp.estimators.gibbs import Chain, gibbs
from wexp.estimators.prior import ImproperPosterior
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams


def run_chain(
    sample: Sample,
    streams: Streams,
    weights: Sequence[float],
    *,
    sweeps: int,
    burn_in: int,
    start_alpha: float,
) -> Chain:
    start, rng = matching_mean(sample, start_alpha), streams("gibbs")
    return gibbs(sample, weights, draws=sweeps - burn_in, burn_in=burn_in, start=start, rng=rng)


def estimate(
    sample: Sample,
    streams: Streams,
    *,
    parameters: Sequence[str],
    level: float,
    priors: Mapping[str, Sequence[float]],
    sweeps: int,
    burn_in: int,
    start_alpha: float,
    rhat_limit: float,
) -> Iterator[Row]:
    for label, weights in priors.items():
        try:
            chain = run_chain(
                sample, streams, weights, sweeps=sweeps, burn_in=burn_in, start_alpha=start_alpha
            )
        except ImproperPosterior:
            yield from (
                Row("gibbs", name, math.nan, prior=label, proper=False) for name in parameters
            )
            continue
        rhats = {name: chain.rhat(name) for name in parameters}
        for name, rhat in rhats.items():
            yield Row(
                "gibbs",
                name,
                chain.mean(name),
                *chain.hpd(name, level),
                prior=label,
                median=chain.median(name),
                converged=all(value <= rhat_limit for value in rhats.values()),
                proper=chain.proper,
                ess=chain.ess(name),
                rhat=rhat,
            )
