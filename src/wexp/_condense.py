"""Replace very many times by a few hundred weighted ones with the same likelihood.

Each term of the log-likelihood is analytic in the time over the right half-plane. On a bin
whose ends differ by a factor of 1.5, an 8-point Gauss rule for the data's own distribution
(Golub and Welsch 1969) therefore sums any such term to rounding error. One linear pass makes
the cost of every later evaluation independent of the sample size.
"""

import numpy as np

from wexp._checks import Floats

_BIN_RATIO = 1.5
_NODES = 8
WORTH_CONDENSING = 256


def condense(rows: Floats) -> Floats:
    """Rows of times and weights that stand for `rows`, whose times are sorted and positive."""
    if rows.shape[1] <= WORTH_CONDENSING:
        return rows
    times, weights = rows
    bins = np.floor(np.log(times) / np.log(_BIN_RATIO))
    starts = np.flatnonzero(np.diff(bins)) + 1
    groups = zip(np.split(times, starts), np.split(weights, starts), strict=True)
    return np.ascontiguousarray(np.hstack([_gauss_rule(*group) for group in groups]))


def _gauss_rule(times: Floats, weights: Floats) -> Floats:
    if times.size <= _NODES:
        return np.array([times, weights])
    centre = (times[0] + times[-1]) / 2
    offsets = times / centre - 1
    basis = [np.sqrt(weights / weights.sum())]
    for _ in range(_NODES - 1):
        vector = offsets * basis[-1]
        # Orthogonalising twice keeps Lanczos stable when one count dwarfs the rest.
        for earlier in basis + basis:
            vector -= (vector * earlier).sum() * earlier
        norm = np.sqrt((vector * vector).sum())
        if norm < 1e-14:
            break
        basis.append(vector / norm)
    jacobi = [[(left * offsets * right).sum() for right in basis] for left in basis]
    nodes, vectors = np.linalg.eigh(jacobi)
    return np.array([centre * (1 + nodes), weights.sum() * vectors[0] ** 2])
