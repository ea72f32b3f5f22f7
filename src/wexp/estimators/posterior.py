"""The exact posterior, by quadrature, free of Monte Carlo error."""

import math
from dataclasses import dataclass, field

import numpy as np

from wexp._checks import Floats, Interval, Seed, parameter_name, probability, whole_number
from wexp._jit import kernel
from wexp.censoring import Sample, scaled
from wexp.estimators.lattice import marginals
from wexp.estimators.marginal import Marginal
from wexp.estimators.prior import (
    DEFAULT_PRIOR,
    ImproperPosterior,
    Prior,
    alpha_has_mean,
    checked,
    why_improper,
)
from wexp.estimators.rate_given_beta import Constants, draw_rate, scaled_constants
from wexp.likelihood import expose


@dataclass(frozen=True, eq=False)
class Draws:
    """Independent draws from the joint posterior."""

    alpha: Floats
    beta: Floats
    lam: Floats


@dataclass(frozen=True, eq=False)
class Posterior:
    """A proper posterior. Its methods take "alpha", "beta" or "lambda"."""

    sample: Sample
    prior: Prior
    _marginals: dict[str, Marginal] = field(repr=False)

    def mean(self, name: str) -> float:
        """Infinite for alpha if w3 = 0 and there are at most w4 + 1 failures."""
        if name == "alpha" and not alpha_has_mean(self.prior, self.sample.failures):
            return math.inf
        return self._marginals[parameter_name(name)].mean()

    def median(self, name: str) -> float:
        return float(self._marginals[parameter_name(name)].quantile(np.array([0.5]))[0])

    def hpd(self, name: str, level: float = 0.95) -> Interval:
        """The shortest interval that holds `level` of the posterior."""
        return self._marginals[parameter_name(name)].hpd(probability(level))

    def draws(self, size: int, *, rng: Seed = None) -> Draws:
        """Draw beta from its marginal by inversion, then lambda from its conditional."""
        generator = np.random.default_rng(rng)
        unit, _, censored = scaled(self.sample)
        beta = self._marginals["beta"].quantile(generator.random(whole_number(size, "size")))
        constants = scaled_constants(self.sample, self.prior)
        lam = _draw_rates(generator, beta * unit, censored, constants) / unit
        return Draws(beta / lam, beta, lam)


def posterior(sample: Sample, prior: Prior = DEFAULT_PRIOR) -> Posterior:
    """Integrate the posterior; raise `ImproperPosterior` if there is none.

    The default prior is flat in ln lambda, with alpha exponential with mean 10.
    """
    unit, failures, censored = scaled(sample)
    if reason := why_improper(checked(prior), sample.failures):
        raise ImproperPosterior(f"There is no posterior under {prior}: {reason}.")
    constants, has_mean = scaled_constants(sample, prior), alpha_has_mean(prior, sample.failures)
    return Posterior(sample, prior, marginals(failures, censored, constants, has_mean, unit))


@kernel
def _draw_rates(
    generator: np.random.Generator, betas: Floats, censored: Floats, constants: Constants
) -> Floats:
    rates, exposures, lam = np.empty(betas.size), np.empty(censored.shape[1]), 1.0
    for k in range(betas.size):
        expose(exposures, betas[k], censored)
        lam = draw_rate(generator, lam, betas[k], exposures, censored, constants)
        rates[k] = lam
    return rates
