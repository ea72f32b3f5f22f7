"""The bootstrap interval for alpha with each resample fitted by the printed EM."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.estimators.em import EMFit, em
from wexp.estimators.estimate import matching_mean
from wexp.study.audit.paper_way.measures import COLUMNS, Line, summarised
from wexp.study.audit.thresholds import FALSE_ALARM
from wexp.study.records import write_csv
from wexp.study.simulation.samples import simulated
from wexp.study.streams import stream

# The share of its capital that `least_mean` stakes on each value.
_STAKE = 0.75


def write(
    *,
    summary: Path,
    seed: int,
    cells: Mapping[str, Mapping[str, Any]],
    replicates: int,
    resamples: int,
    level: float,
    em_settings: Mapping[str, Any],
) -> None:
    """The first samples of each cell, drawn again so that this need not wait for the others."""

    def lines(name: str) -> Iterator[Line]:
        ends = []
        for k in range(1, replicates + 1):
            sample, rng = (
                simulated(seed, name, k, cells[name]),
                stream(seed, name, k, "bootstrap_em"),
            )
            alphas = refits(sample, rng, resamples, em_settings)
            ends.append(np.quantile(alphas, [(1 - level) / 2, (1 + level) / 2]))
        lower, upper = np.transpose(ends)
        found = summarised(np.full(replicates, math.nan), cells[name]["alpha"], lower, upper)
        for measure in ("replicates", "no_interval", "length", "median_length", "coverage"):
            yield "bootstrap_em", "alpha", measure, *found.get(measure, (math.nan, math.nan))
        yield "bootstrap_em", "alpha", "least_length", least_mean(upper - lower), math.nan

    rows = ([c["n"], c["T"], c["R"], *line] for name, c in cells.items() for line in lines(name))
    write_csv(summary, COLUMNS, rows)


def printed_em(sample: Sample, start_alpha: float = 1.0, **stopping: Any) -> EMFit:
    return em(sample, m_step="printed", start=matching_mean(sample, start_alpha), **stopping)


def refits(
    sample: Sample, rng: np.random.Generator, resamples: int, em_settings: Mapping[str, Any]
) -> list[float]:
    """alpha from each resample of (time, status) pairs; one with no failure has no fit."""
    times = np.append(sample.failure_times, sample.censoring_times)
    failed = np.arange(times.size) < sample.failure_times.size
    shares = np.append(sample.failure_counts, sample.censoring_counts) / sample.n
    drawn = (Sample(times, failed, x) for x in rng.multinomial(sample.n, shares, resamples))
    return [printed_em(x, **em_settings).alpha for x in drawn if x.failures] or [math.nan]


def least_mean(values: Floats) -> float:
    """A lower confidence limit for the mean of values that cannot be negative, however few.

    If their mean is at most m, the product of 1 - stake + stake x / m has a mean of at most 1.
    By Markov's inequality it reaches 1 / FALSE_ALARM with a chance of at most FALSE_ALARM.
    """
    values = np.nan_to_num(values)
    if not values.any():
        return 0.0
    means = values.max() * np.geomspace(1e-6, 1, 2000)
    capital = np.log(1 - _STAKE + _STAKE * values / means[:, None]).sum(1)
    return float(means[capital >= -math.log(FALSE_ALARM)].max(initial=0))
