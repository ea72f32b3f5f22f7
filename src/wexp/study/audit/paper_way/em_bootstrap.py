"""The bootstrap interval for alpha with each resample fitted by the printed EM."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from wexp.censoring import Sample
from wexp.estimators.em import EMFit, em
from wexp.estimators.estimate import matching_mean
from wexp.study.audit.paper_way.measures import COLUMNS, REPLICATE_COLUMNS, in_cell, summarised
from wexp.study.records import write_csv
from wexp.study.simulation.design import cell_key
from wexp.study.simulation.samples import simulated
from wexp.study.streams import stream

_MEASURES = ("replicates", "no_interval", "length", "median_length", "coverage")


def write(
    *,
    summary: Path,
    intervals: Path,
    seed: int,
    cells: Mapping[str, Mapping[str, Any]],
    replicates: int,
    resamples: int,
    level: float,
    em_settings: Mapping[str, Any],
) -> None:
    """The first samples of each cell, drawn again so that this need not wait for the others."""
    measured, each = [], []
    for name, cell in cells.items():
        ends = []
        for k in range(1, replicates + 1):
            sample, rng = simulated(seed, name, k, cell), stream(seed, name, k, "bootstrap_em")
            alphas = refits(sample, rng, resamples, em_settings)
            ends.append(np.quantile(alphas, [(1 - level) / 2, (1 + level) / 2]))
            each.append([name, k, "bootstrap_em", "alpha", None, *ends[-1]])
        found = summarised(np.full(replicates, math.nan), cell["alpha"], *np.transpose(ends))
        for measure in _MEASURES:
            value = found.get(measure, (math.nan, math.nan))
            measured.append(in_cell(cell_key(cell), ("bootstrap_em", "alpha", measure, *value)))
    write_csv(summary, COLUMNS, measured)
    write_csv(intervals, REPLICATE_COLUMNS, each)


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
