"""What the point estimators have in common."""

import math
from dataclasses import dataclass

from wexp._checks import parameter_name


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


def interior_start(start: Point | None, unit: float) -> tuple[float, float]:
    """Where an iteration begins, as alpha and the scaled lambda.

    The default is alpha = 1 with the lambda that makes the mean life S / r.
    """
    if start is None:
        return 1.0, 1.5
    alpha, lam = alpha_and_rate(start, "start")
    if alpha == 0:
        raise ValueError("start needs alpha > 0: the iteration can never leave alpha = 0.")
    return alpha, lam * unit
