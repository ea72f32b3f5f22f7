"""Run a planned test many times, and analyse each run as `wexp fit` would."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wexp import distribution
from wexp._checks import Floats, Interval
from wexp.censoring import Sample
from wexp.estimators.kernels.region import LikelihoodRegion, share_failed
from wexp.lifetest.planning.exact import Setup


@dataclass(frozen=True)
class Average:
    """A mean over simulated tests, and its Monte Carlo standard error."""

    value: float
    mcse: float


@dataclass(frozen=True)
class Precision:
    """How well a life is estimated. An interval's factor is sqrt(upper / lower)."""

    true_value: float
    # The geometric mean of the factors, and the factor that 9 tests in 10 stay within.
    factor: Average
    factor_90: float
    median_interval: Interval
    coverage: Average


@dataclass(frozen=True)
class Simulation:
    """`life` leaves out the tests `without_failure`, and is empty if hardly any had one."""

    tests: int
    without_failure: int
    failures: Average
    duration: Average
    cases: dict[str, Average]
    life: dict[str, Precision]


def simulate(
    test: Setup,
    lives: Sequence[str],
    level: float,
    tests: int,
    rng: np.random.Generator,
    after_each: Callable[[], object],
) -> Simulation:
    outcomes, intervals = [], []
    for _ in range(tests):
        times = distribution.draw(test.alpha, test.lam, test.n, rng=rng)
        rth = np.partition(times, test.R - 1)[test.R - 1]
        stop = min(rth, test.T) if test.kind == "I" else min(max(rth, test.T), times.max())
        seen = times[times <= stop]
        case = "II" if stop == test.T else "III" if test.kind == "II" and stop < test.T else "I"
        outcomes.append((seen.size, stop, case))
        if seen.size:
            region = LikelihoodRegion(stopped(seen, np.ones(seen.size), test.n, stop), level)
            intervals.append([region.interval(life) for life in lives])
        after_each()
    failures, stops, cases = map(np.array, zip(*outcomes, strict=True))
    return Simulation(
        tests=tests,
        without_failure=tests - len(intervals),
        failures=_average(failures),
        duration=_average(stops),
        cases={case: _average(cases == case) for case in ("I", "II", "III")},
        life={
            life: _precision(_true_value(test, life), np.array(intervals)[:, k])
            for k, life in enumerate(lives if len(intervals) > 1 else [])
        },
    )


def stopped(times: Floats, counts: Floats, n: int, stop: float) -> Sample:
    """The sample with these failures, and the rest of `n` units still running at `stop`."""
    failed = np.arange(times.size + 1) < times.size
    return Sample(np.append(times, stop), failed, np.append(counts, n - counts.sum()))


def _true_value(test: Setup, life: str) -> float:
    if life == "mean":
        return float(distribution.mean(test.alpha, test.lam))
    return float(distribution.quantile(share_failed(life), test.alpha, test.lam))


def _precision(truth: float, intervals: Floats) -> Precision:
    lower, upper = intervals.T
    factors = np.sqrt(upper / lower)
    log = _average(np.log(factors))
    return Precision(
        true_value=truth,
        factor=Average(math.exp(log.value), math.exp(log.value) * log.mcse),
        factor_90=float(np.quantile(factors, 0.9)),
        median_interval=(float(np.median(lower)), float(np.median(upper))),
        coverage=_average((lower <= truth) & (truth <= upper)),
    )


def _average(values: np.ndarray) -> Average:
    return Average(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(values.size))
