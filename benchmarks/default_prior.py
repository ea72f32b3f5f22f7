"""How often the 95% intervals for lambda cover it, and how often `wexp fit` warns of the prior."""

import numpy as np

import wexp
from benchmarks.measure import table
from wexp.distribution import draw, quantile
from wexp.lifetest.fitting.fit_warnings import _LAMBDA_SHORTFALL

TESTS, UNITS = 1000, 40
# The true alpha, when the test stops, and that scheme. The true lambda is 1.
DESIGNS = (
    (0.25, "when 30% are due to have failed", {"T": float(quantile(0.3, 0.25, 1))}),
    (0.25, "at failure 12", {"R": 12}),
    (0.25, "at failure 30", {"R": 30}),
    (0.25, "at failure 40", {"R": 40}),
    (2.5, "at failure 30", {"R": 30}),
)
HEADER = ["Default prior", "Jeffreys' prior", "Profile", "Warned", "Missed with no warning"]


def _outcomes(sample: wexp.Sample) -> list[bool]:
    default = wexp.posterior(sample).hpd("lambda")
    jeffreys = wexp.posterior(sample, "jeffreys").hpd("lambda")
    profile = wexp.profile_interval(sample, "lambda")
    covered = [low <= 1 <= high for low, high in (default, jeffreys, profile)]
    warned = profile[1] > _LAMBDA_SHORTFALL * default[1]
    return [*covered, warned, not (covered[0] or warned)]


def run() -> bool:
    rows = []
    for seed, (alpha, stops, scheme) in enumerate(DESIGNS):
        tests = draw(alpha, 1, (TESTS, UNITS), rng=seed)
        shares = np.mean([_outcomes(wexp.Sample.censor(lives, **scheme)) for lives in tests], 0)
        rows.append([alpha, stops, *(f"{share:.0%}" for share in shares)])
    table(f"Coverage of lambda, {UNITS} units", ["True alpha", "The test stops", *HEADER], rows)
    return True
