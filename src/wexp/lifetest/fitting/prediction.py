"""How many survivors fail in a further time d: at age c the chance is 1 - S(c + d) / S(c)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from wexp import distribution
from wexp._checks import Floats, Seed
from wexp.censoring import Sample
from wexp.estimators.posterior import posterior
from wexp.estimators.prior import PriorLike
from wexp.lifetest.fitting.fit_result import Prediction
from wexp.lifetest.fitting.rivals import Rival

_DRAWS, _MOST_AGES = 20_000, 200
NEARLY_ALL = 1 - 1e-6  # the level of the region from which a rival's parameters are drawn


def at_mle(sample: Sample, logsf: Callable[[Floats], Floats], duration: float) -> Prediction:
    ages = sample.censoring_times
    expected = (sample.censoring_counts * _chance(logsf(ages), logsf(ages + duration))).sum()
    return Prediction(duration, sample.censored, float(expected), None, None)


def with_interval(
    point: Prediction, model: Rival | PriorLike, sample: Sample, level: float, rng: Seed
) -> Prediction:
    """Draw the parameters from the posterior, then the fate of every survivor.

    A prior stands for the weighted exponential. Where there is no posterior, `point` is returned.
    """
    generator = np.random.default_rng(rng)
    try:
        if isinstance(model, Rival):
            logsf = model.drawn_logsf(_DRAWS, generator)
        else:
            drawn = posterior(sample, model).draws(_DRAWS, rng=generator)
            logsf = partial(distribution.logsf, alpha=drawn.alpha, lam=drawn.lam)
    except ValueError:
        return point
    failures, expected = np.zeros(_DRAWS, np.int64), 0.0
    for age, units in _age_classes(sample):
        chance = _chance(logsf(age) if age else np.zeros(1), logsf(age + point.duration))
        failures += generator.binomial(units, chance)
        expected += units * float(chance.mean())
    low, high = np.quantile(failures, [(1 - level) / 2, (1 + level) / 2], method="inverted_cdf")
    return replace(point, expected=expected, interval=(int(low), int(high)))


def across(predictions: list[Prediction | None]) -> Prediction | None:
    """The first prediction, with the widest ends of them all."""
    ends = [end for each in predictions if each for end in each.interval or ()]
    first = predictions[0]
    return replace(first, interval=(min(ends), max(ends))) if first and ends else first


def _chance(logsf_now: Floats, logsf_later: Floats) -> Floats:
    return -np.expm1(np.minimum(logsf_later - logsf_now, 0))


def _age_classes(sample: Sample) -> list[tuple[float, int]]:
    """The survivors by age. Where the ages are very many, neighbours share their mean."""
    ages, counts = sample.censoring_times, sample.censoring_counts
    starts = np.linspace(0, ages.size, min(ages.size, _MOST_AGES), endpoint=False).astype(int)
    units = np.add.reduceat(counts, starts)
    return list(zip(np.add.reduceat(ages * counts, starts) / units, map(int, units), strict=True))
