"""Say in plain words what limits an analysis."""

import math
from collections.abc import Iterator
from statistics import NormalDist

from scipy.special import gammainccinv

from wexp._checks import PARAMETERS
from wexp.estimators.mle import local_maxima
from wexp.estimators.prior import DEFAULT_PRIOR
from wexp.lifetest.result import Analysis, Caution
from wexp.lifetest.rivals import WEIGHTED_EXPONENTIAL

_FEW_FAILURES = 10
_CLEAR_AIC_GAP = 4
_WIDE_RATIO = 10
_PRIOR_TAIL = 0.025


def cautions(analysis: Analysis) -> Iterator[Caution]:
    for check in (_about_model, _about_data, _about_alpha, _about_prior):
        yield from check(analysis)


def _about_model(analysis: Analysis) -> Iterator[Caution]:
    name, best = next(iter(analysis.models.items()))
    ours = analysis.models[WEIGHTED_EXPONENTIAL]
    if ours.aic is not None and best.aic is not None and ours.aic - best.aic > _CLEAR_AIC_GAP:
        message = (
            f"The {name} model fits clearly better: its AIC is lower by "
            f"{ours.aic - best.aic:,.1f}. The estimates and intervals here assume the weighted "
            "exponential, so do not rely on them."
        )
        if analysis.models["Weibull"].parameters["shape"] < 1:
            message += " The failure rate seems to fall with age, which this model cannot follow."
        yield Caution("better_model", message)


def _about_data(analysis: Analysis) -> Iterator[Caution]:
    sample = analysis.sample
    failures, distinct = sample.failures, sample.failure_times.size
    if failures < _FEW_FAILURES:
        seen = "Only one failure was" if failures == 1 else f"Only {failures} failures were"
        yield Caution(
            "few_failures",
            f"{seen} seen. The intervals and the AIC rest on large-sample theory, so take them "
            "as rough guides.",
        )
    if failures >= 2 * distinct and distinct < 20:
        yield Caution(
            "ties",
            f"The {failures:,} failures are tied at only {distinct} distinct "
            f"time{'s' * (distinct > 1)}. They are treated as exact; if they are inspection "
            "times or coarsely rounded, the fit is biased.",
        )
    last = max(sample.failure_times[-1], sample.censoring_times.max(initial=0))
    labels = {"mean": "mean", "median": "median", "b10": "B10"}
    beyond = [labels[name] for name, life in analysis.life.items() if (life.estimate or 0) > last]
    if beyond and sample.censored:
        names = " and ".join(filter(None, [", ".join(beyond[:-1]), beyond[-1]]))
        yield Caution(
            "extrapolation",
            f"The estimate of the {names} life lies beyond the longest time observed, {last:g}. "
            "It depends on the model where no data can check it.",
        )


def _about_alpha(analysis: Analysis) -> Iterator[Caution]:
    low, high = analysis.profile["alpha"]
    if analysis.mle.boundary:
        yield Caution(
            "boundary",
            "alpha is at its boundary, 0, where the model is the gamma distribution with shape "
            "2. This is the true maximum: the lifetimes are at least as regular as the model "
            "allows.",
        )
    if math.isinf(high):
        also = ", nor the gamma with shape 2 (alpha = 0)" if low == 0 else ""
        yield Caution(
            "alpha_uncertain",
            "alpha is poorly determined: its interval has no upper limit. The data do not rule "
            f"out the plain exponential (alpha infinite){also}.",
        )
    elif high > _WIDE_RATIO * low and high > 1:
        yield Caution(
            "alpha_uncertain",
            f"alpha is poorly determined: the data allow values from {low:.3g} to {high:.3g}. "
            "The intervals for life allow for that.",
        )
    drop = NormalDist().inv_cdf((1 + analysis.level) / 2) ** 2 / 2
    peaks = [p for p in local_maxima(analysis.sample) if p.loglik > analysis.mle.loglik - drop]
    if len(peaks) > 1:
        yield Caution(
            "several_peaks",
            "The likelihood has peaks of similar height at alpha = "
            f"{' and '.join(f'{peak.alpha:.3g}' for peak in peaks)}. The estimate is the "
            "highest, and the intervals span them all.",
        )


def _about_prior(analysis: Analysis) -> Iterator[Caution]:
    prior, posterior, alpha = analysis.prior, analysis.posterior, analysis.mle.alpha
    if posterior is None:
        return
    which = "default prior" if prior == DEFAULT_PRIOR else "prior"
    # With w1 = 0, beta's shape w2 acts on alpha as well, since beta = alpha lambda.
    shape = prior.w4 + (prior.w2 if prior.w1 == 0 else 0)
    tail = gammainccinv(shape, _PRIOR_TAIL) / prior.w3 if prior.w3 and shape else math.inf
    outside = [
        name
        for name in PARAMETERS
        if not analysis.profile[name][0] <= posterior[name].median <= analysis.profile[name][1]
    ]
    if alpha > tail and (alpha > posterior["alpha"].hpd[1] or outside):
        yield Caution(
            "prior_conflict",
            f"The posterior depends on the prior: the MLE of alpha, {alpha:.3g}, lies far out in "
            f"the tail of the {which}, which pulls the posterior median to "
            f"{posterior['alpha'].median:.3g}. The profile intervals use no prior; to see how "
            "much it matters, try one with a smaller w3.",
        )
    elif outside and analysis.level >= 0.8:  # narrower intervals miss the median by skew alone
        yield Caution(
            "prior_conflict",
            f"The posterior disagrees with the likelihood: under the {which}, the posterior "
            f"median of {' and '.join(outside)} lies outside the profile interval. Check that "
            "the prior suits these data; w1 is in the unit of the times.",
        )
