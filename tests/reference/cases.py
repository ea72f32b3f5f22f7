"""Samples and reference values that the numerical tests share.

reference_values.json was computed by brute force, apart from this package. It is good to 1e-5
for fits, standard errors and Lindley, 1e-4 for posterior means, and 0.5% of an HPD's width.
"""

import json
from pathlib import Path

import numpy as np

import wexp
from wexp.distribution import draw

REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())
PRIORS = {name: wexp.Prior(*w) for name, w in REFERENCE["priors_w1_w2_w3_w4"].items()}
PARAMETERS = ("alpha", "beta", "lambda")
SCHEMES = ("scheme1", "scheme2")
LIFETIMES = np.loadtxt(Path(__file__).parents[2] / "data/guinea_pigs.txt")


def guinea_pigs(name):
    if name == "complete":
        return wexp.Sample(LIFETIMES)
    scheme = REFERENCE["guinea_pigs"][name]
    return wexp.Sample.censor(LIFETIMES, R=scheme["R"], T=scheme["T"])


def two_peaks():
    case = REFERENCE["two_peaks"]
    return wexp.Sample.hybrid(case["failure_times"], n=case["n"], R=case["R"], T=case["T"])


def at_the_boundary():
    """Less spread than any member of the family, so that the MLE of alpha is 0."""
    return wexp.Sample([3, 4, 5, 6, 7, 8, 8], [1, 1, 1, 1, 1, 0, 0])


def randomly_censored(seed, n=30, alpha=2.5):
    rng = np.random.default_rng(seed)
    lifetimes, ends = draw(alpha, 3, n, rng=rng), rng.exponential(1.5, n)
    ends[0] = np.inf
    return wexp.Sample(np.minimum(lifetimes, ends), lifetimes <= ends)


def expanded(sample):
    """The failure times and the censoring times, a unit each."""
    return (
        np.repeat(sample.failure_times, sample.failure_counts.astype(int)),
        np.repeat(sample.censoring_times, sample.censoring_counts.astype(int)),
    )


def rescaled(sample, factor):
    failures, censored = expanded(sample)
    return wexp.Sample(np.append(failures, censored) * factor, np.arange(sample.n) < failures.size)
