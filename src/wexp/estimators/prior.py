"""The paper's family of priors, and when the posterior and its means exist."""

import math
from dataclasses import dataclass
from numbers import Real


class ImproperPosterior(ValueError):
    """The posterior has infinite mass, so it has no mean, median or interval."""


@dataclass(frozen=True)
class Prior:
    """Independent beta ~ Gamma(shape w2, rate w1) and alpha ~ Gamma(shape w4, rate w3).

    w1 is in the unit of the times; the other three have no unit. Zeros are allowed.
    """

    w1: float
    w2: float
    w3: float
    w4: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
                raise ValueError(f"{name} must be a finite number, 0 or more, not {value!r}.")
            object.__setattr__(self, name, float(value))


# No unit (w1 = w2 = 0). Shape 1 neither excludes nor favours alpha = 0, and rate 0.1 gives
# similar weight to the gamma-like and the exponential-like half of the family: docs/methods.md.
DEFAULT_PRIOR = Prior(0, 0, 0.1, 1)


def checked(prior: Prior) -> Prior:
    if not isinstance(prior, Prior):
        raise TypeError(f"Expected a wexp.Prior(w1, w2, w3, w4), not {prior!r}.")
    return prior


def why_improper(prior: Prior, failures: int) -> str:
    """Why the posterior after `failures` failures has infinite mass; empty if it is proper."""
    faults = []
    if prior.w2 + prior.w4 == 0:
        faults.append("as alpha falls to 0 (make w4 or w2 positive)")
    if prior.w3 == 0 and (prior.w1 == 0 or failures <= prior.w4):
        faults.append("as alpha grows without limit (make w3 positive)")
    return f"the posterior has infinite mass {' and '.join(faults)}" if faults else ""


def alpha_has_mean(prior: Prior, failures: int) -> bool:
    """Whether alpha has a finite mean in a proper posterior. beta and lambda always do."""
    return prior.w3 > 0 or failures > prior.w4 + 1
