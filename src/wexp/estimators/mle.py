"""The global maximum-likelihood estimate."""

import math
from dataclasses import dataclass

from wexp._checks import Floats
from wexp._jit import kernel
from wexp.censoring import Sample, scaled
from wexp.estimators.estimate import Estimate
from wexp.estimators.peaks import find_peaks, highest_peak, prepare
from wexp.likelihood import loglik_at, totals


@dataclass(frozen=True)
class Fit(Estimate):
    """A maximum of the likelihood. `boundary` means alpha = 0, the Gamma(2) distribution."""

    loglik: float
    boundary: bool


def mle(sample: Sample) -> Fit:
    """The highest point of the likelihood over alpha >= 0 and lambda > 0."""
    unit, failures, censored = scaled(sample)
    return _unscaled(*maximise(failures, censored), unit, sample.failures)


def local_maxima(sample: Sample) -> list[Fit]:
    """Every local maximum of the likelihood, in order of alpha."""
    unit, failures, censored = scaled(sample)
    work = prepare(failures, censored, 1.0)
    peaks = work[4].T[: find_peaks(work, failures, censored)].tolist()
    return [
        _unscaled(beta, lam, loglik_at(beta, lam, failures, censored), unit, sample.failures)
        for beta, lam in peaks
    ]


@kernel
def maximise(failures: Floats, censored: Floats) -> tuple[float, float, float]:
    """beta, lambda and the log-likelihood at the global maximum for weighted times."""
    r, _, total = totals(failures, censored)
    beta, lam = highest_peak(prepare(failures, censored, r / total), failures, censored)
    return beta, lam, loglik_at(beta, lam, failures, censored)


def _unscaled(beta: float, lam: float, height: float, unit: float, r: int) -> Fit:
    return Fit(beta / lam, beta / unit, lam / unit, height - r * math.log(unit), beta == 0)
