"""The priors on offer, and when the posterior and its means exist."""

import math
from collections.abc import Sequence, Sized
from dataclasses import dataclass
from numbers import Real
from typing import TypeAlias


class ImproperPosterior(ValueError):
    """The posterior has infinite mass, so it has no mean, median or interval.

    With r failures, the posterior under `Prior(w1, w2, w3, w4)` exists exactly when
    w2 + w4 > 0, and either w3 > 0, or w1 > 0 and r > w4.

    Examples
    --------
    >>> import wexp
    >>> try:
    ...     wexp.posterior(wexp.Sample([2, 3, 5, 9]), (0, 0, 0, 1))
    ... except wexp.ImproperPosterior as error:
    ...     print(str(error).split(": ")[1])
    the posterior has infinite mass as alpha grows without limit (make w3 positive).
    """


@dataclass(frozen=True)
class Prior:
    """Independent beta ~ Gamma(shape w2, rate w1) and alpha ~ Gamma(shape w4, rate w3).

    The density is proportional to beta^(w2 - 1) exp(-w1 beta) alpha^(w4 - 1) exp(-w3 alpha).
    Wherever a prior is asked for, the four numbers alone will do.

    Parameters
    ----------
    w1, w2
        The rate and the shape for beta = alpha lambda. w1 is in the unit of the times.
    w3, w4
        The rate and the shape for alpha. Any of the four may be 0.

    Examples
    --------
    >>> import wexp
    >>> wexp.Prior(0, 0, 0.1, 1)  # the default: flat in ln lambda, and alpha has mean 10
    Prior(w1=0.0, w2=0.0, w3=0.1, w4=1.0)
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


@dataclass(frozen=True)
class Jeffreys:
    """Jeffreys' prior, which users ask for as "jeffreys": flat in ln lambda, proper in alpha."""


PriorLike: TypeAlias = Prior | Jeffreys | Sequence[float] | str

# No unit (w1 = w2 = 0). Shape 1 neither excludes nor favours alpha = 0, and rate 0.1 gives
# similar weight to the gamma-like and the exponential-like half of the family
# (docs/replication/methods.md).
DEFAULT_PRIOR = Prior(0, 0, 0.1, 1)
JEFFREYS = Jeffreys()


def as_prior(prior: PriorLike) -> Prior | Jeffreys:
    """The prior that a `Prior`, its four numbers or the name "jeffreys" stands for."""
    if isinstance(prior, Prior | Jeffreys):
        return prior
    if isinstance(prior, str) and prior.lower() == "jeffreys":
        return JEFFREYS
    if isinstance(prior, Sized) and not isinstance(prior, str | dict | set) and len(prior) == 4:
        return Prior(*prior)
    raise ValueError(
        f'prior must be four numbers, (w1, w2, w3, w4), a wexp.Prior or "jeffreys", not {prior!r}.'
    )


def as_gamma_prior(prior: PriorLike, method: str) -> Prior:
    """The same, for a `method` that is built on the paper's family of priors."""
    found = as_prior(prior)
    if isinstance(found, Jeffreys):
        raise ValueError(
            f"{method} takes only the paper's gamma priors, (w1, w2, w3, w4), and estimates means, "
            "which for alpha and beta are infinite under Jeffreys' prior: use the exact posterior."
        )
    return found


def why_improper(prior: Prior | Jeffreys, failures: int) -> str:
    """Why the posterior after `failures` failures has infinite mass; empty if it is proper."""
    if isinstance(prior, Jeffreys):
        return ""
    faults = []
    if prior.w2 + prior.w4 == 0:
        faults.append("as alpha falls to 0 (make w4 or w2 positive)")
    if prior.w3 == 0 and (prior.w1 == 0 or failures <= prior.w4):
        faults.append("as alpha grows without limit (make w3 positive)")
    return f"the posterior has infinite mass {' and '.join(faults)}" if faults else ""


def has_mean(name: str, prior: Prior | Jeffreys, failures: int) -> bool:
    """Whether a parameter has a finite mean in a proper posterior."""
    if isinstance(prior, Jeffreys):
        return name == "lambda"
    return name != "alpha" or prior.w3 > 0 or failures > prior.w4 + 1
