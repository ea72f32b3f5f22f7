"""Types and argument checks that the public functions share."""

from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Interval: TypeAlias = tuple[float, float]
Seed: TypeAlias = "int | np.random.SeedSequence | np.random.Generator | None"

PARAMETERS = ("alpha", "beta", "lambda")
# The largest count of units on one row of a sample.
MOST_UNITS = 1e12


def whole_number(value: Any, name: str, least: int = 1) -> int:
    if not isinstance(value, Real) or not float(value).is_integer() or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(float(value))


def probability(value: float, name: str = "level") -> float:
    if not 0 < value < 1:
        raise ValueError(f"{name} must lie between 0 and 1, such as 0.95, not {value!r}.")
    return float(value)


def parameter_name(name: str) -> str:
    """The name in PARAMETERS; `lam`, the attribute's spelling, stands for lambda."""
    if name not in (*PARAMETERS, "lam"):
        raise ValueError(f"Unknown parameter {name!r}: choose from {', '.join(PARAMETERS)}.")
    return "lambda" if name == "lam" else name
