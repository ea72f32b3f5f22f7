"""A test of fit that allows for right censoring and for the fitted parameters.

Let A(t) be the failures that the fit expects by age t, given who was at risk: the sum over
units of the cumulative hazard at t, or at the unit's own time if that is earlier. If the model
holds, failures arrive at an even rate on the scale of A, however units are censored. With p the
mid-rank of a failure as a share of all failures, the statistic

    sum over failures of (A(x) / A(inf) - p)^2 / (p (1 - p))

measures the departure, with Anderson-Darling's weight on both ends. Its distribution comes from
a parametric bootstrap that censors and refits each resample as the data were.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from wexp import distribution
from wexp._checks import Floats, Seed, whole_number
from wexp.censoring import HybridKind, Sample, stopping_time
from wexp.estimators.mle import Fit, mle

FEWEST_FAILURES = 3

# Failure times, censoring times, and the units censored at each.
_Outcome: TypeAlias = tuple[Floats, Floats, Floats]
_Test: TypeAlias = "Callable[[np.random.Generator], _Outcome]"


@dataclass(frozen=True)
class GoodnessOfFit:
    """A small `p_value` is evidence against the model. `censoring` says what was simulated."""

    statistic: float
    p_value: float
    resamples: int
    censoring: str


def goodness_of_fit(
    sample: Sample,
    *,
    R: int | None = None,
    T: float | None = None,
    kind: HybridKind = "II",
    resamples: int = 999,
    enough: int | None = 25,
    rng: Seed = 0,
    progress: Callable[[int, int], None] | None = None,
) -> GoodnessOfFit:
    """Test whether the lifetimes follow a weighted exponential distribution.

    `R`, `T` and `kind` give the stopping rule where it is known; `R` alone is Type-II censoring.
    Otherwise it is inferred from the sample. Resampling ends once `enough` resamples fit as badly
    as the data, which keeps the p-value valid and spends time only on small ones; None runs all.
    `progress` is called with the resamples done and the most that there can be.
    """
    resamples = whole_number(resamples, "resamples")
    if sample.failures < FEWEST_FAILURES:
        raise ValueError(
            f"A test of fit needs at least {FEWEST_FAILURES} failures, since two parameters are "
            f"fitted, but the sample has {sample.failures}."
        )
    if R is not None:  # refuses failures that the rule cannot have given
        Sample.hybrid(
            sample.failure_times,
            n=sample.n,
            R=R,
            T=T or None,
            kind=kind,
            counts=sample.failure_counts,
        )
    best, generator = mle(sample), np.random.default_rng(rng)
    observed = _departure(sample, best)
    censoring, run_test = _design(sample, best, R, T, kind)
    done = as_bad = 0
    while done < resamples and as_bad != enough:
        failures, ends, survivors = run_test(generator)
        # The data would not have been tested with fewer, so neither is a resample.
        if failures.size < FEWEST_FAILURES:
            continue
        resample = Sample(
            np.concatenate([failures, ends]),
            np.arange(failures.size + ends.size) < failures.size,
            np.concatenate([np.ones(failures.size), survivors]),
        )
        as_bad += _departure(resample, mle(resample)) >= observed
        done += 1
        if progress:
            progress(done, resamples)
    p_value = as_bad / done if as_bad == enough else (as_bad + 1) / (done + 1)
    return GoodnessOfFit(observed, p_value, done, censoring)


def _departure(sample: Sample, best: Fit) -> float:
    counts = sample.failure_counts
    times = np.concatenate([sample.failure_times, sample.censoring_times])
    order = times.argsort(kind="stable")
    units = np.concatenate([counts, sample.censoring_counts])[order]
    # -ln S, written out: the checks and series of `distribution.logsf` would double the cost.
    z = best.lam * times[order]
    hazard = z - np.log1p(-np.expm1(-best.alpha * z) / best.alpha if best.alpha else z)
    expected = (units * hazard).cumsum() + (sample.n - units.cumsum()) * hazard
    rank = (counts.cumsum() - counts / 2) / sample.failures
    gap = expected[order < counts.size] / expected[-1] - rank
    return float((counts * gap**2 / (rank * (1 - rank))).sum())


def _design(
    sample: Sample, best: Fit, R: int | None, T: float | None, kind: HybridKind
) -> tuple[str, _Test]:
    """The name of the sample's censoring, and a simulator of the same test under the fit."""
    ends = sample.censoring_times
    if R is not None and T:
        return f"Type-{kind} hybrid", _stopped(sample, best, R, T, kind)
    if R is not None or not ends.size or np.array_equal(ends, sample.failure_times[-1:]):
        name = "Type-II" if ends.size else "none"
        return name, _stopped(sample, best, sample.failures, 0.0, "II")
    at_one_time = ends.size == 1 and ends[0] > sample.failure_times[-1]
    return "Type-I" if at_one_time else "staggered", _staggered(sample, best)


def _stopped(sample: Sample, best: Fit, R: int, T: float, kind: HybridKind) -> _Test:
    age_at = distribution.inverse_hazard(best.alpha, best.lam)
    # Only the first failures are drawn, so a large fleet costs no more than a small one.
    at_risk = sample.n - np.arange(min(sample.n, 2 * sample.failures + 100))

    def run(generator: np.random.Generator) -> _Outcome:
        times = age_at((generator.standard_exponential(at_risk.size) / at_risk).cumsum())
        stop = stopping_time(times[:R][-1], T, kind)
        seen = times[times <= stop]
        return seen, np.array([stop]), np.array([sample.n - seen.size])

    return run


def _staggered(sample: Sample, best: Fit) -> _Test:
    """Each unit keeps a fixed end of observation, spread as Kaplan-Meier estimates those ends."""
    age_at, withdrawn = distribution.inverse_hazard(best.alpha, best.lam), sample.censoring_counts
    earlier = np.searchsorted(sample.failure_times, sample.censoring_times, "right")
    failed = np.append(0, sample.failure_counts.cumsum())[earlier]
    staying = np.cumprod(1 - withdrawn / (sample.n - failed - withdrawn.cumsum() + withdrawn))
    units = -np.diff(np.round(sample.n * staying), prepend=sample.n, append=0).astype(np.int64)
    ends = sample.censoring_times
    chance = distribution.cdf(np.append(ends, math.inf), best.alpha, best.lam)

    def run(generator: np.random.Generator) -> _Outcome:
        failing = generator.binomial(units, chance)
        shares = chance.repeat(failing) * (1 - generator.random(failing.sum()))
        return age_at(-np.log1p(-shares)), ends, (units - failing)[:-1]

    return run
