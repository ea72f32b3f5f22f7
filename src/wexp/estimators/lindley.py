"""Lindley's (1980) approximation to the posterior means, as in section 4.1."""

import math
from dataclasses import dataclass

import numpy as np

from wexp.censoring import Sample, scaled
from wexp.derivatives import derivatives_in_alpha_beta
from wexp.estimators.estimate import Estimate, Point, alpha_and_rate
from wexp.estimators.mle import mle
from wexp.estimators.prior import DEFAULT_PRIOR, PriorLike, as_gamma_prior, why_improper


@dataclass(frozen=True)
class Lindley(Estimate):
    """Lindley's approximations to the three posterior means.

    Attributes
    ----------
    alpha, beta, lam
        The approximations, or NaN where the expansion does not apply. They can be negative.
    proper
        Whether there is a posterior. If not, the means that they approximate do not exist.
    reason
        Why the expansion does not apply; empty if it does.
    """

    proper: bool
    reason: str

    @property
    def defined(self) -> bool:
        """Whether the expansion applies."""
        return not self.reason


def lindley(
    sample: Sample, prior: PriorLike = DEFAULT_PRIOR, *, at: Point | None = None
) -> Lindley:
    """Lindley's approximation to the posterior means of alpha, beta and lambda.

    E[u] = u + u_ij s_ij / 2 + u_i s_ij (rho_j + l_jkl s_kl / 2), summed over (alpha, beta),
    where s is the inverse of minus the Hessian and rho is the log prior. The paper's form is
    `wexp.paper.section4_1_lindley.lindley`, which writes these sums out term by term.

    Parameters
    ----------
    sample
        The data.
    prior
        A `Prior` or its four numbers; by default (0, 0, 0.1, 1). Only `posterior` takes Jeffreys'.
    at
        (alpha, lambda) or an estimate to expand around; by default the MLE.

    Returns
    -------
    Lindley
        `alpha`, `beta` and `lam`, which are NaN unless `defined`, with the `reason`. Unless
        `proper`, there is no posterior whose means they could approximate.

    Examples
    --------
    >>> import wexp
    >>> sample = wexp.Sample(wexp.weighted_exponential.rvs(2.5, size=2000, random_state=1))
    >>> round(wexp.lindley(sample).lam, 3), round(wexp.posterior(sample).mean("lambda"), 3)
    (0.958, 0.958)
    """
    unit, failures, censored = scaled(sample)
    prior = as_gamma_prior(prior, "lindley")
    proper = not why_improper(prior, sample.failures)
    alpha, lam = alpha_and_rate(mle(sample) if at is None else at, "at")
    nothing = (math.nan, math.nan, math.nan, proper)
    if alpha == 0:
        return Lindley(*nothing, "alpha is 0, on the boundary, where the expansion fails")
    beta = alpha * lam * unit
    hessian, third = derivatives_in_alpha_beta(alpha, beta, failures, censored)
    (aa, ab), (_, bb) = hessian
    if not (aa < 0 and aa * bb > ab**2):
        return Lindley(*nothing, "the log-likelihood is not concave at the estimate")
    sigma = np.array([[-bb, ab], [ab, -aa]]) / (aa * bb - ab**2)
    rho = np.array([(prior.w4 - 1) / alpha - prior.w3, (prior.w2 - 1) / beta - prior.w1 / unit])
    shift_alpha, shift_beta = (sigma * (rho + (third * sigma).sum((1, 2)) / 2)).sum(1)
    ratio = (beta + shift_beta) / alpha - (beta * shift_alpha + sigma[0, 1]) / alpha**2
    ratio += beta * sigma[0, 0] / alpha**3
    means = alpha + shift_alpha, (beta + shift_beta) / unit, ratio / unit
    return Lindley(float(means[0]), float(means[1]), float(means[2]), proper, "")
