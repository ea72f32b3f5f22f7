"""Make Tables 1-4 by the paper's methods with other seeds, to test the rules of the verdicts.

    python -m benchmarks.other_seeds > data/other_seeds.csv

The workflow judges these tables as it does the paper's. Hardly any should differ.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from wexp import em, lindley
from wexp.estimators.information import wald
from wexp.study.audit.published import LEVEL, PRIORS, REPLICATES, TRUTH, Cell, Published
from wexp.study.simulation.design import cell_name
from wexp.study.simulation.samples import simulated

SEEDS = range(21, 41)  # the rules were chosen with the tables of seeds 1 to 20 in view
COLUMNS = [
    *(
        f"{method}-{parameter}-{measure}"
        for measure in ("mean", "mse")
        for method in ("mle", "lindley")
        for parameter in TRUTH
    ),
    "mle-lambda-length",
]


def replicates(seed: int, cell: Cell) -> Iterator[tuple[float, ...]]:
    """For each sample: alpha and lambda by EM, both by Lindley, and the Wald length for lambda."""
    design = TRUTH | dict(zip("nTR", cell, strict=True))
    for k in range(1, REPLICATES + 1):
        sample = simulated(seed, cell_name(cell), k, design)
        fit = em(sample, m_step="printed")
        means = lindley(sample, PRIORS["flat"], at=fit)
        lower, upper = wald(sample, fit, information="paper").interval("lambda", LEVEL)
        yield fit.alpha, fit.lam, means.alpha, means.lam, upper - lower


def line(seed: int, cell: Cell) -> str:
    """One cell of a table, to the three decimals that the paper prints."""
    values = np.array([*replicates(seed, cell)])
    estimates, lengths = values[:, :4], values[:, 4:]
    squared_errors = (estimates - 2 * [*TRUTH.values()]) ** 2
    averages = np.nanmean(np.hstack([estimates, squared_errors, lengths]), axis=0)
    return ",".join([*(f"{x:g}" for x in (seed, *cell)), *(f"{x:.3f}" for x in averages)])


if __name__ == "__main__":
    print(",".join(["seed", "n", "T", "R", *COLUMNS]))
    for seed in SEEDS:
        for cell in Published(Path(__file__).parents[1] / "data/published.csv").cells:
            print(line(seed, cell), flush=True)
