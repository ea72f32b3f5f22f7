"""How the likelihood and the two EMs behaved in the simulation, cell by cell."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from wexp.estimators.em import em as run_em
from wexp.estimators.mle import local_maxima
from wexp.study.audit.thresholds import SHORT
from wexp.study.records import read_csv, write_csv
from wexp.study.simulation.samples import read_samples

_COUNTS = (
    "replicates",
    "two_peaks",
    "em_short",
    "em_exact_short",
    "em_iterations",
    "em_truth_short",
    "em_truth_boundary",
)


def write(
    *,
    samples: Sequence[Path],
    em: Sequence[Path],
    fits: Path,
    cells: Sequence[Mapping[str, Any]],
    truth: Sequence[float],
) -> None:
    rows = (
        [cell["n"], cell["T"], cell["R"], *_counted(sample_file, em_file, (truth[0], truth[1]))]
        for cell, sample_file, em_file in zip(cells, samples, em, strict=True)
    )
    write_csv(fits, ["n", "T", "R", *_COUNTS], rows)


def _counted(samples: Path, em: Path, truth: tuple[float, float]) -> list[int]:
    counts: Counter[str] = Counter()
    highest = {}
    for label, sample in read_samples(samples):
        peaks = local_maxima(sample)
        highest[label] = max(peak.loglik for peak in peaks)
        counts.update(replicates=1, two_peaks=int(len(peaks) > 1))
        # No iteration leaves alpha = 0, so a true value there is no start.
        fit = run_em(sample, m_step="printed", start=truth if truth[0] else None)
        counts["em_truth_short"] += not fit.loglik >= highest[label] - SHORT
        counts["em_truth_boundary"] += fit.boundary
    for row in read_csv(em):
        if row["parameter"] == "alpha":
            reached = float(row["loglik"] or "nan") >= highest[row["sample"]] - SHORT
            counts[f"{row['method']}_short"] += not reached
            counts[f"{row['method']}_iterations"] += int(row["iterations"])
    return [counts[name] for name in _COUNTS]
