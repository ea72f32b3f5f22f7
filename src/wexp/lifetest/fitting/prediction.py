"""How many survivors fail in a further time d: at age c the chance is 1 - S(c + d) / S(c)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wexp import distribution
from wexp._checks import Floats, Seed
from wexp.censoring import Sample
from wexp.estimators.posterior import posterior
from wexp.estimators.prior import PriorLike
from wexp.lifetest.fitting.families import FAMILIES
from wexp.lifetest.fitting.fit_result import WEIGHTED_EXPONENTIAL, Prediction
from wexp.lifetest.fitting.rivals import Rival

_DRAWS, _MOST_AGES = 20_000, 200
_NEARLY_ALL = 1 - 1e-6


def at_mle(sample: Sample, logsf: Callable[[Floats], Floats], duration: float) -> Prediction:
    ages = sample.censoring_times
    expected = (sample.censoring_counts * _chance(logsf(ages), logsf(ages + duration))).sum()
    return Prediction(duration, sample.censored, float(expected), None, None)


def with_interval(
    point: Prediction, model: str, sample: Sample, prior: PriorLike, level: float, rng: Seed
) -> Prediction:
    """Draw the parameters from the posterior, then the fate of every survivor.

    `prior` is for the weighted exponential. Where there is no posterior, `point` is returned.
    """
    generator = np.random.default_rng(rng)
    try:
        logsf = _drawn_logsf(model, sample, prior, generator)
    except ValueError:
        return point
    failures, expected = np.zeros(_DRAWS, np.int64), 0.0
    for age, units in _age_classes(sample):
        chance = _chance(logsf(age) if age else np.zeros(1), logsf(age + point.duration))
        failures += generator.binomial(units, chance)
        expected += units * float(chance.mean())
    low, high = np.quantile(failures, [(1 - level) / 2, (1 + level) / 2], method="inverted_cdf")
    return replace(point, expected=expected, interval=(int(low), int(high)))


def _drawn_logsf(
    model: str, sample: Sample, prior: PriorLike, generator: np.random.Generator
) -> Callable[[float], Floats]:
    if model == WEIGHTED_EXPONENTIAL:
        drawn = posterior(sample, prior).draws(_DRAWS, rng=generator)
        return lambda age: distribution.logsf(age, drawn.alpha, drawn.lam)
    if sample.failures < 3:
        raise ValueError("A flat prior on two parameters needs three failures.")
    locations, spreads = Rival(FAMILIES[model], sample, _NEARLY_ALL).draws(_DRAWS, generator)
    return lambda age: FAMILIES[model].logsf(np.log(age) - locations, spreads)


def _chance(logsf_now: Floats, logsf_later: Floats) -> Floats:
    return -np.expm1(np.minimum(logsf_later - logsf_now, 0))


def _age_classes(sample: Sample) -> list[tuple[float, int]]:
    """The survivors by age. Where the ages are very many, neighbours share their mean."""
    ages, counts = sample.censoring_times, sample.censoring_counts
    starts = np.linspace(0, ages.size, min(ages.size, _MOST_AGES), endpoint=False).astype(int)
    units = np.add.reduceat(counts, starts)
    return list(zip(np.add.reduceat(ages * counts, starts) / units, map(int, units), strict=True))
