"""The whole analysis of one life test."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from wexp import distribution
from wexp._checks import PARAMETERS, Seed, probability
from wexp.censoring import Sample
from wexp.estimators.mle import mle
from wexp.estimators.posterior import posterior
from wexp.estimators.prior import DEFAULT_PRIOR, ImproperPosterior, Prior, why_improper
from wexp.estimators.profile import profile_interval
from wexp.lifetest.cautions import cautions
from wexp.lifetest.methods import method_names, run_methods
from wexp.lifetest.result import Analysis, Caution, PosteriorSummary, Value
from wexp.lifetest.rivals import compare_models

_LIFE_QUANTILES = {"median": 0.5, "b10": 0.1}


def fit(
    times: Any,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    prior: Prior | Sequence[float] = DEFAULT_PRIOR,
    level: float = 0.95,
    methods: str | Iterable[str] = (),
    rng: Seed = 0,
) -> Analysis:
    """Fit the weighted exponential distribution to right-censored lifetimes.

    Parameters
    ----------
    times
        A list, array or pandas column of times, a `scipy.stats.CensoredData`, or a `Sample`.
    failed
        True or 1 for a failure, False or 0 for a censored unit. By default all failed.
    counts
        How many units share each row. By default one.
    prior
        A `Prior`, or its four numbers. One with no posterior raises `ImproperPosterior`,
        unless "lindley" or "gibbs" is among the methods, since the paper runs those regardless.
    level
        The coverage of every interval.
    methods
        The paper's methods to add: "em", "wald", "bootstrap", "lindley", "gibbs", or "all".
    rng
        The seed or generator of the bootstrap and the Gibbs sampler; fixed by default.
    """
    sample, level = _sample(times, failed, counts), probability(level)
    prior, methods = _prior(prior), method_names(methods)
    best = mle(sample)
    life = {
        "mean": Value(
            float(distribution.mean(best.alpha, best.lam)),
            profile_interval(sample, "mean", level=level),
        )
    }
    for name, share in _LIFE_QUANTILES.items():
        life[name] = Value(
            float(distribution.quantile(share, best.alpha, best.lam)),
            profile_interval(sample, share, level=level),
        )
    summaries, no_posterior = None, []
    try:
        summaries = _summarise_posterior(sample, prior, level)
    except ImproperPosterior:
        message = (
            f"This prior leaves the posterior improper: {why_improper(prior, sample.failures)}."
        )
        if not {"lindley", "gibbs"} & set(methods):
            raise ImproperPosterior(message) from None
        no_posterior = [Caution("improper_posterior", message)]
    except ValueError as error:  # beyond the quadrature, which leaves the other results valid
        no_posterior = [Caution("no_posterior", str(error))]
    analysis = Analysis(
        sample=sample,
        level=level,
        mle=best,
        profile={name: profile_interval(sample, name, level=level) for name in PARAMETERS},
        life=life,
        prior=prior,
        posterior=summaries,
        models=compare_models(sample, best),
        methods=run_methods(methods, sample, prior, level, rng),
        warnings=(),
    )
    return replace(analysis, warnings=(*cautions(analysis), *no_posterior))


def _sample(times: Any, failed: Any, counts: Any) -> Sample:
    if isinstance(times, Sample):
        if failed is not None or counts is not None:
            raise ValueError("A Sample already says what failed: leave out failed and counts.")
        return times
    # Rows are paired by position, which a pandas user would not expect of reordered columns.
    indexes = [column.index for column in (times, failed, counts) if hasattr(column, "iloc")]
    for index in indexes[1:]:
        if not index.equals(indexes[0]) and set(index) == set(indexes[0]):
            raise ValueError(
                "The columns have the same index in different orders: take them from one "
                "DataFrame, or pass arrays to pair them by position."
            )
    return Sample(times, failed, counts)


def _prior(prior: Prior | Sequence[float]) -> Prior:
    if isinstance(prior, Prior):
        return prior
    if not hasattr(prior, "__len__") or len(prior) != 4:
        raise ValueError(f"prior must be four numbers, (w1, w2, w3, w4), not {prior!r}.")
    return Prior(*prior)


def _summarise_posterior(sample: Sample, prior: Prior, level: float) -> dict[str, PosteriorSummary]:
    exact = posterior(sample, prior)
    return {
        name: PosteriorSummary(exact.mean(name), exact.median(name), exact.hpd(name, level))
        for name in PARAMETERS
    }
