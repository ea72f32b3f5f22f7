"""The Kaplan-Meier estimate for a sample with counts, which SciPy's `ecdf` does not take."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from wexp._checks import Floats
from wexp.censoring import Sample


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """The survival just after each failure time. The band is NaN where the survival is 0."""

    times: Floats
    survival: Floats
    low: Floats
    high: Floats


def kaplan_meier(sample: Sample, level: float) -> KaplanMeier:
    """The pointwise band uses Greenwood's variance for ln(-ln S), so it stays inside [0, 1]."""
    times, failures = sample.failure_times, sample.failure_counts
    withdrawn = np.concatenate([[0], np.cumsum(sample.censoring_counts)])
    # A unit censored at the time of a failure was still at risk of it.
    at_risk = sample.n - (np.cumsum(failures) - failures)
    at_risk -= withdrawn[np.searchsorted(sample.censoring_times, times)]
    with np.errstate(divide="ignore", invalid="ignore"):
        log_survival = np.cumsum(np.log1p(-failures / at_risk))
        error = np.sqrt(np.cumsum(failures / (at_risk * (at_risk - failures)))) / -log_survival
    factor = np.exp(NormalDist().inv_cdf((1 + level) / 2) * error)
    return KaplanMeier(
        times, np.exp(log_survival), np.exp(log_survival * factor), np.exp(log_survival / factor)
    )
