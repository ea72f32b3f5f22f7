"""Write the example files. They are simulated; no real equipment was tested."""

from pathlib import Path

import numpy as np

from wexp.censoring import Sample
from wexp.distribution import draw

FOLDER = Path(__file__).parent


def pumps() -> str:
    """Units put into service at different dates, so that each has its own censoring time."""
    rng = np.random.default_rng(1)
    lifetimes, observed_for = draw(2.5, 1 / 3000, 120, rng=rng), rng.uniform(2000, 12000, 120)
    lines = ["# Simulated, not measured: alpha = 2.5, lambda = 1/3000.", "pump,hours,status"]
    for number, (life, limit) in enumerate(zip(lifetimes, observed_for, strict=True), 1):
        status = "failed" if life <= limit else "running"
        lines.append(f"P{number:03},{min(life, limit):.0f},{status}")
    return "\n".join(lines) + "\n"


def relays() -> str:
    """The failures seen in a Type-II hybrid test."""
    seen = Sample.censor(draw(2.5, 1 / 600, 40, rng=2), R=25, T=1000)
    lines = [
        "# Simulated, not measured: alpha = 2.5, lambda = 1/600.",
        "# The failures of a Type-II hybrid test with n = 40, R = 25, T = 1000.",
        "hours",
        *(f"{time:.1f}" for time in seen.failure_times),
    ]
    return "\n".join(lines) + "\n"


def relay_lifetimes() -> str:
    """The same relays, each run until it failed."""
    lines = ["# Simulated, not measured: alpha = 2.5, lambda = 1/600.", "relay,hours"]
    lives = draw(2.5, 1 / 600, 40, rng=2)
    return "\n".join([*lines, *(f"R{k:02},{x:.1f}" for k, x in enumerate(lives, 1))]) + "\n"


def valves() -> str:
    """The failures of a Type-II hybrid test that ran past T."""
    seen = Sample.censor(draw(1.5, 1 / 3300, 60, rng=3), R=19, T=1670)
    lines = [
        "# Simulated, not measured: alpha = 1.5, lambda = 1/3300.",
        "# The failures of a Type-II hybrid test with n = 60, R = 19, T = 1670.",
        "hours",
        *(f"{time:.0f}" for time in seen.failure_times),
    ]
    return "\n".join(lines) + "\n"


def bearings() -> str:
    """The failures in the test that the tutorial plans, of units that differ from its guess."""
    seen = Sample.censor(draw(1.5, 1 / 3300, 109, rng=3), R=51, T=2470)
    lines = [
        "# Simulated, not measured: alpha = 1.5, lambda = 1/3300.",
        "# The failures of a Type-II hybrid test with n = 109, R = 51, T = 2470.",
        "hours",
        *(f"{time:.0f}" for time in seen.failure_times),
    ]
    return "\n".join(lines) + "\n"


def seals() -> str:
    """Two suppliers' units, tested side by side for the same time."""
    lines = ["# Simulated, not measured: alpha = 2.5; lambda = 1/3000 for A, 1/1500 for B."]
    lines.append("supplier,hours,status")
    rng = np.random.default_rng(4)
    for supplier, lam in (("A", 1 / 3000), ("B", 1 / 1500)):
        for life in draw(2.5, lam, 25, rng=rng):
            status = "failed" if life <= 4000 else "running"
            lines.append(f"{supplier},{min(life, 4000):.0f},{status}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (FOLDER / "pumps.csv").write_text(pumps())
    (FOLDER / "relays.txt").write_text(relays())
    (FOLDER / "relays.csv").write_text(relay_lifetimes())
    (FOLDER / "valves.txt").write_text(valves())
    (FOLDER / "bearings.txt").write_text(bearings())
    (FOLDER / "seals.csv").write_text(seals())
