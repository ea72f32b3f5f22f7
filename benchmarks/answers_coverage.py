"""Coverage of the predictive interval, and size of the test of whether groups differ."""

import argparse

import numpy as np
from scipy import stats

import wexp
from wexp import distribution
from wexp.estimators.prior import PriorLike
from wexp.lifetest.fitting.fit_result import WEIGHTED_EXPONENTIAL, Prediction
from wexp.lifetest.fitting.prediction import with_interval

ALPHAS = (0.25, 2.5, 100)


def covered(alpha: float, n: int, seen: float, prior: PriorLike, samples: int) -> float:
    """Tests stop when a share `seen` is due to have failed; they predict as long again."""
    rng, stop = np.random.default_rng(n), float(distribution.quantile(seen, alpha, 1))
    hits = []
    for lives in distribution.draw(alpha, 1, (samples, n), rng=rng):
        sample = wexp.Sample(np.minimum(lives, stop), lives <= stop)
        asked = Prediction(stop, sample.censored, np.nan, None, None)
        interval = with_interval(asked, WEIGHTED_EXPONENTIAL, sample, prior, 0.95, rng).interval
        assert interval
        hits.append(interval[0] <= ((stop < lives) & (lives <= 2 * stop)).sum() <= interval[1])
    return 100 * float(np.mean(hits))


def rejected(alpha: float, groups: int, n: int, samples: int) -> float:
    """Like groups of `n` units each, censored at the age by which 70% are due to have failed."""
    stop = distribution.quantile(0.7, alpha, 1)

    def loglik(lives: np.ndarray) -> float:
        return wexp.mle(wexp.Sample(np.minimum(lives, stop), lives <= stop)).loglik

    draws = distribution.draw(alpha, 1, (samples, groups, n), rng=n)
    ratios = [2 * (sum(map(loglik, lives)) - loglik(lives.ravel())) for lives in draws]
    return 100 * float(np.mean(stats.chi2.sf(ratios, 2 * groups - 2) <= 0.05))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=400)
    samples = parser.parse_args().samples
    print(f"alpha: {ALPHAS}")
    for name, prior in (("default", (0, 0, 0.1, 1)), ("Jeffreys", "jeffreys")):
        for n, seen in ((40, 0.3), (500, 0.1)):
            rates = " | ".join(f"{covered(a, n, seen, prior, samples):.1f}" for a in ALPHAS)
            print(f"| {name} prior, {n} units, {seen:.0%} failed | {rates} |", flush=True)
    for groups, n in ((2, 20), (2, 200), (5, 20), (5, 200)):
        rates = " | ".join(f"{rejected(a, groups, n, 10 * samples):.1f}" for a in ALPHAS)
        print(f"| {groups} groups of {n} | {rates} |", flush=True)
