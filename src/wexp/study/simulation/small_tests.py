"""Two remedies for small censored tests, each beside what it replaces, on the same samples.

`calibrated` stands against `mle`, the profile interval, and `jeffreys` against `posterior`.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from wexp.censoring import Sample
from wexp.estimators.calibrated import calibrated_interval
from wexp.estimators.mle import mle
from wexp.estimators.profile import profile_interval
from wexp.study.records import Row
from wexp.study.simulation.estimation import Streams
from wexp.study.simulation.learning import Design, summarise, write_estimates
from wexp.study.simulation.methods import posterior_rows


def compare(
    *,
    estimates: Path,
    summary: Path,
    seed: int,
    lam: float,
    replicates: int,
    draws: int,
    alphas: Sequence[float],
    cells: Sequence[Design],
    parameters: Sequence[str],
    level: float,
    priors: Mapping[str, Sequence[float]],
) -> None:
    # A level near 1 needs more tests to have a quantile at all.
    draws = max(draws, math.ceil(5 / (1 - level)))

    def estimate(design: Design, sample: Sample, streams: Streams) -> Iterator[Row]:
        fit = mle(sample)
        calibrated = calibrated_interval(
            sample, R=design["R"], T=design["T"], level=level, draws=draws, seed=seed
        )
        profile = profile_interval(sample, "alpha", level=level)
        for method, ends in (("mle", profile), ("calibrated", calibrated)):
            yield Row(method, "alpha", fit.alpha, *ends, boundary=fit.boundary)
        for method, prior in (("posterior", priors), ("jeffreys", {"jeffreys": "jeffreys"})):
            for row in posterior_rows.estimate(
                sample, streams, parameters=parameters, level=level, priors=prior
            ):
                # The median, since Jeffreys' prior leaves alpha with no mean.
                yield row._replace(method=method, estimate=row.median or math.nan)

    designs = [{"alpha": float(alpha), "lambda": lam, **cell} for cell in cells for alpha in alphas]
    write_estimates(estimates, lambda design: partial(estimate, design), seed, designs, replicates)
    summarise(estimates=[estimates], summary=summary, lam=lam)
