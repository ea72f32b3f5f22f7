"""Put the same questions to the weighted exponential and its rivals, and rank them by AIC."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from wexp import distribution
from wexp._checks import Floats, Interval
from wexp.censoring import Sample
from wexp.estimators.kernels.region import LikelihoodRegion
from wexp.estimators.mle import mle
from wexp.lifetest.fitting.families import FAMILIES
from wexp.lifetest.fitting.fit_result import WEIGHTED_EXPONENTIAL, Model, Reliability, Value
from wexp.lifetest.fitting.prediction import at_mle
from wexp.lifetest.fitting.questions import Questions
from wexp.lifetest.fitting.rivals import Rival

_CLEAR_AIC_GAP = 4


class WeightedExponential:
    """The paper's model, with the interface of a `Rival`."""

    def __init__(self, sample: Sample, level: float) -> None:
        best = mle(sample)
        self.parameters, self.loglik = {"alpha": best.alpha, "lambda": best.lam}, best.loglik
        self._at, self._region = (best.alpha, best.lam), LikelihoodRegion(sample, level)

    def logsf(self, times: ArrayLike) -> Floats:
        return distribution.logsf(times, *self._at)

    def life(self, share: float | None) -> tuple[float, Interval]:
        if share is None:
            return float(distribution.mean(*self._at)), self._region.interval("mean")
        return float(distribution.quantile(share, *self._at)), self._region.interval(share)

    def reliability(self, age: float) -> tuple[float, Interval]:
        low, high = self._region.reliability(age).tolist()
        return float(distribution.sf(age, *self._at)), (low, high)


def fit_model(name: str, sample: Sample, level: float) -> WeightedExponential | Rival:
    if name == WEIGHTED_EXPONENTIAL:
        return WeightedExponential(sample, level)
    return Rival(FAMILIES[name], sample, level)


def compare_models(sample: Sample, level: float, asked: Questions) -> dict[str, Model]:
    """Every model with its answers, best first."""
    # A spike at the only failure time has any likelihood, unless a unit is known to outlive it.
    first = sample.failure_times[0]
    spike = sample.failure_times.size == 1 and not (sample.censoring_times > first).any()
    models = {}
    for name in (WEIGHTED_EXPONENTIAL, *FAMILIES):
        if spike and name in FAMILIES and FAMILIES[name].has_spread:
            models[name] = Model({}, None, None, {}, (), None)
            continue
        fitted = fit_model(name, sample, level)
        models[name] = Model(
            fitted.parameters,
            fitted.loglik,
            2 * len(fitted.parameters) - 2 * fitted.loglik,
            {key: Value(*fitted.life(share)) for key, share in asked.lives.items()},
            tuple(Reliability(age, *fitted.reliability(age)) for age in asked.ages),
            at_mle(sample, fitted.logsf, asked.duration) if asked.duration else None,
        )
    return dict(sorted(models.items(), key=lambda item: (item[1].aic is None, item[1].aic or 0)))


def preferred(aics: Mapping[str, float | None]) -> str:
    """The weighted exponential, unless another model is clearly better."""
    known = {name: aic for name, aic in aics.items() if aic is not None}
    best = min(known, key=known.__getitem__)
    is_clear = known[WEIGHTED_EXPONENTIAL] - known[best] > _CLEAR_AIC_GAP
    return best if is_clear else WEIGHTED_EXPONENTIAL
