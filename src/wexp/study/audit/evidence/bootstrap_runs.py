"""The bootstrap interval for alpha, many times over, to learn how much one run varies."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from wexp.censoring import Sample
from wexp.estimators.bootstrap import bootstrap
from wexp.study.audit.evidence.common import Variant, average_of_runs, paper_samples
from wexp.study.audit.paper_way.em_bootstrap import refits
from wexp.study.audit.published import LEVEL, OWN_EM
from wexp.study.audit.thresholds import LOOSEST_TOLERANCE
from wexp.study.records import write_csv
from wexp.study.streams import stream

_SHARES = {"lower": (1 - LEVEL) / 2, "upper": (1 + LEVEL) / 2}
Streams = Sequence[np.random.Generator]


def write(*, data: Path, bootstrap_runs: Path, seed: int, repeats: int, resamples: int) -> None:
    rows: list[Variant] = []
    for name, sample in paper_samples(data).items():
        for label, way in (("bootstrap", _globally), ("bootstrap_em", _by_em)):
            streams = [stream(seed, "evidence", name, k, label) for k in range(repeats)]
            rows += way(name, sample, streams, resamples)
    write_csv(bootstrap_runs, Variant._fields, rows)


def _globally(name: str, sample: Sample, streams: Streams, resamples: int) -> Iterator[Variant]:
    runs = (bootstrap(sample, resamples=resamples, rng=rng) for rng in streams)
    ends = np.transpose([run.interval("alpha", LEVEL) for run in runs])
    for measure, values in zip(_SHARES, ends, strict=True):
        yield Variant(name, "", "", "alpha", measure, *average_of_runs(values))


def _by_em(name: str, sample: Sample, streams: Streams, resamples: int) -> Iterator[Variant]:
    """The pooled resamples give the error of one run's quantile better than a few runs' spread."""
    runs = [refits(sample, rng, resamples, {"tolerance": LOOSEST_TOLERANCE}) for rng in streams]
    for measure, share in _SHARES.items():
        reach = 2 * math.sqrt(share * (1 - share) / resamples)
        low, high = np.quantile(np.concatenate(runs), [share - reach, share + reach])
        value = np.mean([np.quantile(run, share) for run in runs])
        error = (high - low) / 4 * math.sqrt(1 + 1 / len(runs))
        yield Variant(name, "", OWN_EM, "alpha", measure, float(value), error, len(runs))
