"""The Gibbs results, as a posterior in which alpha cannot leave a window."""

import math
from itertools import islice
from typing import NamedTuple

import numpy as np

from wexp._checks import Floats, Interval
from wexp.censoring import Sample
from wexp.estimators.estimate import matching_mean
from wexp.estimators.prior import Prior
from wexp.paper.section4_posterior import log_posterior
from wexp.study.audit import departures
from wexp.study.audit.evidence.common import FLAT, REVERSED, paper_samples, plain
from wexp.study.audit.published import LEVEL, TRUTH, Cell
from wexp.study.results import Results
from wexp.study.simulation.samples import read_samples

# A value, by the arguments of `Published.find`.
Values = dict[tuple[Cell | str, str, str, str, str], float]

IN_SIMULATION, IN_SECTION_6 = (2.1, 2.9), (1.0, 3.0)
# This many give the numbers for alpha to 0.1%, and the MSE of lambda to about 10%.
SAMPLES = 250
# How far the grid reaches on either side in ln lambda: over four standard deviations.
_REACH = 0.65
_TAILS = np.linspace(0, 1 - LEVEL, 26)


class Marginal(NamedTuple):
    """Masses on cells of equal `step` in the logarithm, the first of which begins at `start`."""

    start: float
    step: float
    mass: Floats

    @property
    def middles(self) -> Floats:
        return np.exp(self.start + self.step * (np.arange(self.mass.size) + 0.5))

    def mean(self) -> float:
        return float(self.middles @ self.mass)

    def mean_square(self, about: float) -> float:
        """With the variance inside each cell."""
        middles = self.middles
        return float(((middles - about) ** 2 + (self.step * middles) ** 2 / 12) @ self.mass)

    def hpd(self) -> Interval:
        edges = np.exp(self.start + self.step * np.arange(self.mass.size + 1))
        below = np.concatenate([[0], self.mass.cumsum()])
        lower, upper = (np.interp(_TAILS + share, below, edges) for share in (0, LEVEL))
        best = np.argmin(upper - lower)
        return float(lower[best]), float(upper[best])


def held(sample: Sample, w: Prior, window: Interval, columns: int) -> dict[str, Marginal]:
    """By the midpoint rule. Equal steps in ln alpha and ln lambda put ln beta on a grid too."""
    low, step = math.log(window[0]), math.log(window[1] / window[0]) / columns
    rows = 2 * math.ceil(_REACH / step)
    least = math.log(matching_mean(sample, sum(window) / 2)[1]) - rows * step / 2
    i, j = np.arange(columns)[:, None], np.arange(rows)
    alpha, lam = np.exp(low + step * (i + 0.5)), np.exp(least + step * (j + 0.5))
    # alpha² lambda is the Jacobian from (alpha, beta) to these logarithms.
    height = log_posterior(alpha, alpha * lam, *plain(sample), (w.w1, w.w2, w.w3, w.w4))
    height += np.log(alpha**2 * lam)
    mass = np.exp(height - height.max())
    mass /= mass.sum()
    along_beta = np.bincount((i + j).flat, mass.flat).astype(float)
    return {
        "alpha": Marginal(low, step, mass.sum(1)),
        "beta": Marginal(low + least + step / 2, step, along_beta),
        "lambda": Marginal(least, step, mass.sum(0)),
    }


def unpaired(alpha: Marginal, beta: Marginal) -> Marginal:
    """beta / alpha if the two are independent, as the printed step 2 makes them."""
    start = beta.start - alpha.start - (alpha.mass.size - 0.5) * alpha.step
    return Marginal(start, alpha.step, np.convolve(beta.mass, alpha.mass[::-1]))


def in_tables(results: Results) -> Values:
    """For the cells that this run simulated as the paper did."""
    values: Values = {}
    for cell in results.published.cells:
        number = results.published.find(cell, "mle", "lambda", "mean")
        if not number or departures.of_number(number, results):
            continue
        samples = islice(read_samples(results.replicates(cell, "samples")), SAMPLES)
        posteriors = [held(x, FLAT, IN_SIMULATION, columns=10) for _, x in samples]
        for name, truth in TRUTH.items():
            marginals = [posterior[name] for posterior in posteriors]
            means = np.array([x.mean() for x in marginals])
            squares = (
                [x.mean_square(truth) for x in marginals]
                if name == "alpha"
                else (means - truth) ** 2
            )
            lengths = np.diff([x.hpd() for x in marginals])
            for measure, each in (("mean", means), ("mse", squares), ("length", lengths)):
                values[cell, "gibbs", name, measure, "flat"] = float(np.mean(each))
    return values


def on_data(results: Results) -> Values:
    values: Values = {}
    for scheme, sample in paper_samples(results.path("data/guinea_pigs.txt")).items():
        for label, prior in (("flat", FLAT), ("informative", REVERSED)):
            marginals = held(sample, prior, IN_SECTION_6, columns=100)
            marginals["lambda"] = unpaired(marginals["alpha"], marginals["beta"])
            for name, marginal in marginals.items():
                found = (marginal.mean(), *marginal.hpd())
                for measure, value in zip(("estimate", "lower", "upper"), found, strict=True):
                    values[scheme, "gibbs", name, measure, label] = value
    return values
