"""What the point estimators have in common."""

import math
from dataclasses import dataclass

from wexp._checks import parameter_name
from wexp.censoring import Sample, scaled


@dataclass(frozen=True)
class Estimate:
    """A value for each parameter; `estimate["lambda"]` is `estimate.lam`."""

    alpha: float
    beta: float
    lam: float

    def __getitem__(self, name: str) -> float:
        name = parameter_name(name)
        return self.lam if name == "lambda" else float(getattr(self, name))


Point = Estimate | tuple[float, float]


def alpha_and_rate(point: Point, name: str) -> tuple[float, float]:
    """(alpha, lambda) from an estimate or from a pair."""
    alpha, lam = (point.alpha, point.lam) if isinstance(point, Estimate) else point
    if not (0 <= alpha < math.inf and 0 < lam < math.inf):
        raise ValueError(
            f"{name} must be (alpha, lambda) with alpha >= 0 and lambda > 0, not ({alpha}, {lam})."
        )
    return float(alpha), float(lam)


def matching_mean(sample: Sample, alpha: float) -> tuple[float, float]:
    """`alpha` with the lambda that makes the mean life S / r: a start with no unit."""
    return alpha, (alpha + 2) / (alpha + 1) / scaled(sample)[0]


def interior_start(sample: Sample, start: Point | None) -> tuple[float, float]:
    """Where an iteration begins, as alpha and the scaled lambda; by default at alpha = 1."""
    alpha, lam = alpha_and_rate(matching_mean(sample, 1.0) if start is None else start, "start")
    lam *= scaled(sample)[0]
    if not (1e-50 < alpha < 1e50 and 1e-50 < lam < 1e50):
        raise ValueError(
            "start needs alpha > 0, since an iteration cannot leave 0, and values within a "
            "factor of 1e50 of alpha = 1 and lambda = r / S."
        )
    return alpha, lam
