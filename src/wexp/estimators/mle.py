"""The global maximum-likelihood estimate."""

import math
from dataclasses import dataclass

from wexp.censoring import Sample, scaled
from wexp.estimators.estimate import Estimate
from wexp.estimators.kernels.peaks import Peak, all_peaks, highest_peak


@dataclass(frozen=True)
class Fit(Estimate):
    """A maximum of the likelihood.

    Attributes
    ----------
    alpha, beta, lam
        The parameters, with beta = alpha lambda. `fit["lambda"]` is `fit.lam`.
    loglik
        The log-likelihood there, without its combinatorial constant.
    boundary
        Whether alpha is 0, where the model is the Gamma(2) distribution.

    Examples
    --------
    >>> import wexp
    >>> fit = wexp.mle(wexp.Sample([3, 4, 5, 6, 7]))
    >>> fit.boundary, fit["alpha"], round(fit["lambda"], 6)
    (True, 0.0, 0.4)
    """

    loglik: float
    boundary: bool


def mle(sample: Sample) -> Fit:
    """The highest point of the likelihood over alpha >= 0 and lambda > 0.

    It maximises sum ln f(x) over the failures plus sum ln S(c) over the censored units, where
    f(x) = (1 + 1 / alpha) lambda exp(-lambda x) (1 - exp(-alpha lambda x)) and S is its survival
    function. The likelihood can have several peaks; all are found, so no start is needed.

    Parameters
    ----------
    sample
        The data, with at least one failure.

    Returns
    -------
    Fit
        `alpha`, `beta`, `lam`, `loglik`, and whether the maximum is on the `boundary` alpha = 0.

    Examples
    --------
    >>> import wexp
    >>> fit = wexp.mle(wexp.Sample([2, 5, 7, 9, 14, 21, 38, 40], [1, 1, 1, 1, 1, 1, 1, 0]))
    >>> round(fit.alpha, 2), round(fit.lam, 4), round(fit.loglik, 3)
    (13.81, 0.0554, -27.499)
    """
    unit, failures, censored = scaled(sample)
    return _unscaled(highest_peak(failures, censored, math.inf), unit, sample.failures)


def local_maxima(sample: Sample) -> list[Fit]:
    """Every local maximum of the likelihood, in order of alpha."""
    unit, failures, censored = scaled(sample)
    return [_unscaled(peak, unit, sample.failures) for peak in all_peaks(failures, censored)]


def _unscaled(peak: Peak, unit: float, r: int) -> Fit:
    beta, lam, height = peak
    return Fit(beta / lam, beta / unit, lam / unit, height - r * math.log(unit), beta == 0.0)
