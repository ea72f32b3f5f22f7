"""Say in plain words what limits an analysis."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import NormalDist

from scipy.special import gammaincc

from wexp._checks import PARAMETERS
from wexp.estimators.mle import local_maxima
from wexp.estimators.prior import DEFAULT_PRIOR, Jeffreys, Prior
from wexp.lifetest.fitting.fit_result import (
    SIGNIFICANT,
    WEIGHTED_EXPONENTIAL,
    Caution,
    GroupTest,
    Result,
)
from wexp.lifetest.output.formatting import life_name, number

_FEW_FAILURES = 10
_WIDE_RATIO = 10
_PRIOR_TAIL = 0.025
_LAMBDA_SHORTFALL = 1.2


def cautions(result: Result) -> Iterator[Caution]:
    for check in (_about_model, _about_data, _about_range, _about_alpha, _about_lambda):
        yield from check(result)
    # No answer rests on the default prior, only the posterior that is printed with them.
    yield from (replace(each, minor=result.prior is DEFAULT_PRIOR) for each in _about_prior(result))


def about_groups(groups: Mapping[str, Result | None], test: GroupTest) -> Iterator[Caution]:
    if test.models[test.preferred_model].p_value <= SIGNIFICANT:
        yield Caution(
            "groups_differ",
            "The groups differ, so the results for all units together describe a mixture, and "
            "no group in it. Use those for each group.",
        )
    if empty := [repr(label) for label, group in groups.items() if group is None]:
        yield Caution(
            "group_without_failures",
            f"No unit failed in {_listed(empty)}, so there is no fit there. Those units still "
            "count in the test of whether the groups differ.",
        )


def _about_model(result: Result) -> Iterator[Caution]:
    name, test = result.preferred_model, result.goodness_of_fit
    gap = (result.models[WEIGHTED_EXPONENTIAL].aic or 0) - (result.models[name].aic or 0)
    if gap:
        message = (
            f"The {name} model fits clearly better: its AIC is lower by {gap:,.1f}. Use its "
            "lives and shares, which come first, and not the weighted exponential's results."
        )
        if result.models["Weibull"].parameters["shape"] < 1:
            message += " The failure rate seems to fall with age, which the latter cannot follow."
        yield Caution("better_model", message)
    if test and test.p_value <= SIGNIFICANT:
        message = f"The test of fit rejects the weighted exponential (p = {test.p_value:.2g})."
        if not gap:
            message += (
                " No other model here is clearly better, so check the lives against the "
                "probability plot (--report). Mixed groups, several causes of failure and "
                "coarsely rounded times are common reasons."
            )
        yield Caution("poor_fit", message, minor=bool(gap))


def _about_data(result: Result) -> Iterator[Caution]:
    failures, distinct = result.sample.failures, result.sample.failure_times.size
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


def _about_range(result: Result) -> Iterator[Caution]:
    sample, lives = result.sample, result.models[result.preferred_model].life
    last = max(sample.failure_times[-1], sample.censoring_times.max(initial=0))
    late = [name for name, life in lives.items() if sample.censored and (life.estimate or 0) > last]
    beyond = [f"the {life_name(name)}" for name in late]
    if any(share.time > last for share in result.reliability):
        beyond.append(f"the share at {max(share.time for share in result.reliability):g}")
    prediction = result.prediction
    if prediction and sample.censored and sample.censoring_times[-1] + prediction.duration > last:
        beyond.append("the prediction")
    if beyond:
        yield Caution(
            "extrapolation",
            f"No data check the model past {last:g}, the longest time observed. It is taken on "
            f"trust there for {_listed(beyond)}.",
            minor=beyond == ["the prediction"],
        )


def _about_alpha(result: Result) -> Iterator[Caution]:
    low, high = result.profile["alpha"]
    if result.mle.boundary:
        yield Caution(
            "boundary",
            "alpha is at its boundary, 0, where the model is the gamma distribution with shape "
            "2. This is the true maximum: the lifetimes are at least as regular as the model "
            "allows.",
            minor=True,
        )
    if math.isinf(high) or high > max(_WIDE_RATIO * low, 1):
        reach = ", and the data do not rule out the plain exponential" if math.isinf(high) else ""
        yield Caution(
            "alpha_uncertain",
            f"alpha is poorly determined{reach}. That is usual for this model, and the intervals "
            "for lives and shares allow for it.",
            minor=True,
        )
    drop = NormalDist().inv_cdf((1 + result.level) / 2) ** 2 / 2
    peaks = [peak for peak in local_maxima(result.sample) if peak.loglik > result.mle.loglik - drop]
    if len(peaks) > 1:
        yield Caution(
            "several_peaks",
            "The likelihood has peaks of similar height at alpha = "
            f"{' and '.join(f'{peak.alpha:.3g}' for peak in peaks)}. The estimate is the "
            "highest, and the intervals span them all.",
            minor=True,
        )


def _about_lambda(result: Result) -> Iterator[Caution]:
    allowed = result.profile["lambda"][1]
    credible = result.posterior["lambda"].hpd[1] if result.posterior else math.inf
    if allowed > _LAMBDA_SHORTFALL * credible:
        yield Caution(
            "lambda_depends_on_prior",
            f"lambda depends on the prior: the data allow up to {number(allowed)}, but the HPD "
            f"interval ends at {number(credible)}. If alpha is small, that is too low; the "
            "profile interval is the safer one.",
            minor=True,
        )


def _about_prior(result: Result) -> Iterator[Caution]:
    prior, posterior, alpha = result.prior, result.posterior, result.mle.alpha
    if posterior is None:
        return
    which = "default prior" if prior == DEFAULT_PRIOR else "prior"
    median = posterior["alpha"].median
    outside = [
        name
        for name in PARAMETERS
        if not result.profile[name][0] <= posterior[name].median <= result.profile[name][1]
    ]
    if isinstance(prior, Prior) and prior.w2 + prior.w4 < 0.5 and median < max(alpha, 1) / 10:
        yield Caution(
            "prior_conflict",
            f"The posterior depends on the prior: with w2 + w4 as small as {prior.w2 + prior.w4:g} "
            "it is not vague, but piles its weight next to alpha = 0, and the posterior median "
            f"is {median:.3g}. Use --prior jeffreys, or the default, in which w4 is 1.",
        )
    elif _in_tail(prior, alpha) and (alpha > posterior["alpha"].hpd[1] or outside):
        yield Caution(
            "prior_conflict",
            f"The posterior depends on the prior: the MLE of alpha, {alpha:.3g}, lies far out in "
            f"the tail of the {which}, which pulls the posterior median to {median:.3g}. The "
            "profile intervals use no prior; for a posterior that reaches so far, use --prior "
            "jeffreys.",
        )
    elif outside and result.level >= 0.8:  # narrower intervals miss the median by skew alone
        unit = "; w1 is in the unit of the times" if isinstance(prior, Prior) and prior.w1 else ""
        yield Caution(
            "prior_conflict",
            f"The posterior disagrees with the likelihood: under the {which}, the posterior "
            f"median of {_listed(outside)} lies outside the profile interval. Check that the "
            f"prior suits these data{unit}.",
        )


def _in_tail(prior: Prior | Jeffreys, alpha: float) -> bool:
    """Whether the rate w3 makes an alpha as large as this unlikely."""
    if isinstance(prior, Jeffreys) or prior.w3 * alpha < 1:
        return False
    # With w1 = 0, beta's shape w2 acts on alpha as well, since beta = alpha lambda.
    shape = prior.w4 + (prior.w2 if prior.w1 == 0 else 0)
    return bool(shape and gammaincc(shape, prior.w3 * alpha) < _PRIOR_TAIL)


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
