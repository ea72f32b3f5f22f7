"""Exact draws from the posterior of beta given alpha, by rejection from a gamma envelope.

G = sum ln(1 - exp(-beta x)) is concave in ln beta and the censored units' term is concave in
beta, so their tangents give the envelope. G is the only term whose cost grows with the sample.
Tangents and chords between remembered nodes bound it so tightly that it is rarely evaluated.
"""

import math

import numpy as np

from wexp._checks import Floats
from wexp._jit import kernel
from wexp.estimators.rate_given_beta import Constants
from wexp.likelihood import TIME, WEIGHT, expose, exposure, failure_term

_SLOTS = 4096
_NODE, _BETA, _VALUE, _SLOPE = 0, 1, 2, 3


def new_memory() -> Floats:
    """Room for G at the nodes a chain visits; a node's slot is its number modulo the size."""
    return np.full((_SLOTS, 4), math.nan)


@kernel
def draw_beta(
    generator: np.random.Generator,
    log_hint: float,
    alpha: float,
    exposures: Floats,
    memory: Floats,
    failures: Floats,
    censored: Floats,
    constants: Constants,
) -> tuple[float, float]:
    """beta and its logarithm; `exposures` is left at that beta. The hint affects the speed only."""
    r, total, w1, w2, _, _ = constants
    spacing = 0.25 / math.sqrt(r + w2)
    node = round(log_hint / spacing)
    while True:
        slot = _recall(node, spacing, memory, failures, r)
        touch, value, slope = memory[slot, _BETA], memory[slot, _VALUE], memory[slot, _SLOPE]
        lam = touch / alpha
        # The censored units' term at `touch`, and beta times its slope.
        survival = rise = 0.0
        for j in range(exposures.size):
            u = exposure(censored[TIME, j], touch)
            survival += censored[WEIGHT, j] * math.log1p(lam * u)
            rise += censored[WEIGHT, j] * censored[TIME, j] * (1.0 - touch * u) / (1.0 / lam + u)
        shape, decay = w2 + r + slope, w1 * touch + total * lam - rise
        if (shape - decay) ** 2 <= shape:
            break
        # Rounding can swallow `decay` far to the left of the mode.
        node += round(0.6 * math.log(shape / max(decay, 1e-9 * shape)) / spacing)

    while True:
        beta = generator.standard_gamma(shape) * touch / decay
        log_beta = math.log(beta)
        expose(exposures, beta, censored)
        # Accept if G at beta reaches this.
        needed = value + slope * (log_beta - node * spacing) - generator.standard_exponential()
        needed += survival + rise * (beta / touch - 1.0)
        for j in range(exposures.size):
            needed -= censored[WEIGHT, j] * math.log1p(beta / alpha * exposures[j])

        below = math.floor(log_beta / spacing)
        left = _recall(below, spacing, memory, failures, r)
        right = _recall(below + 1, spacing, memory, failures, r)
        past = log_beta - below * spacing
        chord = (memory[right, _VALUE] - memory[left, _VALUE]) / spacing
        if needed <= memory[left, _VALUE] + chord * past or (
            needed <= memory[left, _VALUE] + memory[left, _SLOPE] * past
            and needed <= r * log_beta + failure_term(beta, failures)
        ):
            return beta, log_beta


@kernel
def _recall(node: int, spacing: float, memory: Floats, failures: Floats, r: float) -> int:
    slot = node & (_SLOTS - 1)
    if memory[slot, _NODE] != node:
        beta, slope = math.exp(node * spacing), 0.0
        for i in range(failures.shape[1]):
            y = beta * failures[TIME, i]
            slope += failures[WEIGHT, i] * y / math.expm1(y)
        memory[slot, _NODE], memory[slot, _BETA], memory[slot, _SLOPE] = node, beta, slope
        memory[slot, _VALUE] = r * node * spacing + failure_term(beta, failures)
    return slot
