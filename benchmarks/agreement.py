"""Whether a sampler's means are those of the quadrature."""

import numpy as np

import wexp
from benchmarks.problems import REVERSED_PRIOR, scheme_one
from wexp._checks import Floats

MEANS_HEADER = ["Mean of alpha", "Mean of lambda"]


def means(alpha: Floats, lam: Floats) -> tuple[list[str], bool]:
    """Cells of means with batch-means errors, and whether both lie within four errors."""
    exact = wexp.posterior(wexp.Sample(*scheme_one()), REVERSED_PRIOR)
    cells, agreed = [], True
    for name, draws in (("alpha", alpha), ("lambda", lam)):
        batches = [batch.mean() for batch in np.array_split(draws, 25)]
        error = np.std(batches, ddof=1) / 5
        cells.append(f"{draws.mean():.4g} ± {error:.1g} (exact {exact.mean(name):.4g})")
        agreed &= bool(abs(draws.mean() - exact.mean(name)) < 4 * error)
    return cells, agreed
