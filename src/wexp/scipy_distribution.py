"""The weighted exponential distribution as a SciPy one."""

from typing import Any

import numpy as np
from scipy.stats import CensoredData, rv_continuous
from scipy.stats._distn_infrastructure import _ShapeInfo

from wexp import distribution
from wexp._checks import Floats


class _WeightedExponential(rv_continuous):
    """A weighted exponential continuous random variable.

    The shape is ``alpha >= 0`` and ``scale`` is 1 / lambda. ``fit(data, floc=0)`` returns the
    global maximum of the likelihood, for right-censored `CensoredData` too.
    """

    def _argcheck(self, alpha: Floats) -> Any:
        return alpha >= 0

    def _shape_info(self) -> list[Any]:
        return [_ShapeInfo("alpha", False, (0, np.inf), (True, False))]

    def _pdf(self, x: Floats, alpha: Floats) -> Floats:
        return distribution.pdf(x, alpha, 1.0)

    def _logpdf(self, x: Floats, alpha: Floats) -> Floats:
        return distribution.logpdf(x, alpha, 1.0)

    def _cdf(self, x: Floats, alpha: Floats) -> Floats:
        return distribution.cdf(x, alpha, 1.0)

    def _sf(self, x: Floats, alpha: Floats) -> Floats:
        return distribution.sf(x, alpha, 1.0)

    def _logsf(self, x: Floats, alpha: Floats) -> Floats:
        return distribution.logsf(x, alpha, 1.0)

    def _ppf(self, p: Floats, alpha: Floats) -> Floats:
        return distribution.quantile(p, alpha, 1.0)

    def _isf(self, p: Floats, alpha: Floats) -> Floats:
        return distribution.time_at_logsf(np.log(p), alpha, 1.0)

    def _rvs(self, alpha: Floats, size: Any = None, random_state: Any = None) -> Floats:
        return distribution.draw(alpha, 1.0, size, rng=random_state)

    def _stats(self, alpha: Floats) -> tuple[Floats, ...]:
        fast = 1 / (1 + alpha)
        variance = 1 + fast**2
        skewness = 2 * (1 + fast**3) / variance**1.5
        return 1 + fast, variance, skewness, 6 * (1 + fast**4) / variance**2

    def fit(self, data: Any, *args: Any, **kwds: Any) -> tuple[float, float, float]:
        if args or kwds != {"floc": 0} or _censored_other_than_right(data):
            return super().fit(data, *args, **kwds)
        # Imported here so that the distribution alone needs no compiler.
        from wexp.censoring import Sample
        from wexp.estimators.mle import mle

        found = mle(Sample(data if isinstance(data, CensoredData) else np.ravel(data)))
        return found.alpha, 0.0, 1 / found.lam


def _censored_other_than_right(data: Any) -> bool:
    return isinstance(data, CensoredData) and data.num_censored() > len(data._right)


weighted_exponential = _WeightedExponential(a=0.0, name="weighted_exponential", shapes="alpha")
