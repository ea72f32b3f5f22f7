"""The wording and tables of a report, shared by its text and HTML forms."""

import math
from dataclasses import dataclass, field

from wexp._checks import PARAMETERS, Interval
from wexp.estimators.prior import DEFAULT_PRIOR
from wexp.lifetest.result import Analysis

_LIFE = {"mean": "mean life", "median": "median life", "b10": "B10 life"}
_METHODS = {
    "em": "EM, exact M-step",
    "em_printed": "EM, M-step as printed in the paper",
    "wald": "Wald, observed information",
    "wald_paper": "Wald, the paper's information matrix",
    "bootstrap": "Bootstrap",
    "lindley": "Lindley",
    "gibbs": "Gibbs sampler",
}


@dataclass(frozen=True)
class Section:
    """A heading over any of: labelled facts, a table with a header row, prose and bullets."""

    title: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    table: list[list[str]] = field(default_factory=list)
    prose: str = ""
    bullets: list[str] = field(default_factory=list)


def sections(analysis: Analysis, source: list[tuple[str, str]] | None = None) -> list[Section]:
    """`source` holds the facts about the file, if the sample came from one."""
    sample, percent = analysis.sample, f"{100 * analysis.level:g}%"
    units = f"{sample.n:,} on test: {sample.failures:,} failed, {sample.censored:,} censored"
    parts = [
        Section("Data", facts=[*(source or []), ("Units", units)]),
        _likelihood(analysis, percent),
        _posterior(analysis, percent),
        _models(analysis),
    ]
    for key, method in analysis.methods.items():
        table = [
            [name, number(value.estimate), _interval(value.interval)]
            for name, value in method.values.items()
        ]
        table = [["", "estimate", f"{percent} interval"], *table] if table else []
        parts.append(Section(_METHODS[key], table=_without_blank_columns(table), prose=method.note))
    if analysis.warnings:
        parts.append(Section("Warnings", bullets=[item.message for item in analysis.warnings]))
    return parts


def number(value: float | None) -> str:
    if value is None:
        return ""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "infinity"
    if value == 0 or 999.95 <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value:#.4g}"


def _interval(interval: Interval | None) -> str:
    return " to ".join(map(number, interval)) if interval else ""


def _without_blank_columns(table: list[list[str]]) -> list[list[str]]:
    columns = [column for column in zip(*table, strict=True) if any(column[1:])]
    return [list(row) for row in zip(*columns, strict=True)]


def _likelihood(analysis: Analysis, percent: str) -> Section:
    table = [["", "estimate", f"{percent} profile interval"]]
    for name in PARAMETERS:
        table.append([name, number(analysis.mle[name]), _interval(analysis.profile[name])])
    for name, value in analysis.life.items():
        table.append([_LIFE[name], number(value.estimate), _interval(value.interval)])
    prose = "beta = alpha * lambda. B10 is the age by which 10% of units have failed."
    return Section("Weighted exponential, by maximum likelihood", table=table, prose=prose)


def _posterior(analysis: Analysis, percent: str) -> Section:
    prior = analysis.prior
    prose = f"Prior: w1,w2,w3,w4 = {prior.w1:g},{prior.w2:g},{prior.w3:g},{prior.w4:g}"
    if prior == DEFAULT_PRIOR:
        prose += " (the default)"
    prose += f", so alpha is {_gamma(prior.w4, prior.w3)} and beta is {_gamma(prior.w2, prior.w1)}."
    if analysis.posterior is None:
        return Section("Posterior", prose=f"{prose} No posterior is given: see the warnings.")
    table = [["", "mean", "median", f"{percent} HPD interval"]]
    for name, summary in analysis.posterior.items():
        table.append([name, number(summary.mean), number(summary.median), _interval(summary.hpd)])
    return Section("Posterior", table=table, prose=prose)


def _gamma(shape: float, rate: float) -> str:
    return f"Gamma(shape {shape:g}, rate {rate:g})" if shape or rate else "flat on the log scale"


def _models(analysis: Analysis) -> Section:
    lowest = min(model.aic for model in analysis.models.values() if model.aic is not None)
    table = [["", "log-lik.", "AIC", "above best", "parameters"]]
    for name, model in analysis.models.items():
        if model.aic is None:
            table.append([name, "", "", "", "no maximum: one failure time"])
        else:
            figures = [f"{value:.2f}" for value in (model.loglik, model.aic, model.aic - lowest)]
            values = ", ".join(f"{key} {number(value)}" for key, value in model.parameters.items())
            table.append([name, *figures, values])
    prose = "A lower AIC is better. Models within about 2 of the best fit about as well."
    return Section("Other models", table=table, prose=prose)
