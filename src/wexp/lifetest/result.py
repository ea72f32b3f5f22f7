"""The result of `wexp.fit`, and its JSON form."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from wexp._checks import PARAMETERS, Interval
from wexp.censoring import Sample
from wexp.estimators.mle import Fit
from wexp.estimators.prior import Prior

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Value:
    """An estimate and its interval; either is None if the method gives none."""

    estimate: float | None
    interval: Interval | None


@dataclass(frozen=True)
class PosteriorSummary:
    mean: float
    median: float
    hpd: Interval


@dataclass(frozen=True)
class Model:
    """One model's maximum. `loglik` and `aic` are None if its likelihood has no upper limit."""

    parameters: dict[str, float]
    loglik: float | None
    aic: float | None


@dataclass(frozen=True)
class Method:
    """What one of the paper's methods gives; `values` is empty if it does not apply."""

    values: dict[str, Value]
    note: str


@dataclass(frozen=True)
class Caution:
    """A warning, with a `code` that stays the same when the wording changes."""

    code: str
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """Everything `wexp fit` reports. `print` it, or see docs/fit.md for the fields."""

    sample: Sample
    level: float
    mle: Fit
    profile: dict[str, Interval]
    life: dict[str, Value]
    prior: Prior
    posterior: dict[str, PosteriorSummary] | None
    models: dict[str, Model]
    methods: dict[str, Method]
    warnings: tuple[Caution, ...]

    def to_dict(self) -> dict[str, Any]:
        """Plain data for strict JSON, in which an infinite or undefined number is None."""
        content = {
            "format_version": FORMAT_VERSION,
            "n": self.sample.n,
            "failures": self.sample.failures,
            "censored": self.sample.censored,
            "level": self.level,
            "mle": {name: self.mle[name] for name in PARAMETERS}
            | {"loglik": self.mle.loglik, "boundary": bool(self.mle.boundary)},
        }
        fields = ("profile", "life", "prior", "posterior", "models", "methods", "warnings")
        return _plain(content | {name: getattr(self, name) for name in fields})

    def __repr__(self) -> str:
        from wexp.lifetest.sections import sections  # which imports this module
        from wexp.lifetest.text import as_text

        return as_text(sections(self))


def _plain(value: Any) -> Any:
    if hasattr(value, "__dataclass_fields__"):
        value = asdict(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
