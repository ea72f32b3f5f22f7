"""How often the calibrated and the profile interval for alpha cover it."""

from typing import Any

import numpy as np

import wexp
from wexp.distribution import draw, quantile

SAMPLES = 5000
ALPHAS = (0.25, 1, 2.5, 10, 30, 100)
# n, R, F(T) and the kind of hybrid.
DESIGNS = [
    (10, 6, 0.5, "II"),
    (20, 15, 0.7, "II"),
    (40, 12, 0.25, "II"),
    (40, 30, 0.9, "II"),
    (20, 15, 0.6, "I"),
    (15, 8, 0, "II"),
]


def coverage(alpha: float, n: int, R: int, share: float, kind: Any) -> Any:
    """The percentages for the calibrated interval and for the profile interval."""
    rng, T, covered = (
        np.random.default_rng([n, R, int(4 * alpha), 1]),
        float(quantile(share, alpha, 1)),
        [],
    )
    for _ in range(SAMPLES):
        lives = draw(alpha, 1, n, rng=rng)
        sample = wexp.Sample.censor(lives, R=R, T=T or lives.min(), kind=kind)
        calibrated = wexp.calibrated_interval(sample, R=R, T=T or None, kind=kind)
        both = calibrated, wexp.profile_interval(sample, "alpha")
        covered.append([low <= alpha <= high for low, high in both])
    return 100 * np.mean(covered, axis=0)


if __name__ == "__main__":
    for design in DESIGNS:
        cells = ["{:.1f} ({:.1f})".format(*coverage(alpha, *design)) for alpha in ALPHAS]
        print("|", " | ".join(map(str, [*design, *cells])), "|", flush=True)
