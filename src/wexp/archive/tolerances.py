"""When a recomputed value counts as the archived one (docs/replication/reviewing.md)."""

import math
import re
from collections.abc import Mapping

RELATIVE, ABSOLUTE = 1e-6, 1e-9
STANDARD_ERRORS = 5
# EM stops when a slowly shrinking step passes a threshold, so rounding can move the count.
ITERATIONS = 0.01
# The share of a picture's pixels that may differ visibly.
PIXELS = 0.001
# How far a coordinate in a PDF may move.
POINTS = 0.01

Row = Mapping[str, str]

_NUMBER = re.compile(r"([-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")
_CHAIN_FILE = re.compile(r"(^|/)(gibbs|chains|traces|uniforms)\.csv$")
_CHAIN_WORD = re.compile(r"gibbs|\bchains?\b", re.IGNORECASE)
# What a row about chains says that no chain decides.
_SETTLED = {
    *("id", "sample", "n", "T", "R", "method", "parameter", "measure", "prior", "chain", "sweep"),
    *("proper", "repeats", "place", "statement", "published", "replicated", "verdict"),
    *("hybrid", "other_verdict"),
}


def same_text(archived: str, rerun: str, absolute: float = ABSOLUTE) -> bool:
    """The same words, with numbers that agree."""
    if archived == rerun:
        return True
    old, new = _NUMBER.split(archived), _NUMBER.split(rerun)
    return old[::2] == new[::2] and all(
        math.isclose(float(a), float(b), rel_tol=RELATIVE, abs_tol=absolute)
        for a, b in zip(old[1::2], new[1::2], strict=True)
    )


def same_cell(column: str, archived: Row, rerun: Row) -> bool:
    old, new = archived[column], rerun[column]
    if column.endswith("iterations") and old.isdecimal() and new.isdecimal():
        return abs(int(old) - int(new)) <= max(1, ITERATIONS * int(old))
    return same_text(old, new)


def is_from_chains(file: str, row: Row) -> bool:
    return bool(_CHAIN_FILE.search(file) or any(map(_CHAIN_WORD.search, row.values())))


def same_from_other_chains(column: str, archived: Row, rerun: Row) -> bool:
    """Whether two cells can come from different runs of one sampler.

    An average is held to its Monte Carlo error. A single chain's value has none to be held to.
    """
    # Of the values that a verdict rests on, only that of the printed step 2 comes from chains.
    if column != ("replicated" if archived.get("reading") == "gibbs_step_2" else "value"):
        return column not in _SETTLED
    error = next((name for name in ("mcse", "mc_error") if name in archived), "error")
    try:
        old, new = float(archived[column]), float(rerun[column])
        errors = [float(row.get(error) or "nan") for row in (archived, rerun)]
    except ValueError:
        return False
    # A count of chains has no stated error, and varies no more than a Poisson count.
    spread = math.sqrt(abs(old) + abs(new)) if any(map(math.isnan, errors)) else math.hypot(*errors)
    return abs(old - new) <= STANDARD_ERRORS * spread
