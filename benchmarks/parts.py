"""What one fit and one Gibbs sweep spend their time on."""

import math

import numba
import numpy as np

import wexp
from benchmarks.measure import duration, side_by_side, table
from benchmarks.problems import REVERSED_PRIOR, scheme_one, study_samples
from wexp.censoring import scaled
from wexp.estimators.mle import maximise

FITS, SWEEPS = 20_000, 1_000_000


@numba.njit
def _least_of_a_sweep(generator: np.random.Generator, with_functions: bool) -> float:
    """One proposal and one test for each block. As in a chain, each draw awaits the last."""
    value = 1.0
    for _ in range(SWEEPS):
        value = generator.standard_gamma(100.0 + value) / 100.0
        if with_functions:
            value = math.exp(math.log(value))
        value = generator.standard_gamma(100.0 + value) / 100.0
        value += 1e-3 * (generator.standard_exponential() + generator.standard_exponential())
    return value


def run() -> bool:
    samples = [wexp.Sample(*arrays) for arrays in study_samples(FITS)]
    rows = [scaled(sample)[1:] for sample in samples]
    data, rng = wexp.Sample(*scheme_one()), np.random.default_rng(1)
    fits = {
        "`mle(sample)`": lambda: [wexp.mle(sample).alpha for sample in samples],
        "its compiled search, called from Python": lambda: [maximise(*r)[0] for r in rows],
    }
    sweeps = {
        "a Gibbs sweep": lambda: wexp.gibbs(data, REVERSED_PRIOR, draws=SWEEPS, burn_in=0, rng=1),
        "its four random numbers, one exp and one log": lambda: _least_of_a_sweep(rng, True),
        "its four random numbers": lambda: _least_of_a_sweep(rng, False),
    }
    # The median of five rounds leaves out the first, which compiles.
    seconds, _ = side_by_side(fits | sweeps, rounds=5)
    table(
        "The parts of a fit and of a sweep",
        ["Work", "Time"],
        [[name, duration(t / (FITS if name in fits else SWEEPS))] for name, t in seconds.items()],
    )
    return True
