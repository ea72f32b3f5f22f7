"""Maximum-likelihood fits of the usual lifetime models, to compare by AIC.

SciPy's fitters take no counts and use a general optimiser. Here each two-parameter model is
written for d = ln(time) - location, in which its density is log-concave, so that the location
has one maximum at each spread and two nested line searches suffice.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.optimize import minimize_scalar

from wexp._checks import Floats
from wexp.censoring import Sample, scaled
from wexp.estimators.mle import Fit
from wexp.lifetest.result import Model

WEIGHTED_EXPONENTIAL = "weighted exponential"
_LOG_SPREADS = (math.log(1e-9), math.log(1e3))


@dataclass(frozen=True)
class _Family:
    """The log density and log survival of d at a spread, and the usual parameters."""

    logpdf: Callable[[Floats, float], Floats]
    logsf: Callable[[Floats, float], Floats]
    parameters: Callable[[float, float], dict[str, float]]


def compare_models(sample: Sample, best: Fit) -> dict[str, Model]:
    """The weighted exponential and its rivals, in order of AIC."""
    mean_life = sample.total_time / sample.failures
    models = {
        WEIGHTED_EXPONENTIAL: _model({"alpha": best.alpha, "lambda": best.lam}, best.loglik),
        "exponential": _model({"scale": mean_life}, -sample.failures * (1 + math.log(mean_life))),
    }
    # A spike at the only failure time has any likelihood, unless a unit is known to outlive it.
    unbounded = sample.failure_times.size == 1 and not np.any(
        sample.censoring_times > sample.failure_times[0]
    )
    for name, family in _FAMILIES.items():
        models[name] = Model({}, None, None) if unbounded else _fit(family, sample)
    return dict(sorted(models.items(), key=lambda item: (item[1].aic is None, item[1].aic or 0)))


def _model(parameters: dict[str, float], loglik: float) -> Model:
    return Model(parameters, loglik, 2 * len(parameters) - 2 * loglik)


def _fit(family: _Family, sample: Sample) -> Model:
    """Search on the condensed sample, then evaluate that maximum on the full one."""
    unit, failures, censored = scaled(sample)
    condensed = np.log(failures[0]), failures[1], np.log(censored[0]), censored[1]
    latest = max(condensed[0].max(), condensed[2].max(initial=-math.inf))

    def best_location(log_spread: float) -> tuple[float, float]:
        spread = math.exp(log_spread)
        found = minimize_scalar(
            lambda steps: -_loglik(family, latest + steps * spread, spread, *condensed),
            bracket=(0, 0.5),
            method="brent",
        )
        return found.fun, latest + found.x * spread

    with np.errstate(all="ignore"):
        log_spread = minimize_scalar(
            lambda at: best_location(at)[0], bounds=_LOG_SPREADS, options={"xatol": 1e-9}
        ).x
        location, spread = best_location(log_spread)[1] + math.log(unit), math.exp(log_spread)
        seen = sample.censoring_times > 0
        loglik = _loglik(
            family,
            location,
            spread,
            np.log(sample.failure_times),
            sample.failure_counts,
            np.log(sample.censoring_times[seen]),
            sample.censoring_counts[seen],
        )
        parameters = family.parameters(location, spread)
    return _model({name: float(value) for name, value in parameters.items()}, loglik)


def _loglik(
    family: _Family,
    location: float,
    spread: float,
    log_failures: Floats,
    failure_counts: Floats,
    log_censored: Floats,
    censored_counts: Floats,
) -> float:
    densities = family.logpdf(log_failures - location, spread) - log_failures
    survivals = family.logsf(log_censored - location, spread)
    return float((densities * failure_counts).sum() + (survivals * censored_counts).sum())


def _exp(x: Floats) -> Floats:
    """exp, continued as a line where it would overflow, so that a search still finds a slope."""
    return np.exp(np.minimum(x, 200)) * (1 + np.maximum(x - 200, 0))


def _gamma_logpdf(d: Floats, spread: float) -> Floats:
    """The shape is spread ** -2 and the location is ln(mean)."""
    shape = spread**-2
    if shape < 1e3:
        height = shape * math.log(shape) - shape - math.lgamma(shape)
    else:  # Stirling's series, where those three terms would cancel
        height = math.log(shape / (2 * math.pi)) / 2 - 1 / (12 * shape)
    return height + shape * (d - np.where(d < 1, np.expm1(d), _exp(d) - 1))


def _gamma_logsf(d: Floats, spread: float) -> Floats:
    shape = spread**-2
    x = shape * _exp(d)
    # The leading term of each tail takes over where SciPy's argument or result underflows.
    lower = np.where(
        x > 1e-300,
        special.gammainc(shape, x),
        np.exp(shape * (d + math.log(shape)) - math.lgamma(shape + 1)),
    )
    upper = np.where(x > 1e-300, special.gammaincc(shape, x), 1 - lower)
    far_tail = _gamma_logpdf(d, spread) - np.log(x - shape + 1)
    return np.where(lower < 0.5, np.log1p(-lower), np.where(upper > 0, np.log(upper), far_tail))


_FAMILIES = {
    "gamma": _Family(
        _gamma_logpdf,
        _gamma_logsf,
        lambda location, spread: {"shape": spread**-2, "scale": np.exp(location) * spread**2},
    ),
    "Weibull": _Family(
        lambda d, spread: d / spread - _exp(d / spread) - math.log(spread),
        lambda d, spread: -_exp(d / spread),
        lambda location, spread: {"shape": 1 / spread, "scale": np.exp(location)},
    ),
    "lognormal": _Family(
        lambda d, spread: -((d / spread) ** 2) / 2 - math.log(spread * math.sqrt(2 * math.pi)),
        lambda d, spread: special.log_ndtr(-d / spread),
        lambda location, spread: {"mu": location, "sigma": spread},
    ),
}
