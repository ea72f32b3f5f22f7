"""The wording and tables of a report, shared by its text and HTML forms."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from wexp._checks import PARAMETERS
from wexp.estimators.goodness import FEWEST_FAILURES
from wexp.estimators.prior import DEFAULT_PRIOR, Jeffreys
from wexp.lifetest.fitting.fit_result import SIGNIFICANT, WEIGHTED_EXPONENTIAL, Model, Result
from wexp.lifetest.output.formatting import (
    Section,
    life_name,
    number,
    percent,
    span,
    without_blank_columns,
)

WARNINGS = "Warnings"
_METHODS = {
    "em": "EM, exact M-step",
    "em_printed": "EM, M-step as printed in the paper",
    "wald": "Wald, observed information",
    "wald_paper": "Wald, the paper's information matrix",
    "bootstrap": "Bootstrap",
    "lindley": "Lindley",
    "gibbs": "Gibbs sampler",
}
_CENSORING = {"none": "no censoring", "Type-I": "censoring at a fixed time"}
# A group's warnings that its row of the table does not show otherwise.
_GROUP_WARNINGS = ("better_model", "few_failures", "ties", "extrapolation")
_ANSWERS_ACROSS = 3


def sections(result: Result, source: list[tuple[str, str]] | None = None) -> list[Section]:
    """The whole report. `source` holds the facts about the file, if the sample came from one."""
    return [data(result, source), *answers(result), *details(result), *warnings(result)]


def data(result: Result, source: list[tuple[str, str]] | None) -> Section:
    sample = result.sample
    units = f"{sample.n:,} on test: {sample.failures:,} failed, {sample.censored:,} censored"
    return Section("Data", facts=[*(source or []), ("Units", units)])


def answers(result: Result) -> list[Section]:
    return [*_groups(result), _life(result), *_prediction(result), _goodness(result)]


def details(result: Result) -> list[Section]:
    minor = [each for each in result.warnings if each.minor]
    notes = [each.message for each in minor if "prior" not in each.code]
    return [
        _likelihood(result),
        replace(
            _posterior(result), bullets=[each.message for each in minor if "prior" in each.code]
        ),
        _models(result),
        *_side_by_side("Life under each model", result.models, result),
        *_methods(result),
        *([Section("Notes", bullets=notes)] if notes else []),
    ]


def warnings(result: Result) -> list[Section]:
    messages = [each.message for each in result.warnings if not each.minor]
    return [Section(WARNINGS, bullets=messages)] if messages else []


def _level(result: Result) -> str:
    return f"{100 * result.level:g}%"


def _p(value: float) -> str:
    return "p < 1e-300" if value < 1e-300 else f"p = {value:.2g}"


def _answer_rows(model: Model) -> list[list[str]]:
    rows = [
        [life_name(key), number(life.estimate), span(life.interval)]
        for key, life in model.life.items()
    ]
    return rows + [
        [f"outlast {share.time:.10g}", percent(share.estimate), span(share.interval, percent)]
        for share in model.reliability
    ]


def _life(result: Result) -> Section:
    name = result.preferred_model
    title = f"Life{' of all groups together' if result.groups else ''}, by the {name} model"
    header = ["", "estimate", f"{_level(result)} profile interval"]
    prose = "B10 is the age by which 10% of units have failed."
    if name != WEIGHTED_EXPONENTIAL:
        prose = f"This model fits clearly better than the weighted exponential. {prose}"
    return Section(title, table=[header, *_answer_rows(result.models[name])], prose=prose)


def _side_by_side(title: str, models: Mapping[str, Model], result: Result) -> Iterator[Section]:
    """A row for each model and a column for each answer, in tables narrow enough to read."""
    rows = {label: _answer_rows(model) for label, model in models.items() if model.life}
    names = [row[0] for row in next(iter(rows.values()))]
    for start in range(0, len(names), _ANSWERS_ACROSS):
        shown = slice(start, start + _ANSWERS_ACROSS)
        table = [
            [label, *(f"{estimate} ({interval})" for _, estimate, interval in row[shown])]
            for label, row in rows.items()
        ]
        heading = "" if start else f"{title}, with {_level(result)} profile intervals"
        yield Section(heading, table=[["", *names[shown]], *table])


def _prediction(result: Result) -> Iterator[Section]:
    asked = result.prediction
    if asked is None:
        return
    names = dict.fromkeys([result.preferred_model, WEIGHTED_EXPONENTIAL])
    found = {name: result.models[name].prediction for name in names}
    for label, group in (result.groups or {}).items():
        if group:
            name = group.preferred_model
            found[f"{label}, by the {name}"] = group.models[name].prediction
    table = [["", "expected", f"{_level(result)} predictive interval"]]
    for label, each in found.items():
        if each:
            interval = span(each.interval, str) or "none, since there is no posterior"
            table.append([label, number(each.expected_at_mle), interval])
    yield Section(
        f"Failures among the {asked.survivors:,} survivors in a further {asked.duration:.10g}",
        table=table,
        prose="Every censored unit is taken to run on from its own age. The interval allows for "
        "chance and for the uncertainty of the parameters.",
    )


def _goodness(result: Result) -> Section:
    title, test = "Test of fit of the weighted exponential", result.goodness_of_fit
    if result.sample.failures < FEWEST_FAILURES:
        return Section(title, prose=f"Not possible with fewer than {FEWEST_FAILURES} failures.")
    if test is None:
        return Section(title, prose="Not run. For a large sample, ask with --test-fit.")
    verdict = "rejected" if test.p_value <= SIGNIFICANT else "not rejected"
    least = ", the least that it can be" if test.p_value == 1 / (test.resamples + 1) else ""
    censoring = _CENSORING.get(test.censoring, f"{test.censoring} censoring")
    return Section(
        title,
        prose=f"The model is {verdict}: {_p(test.p_value)}{least}, from {test.resamples:,} "
        f"simulated tests with {censoring}.",
    )


def _groups(result: Result) -> Iterator[Section]:
    if not (result.groups and result.group_test):
        return
    name = result.group_test.preferred_model
    table = [["", "units", "failed", "alpha", "lambda", "fit's p", "warnings"]]
    for label, group in result.groups.items():
        if group is None:
            table.append([label, "", "0", "", "", "", "no fit"])
            continue
        test, codes = group.goodness_of_fit, {each.code for each in group.warnings}
        remarks = ", ".join(code.replace("_", " ") for code in _GROUP_WARNINGS if code in codes)
        table.append(
            [
                *(label, f"{group.sample.n:,}", f"{group.sample.failures:,}"),
                *(number(group.mle.alpha), number(group.mle.lam)),
                f"{test.p_value:.2g}" if test else "",
                remarks.replace("better model", f"{group.preferred_model} is better"),
            ]
        )
    ratio = result.group_test.models[name]
    verdict = "differ" if ratio.p_value <= SIGNIFICANT else "are not shown to differ"
    prose = (
        f"The groups {verdict}: {_p(ratio.p_value)} under the {name} model (likelihood ratio "
        f"{ratio.statistic:.2f} on {ratio.df} degree{'s' * (ratio.df > 1)} of freedom)."
    )
    if name != WEIGHTED_EXPONENTIAL:
        prose += (
            " That model fits the groups clearly better than the weighted exponential, under "
            f"which {_p(result.group_test.p_value)}."
        )
    yield Section("Groups", table=without_blank_columns(table), prose=prose)
    models = {label: group.models[name] for label, group in result.groups.items() if group}
    yield from _side_by_side(f"Life of each group, by the {name} model", models, result)


def _likelihood(result: Result) -> Section:
    table = [["", "estimate", f"{_level(result)} profile interval"]]
    table += [[name, number(result.mle[name]), span(result.profile[name])] for name in PARAMETERS]
    prose = "beta = alpha * lambda is a rate. It is not the Weibull shape."
    if result.calibrated:
        prose = (
            f"Calibrated by simulating this scheme, the {_level(result)} interval for alpha is "
            f"{span(result.calibrated['alpha'])}. {prose}"
        )
    return Section("Weighted exponential, by maximum likelihood", table=table, prose=prose)


def _posterior(result: Result) -> Section:
    prior = result.prior
    if isinstance(prior, Jeffreys):
        prose = "Prior: Jeffreys'. It leaves alpha and beta no finite mean, so use the medians."
    else:
        prose = f"Prior: w1,w2,w3,w4 = {prior.w1:g},{prior.w2:g},{prior.w3:g},{prior.w4:g}"
        prose += " (the default)" * (prior == DEFAULT_PRIOR)
        alpha, beta = _gamma(prior.w4, prior.w3), _gamma(prior.w2, prior.w1)
        prose += f", so alpha is {alpha} and beta is {beta}."
    if result.posterior is None:
        return Section("Posterior", prose=f"{prose} No posterior is given: see the warnings.")
    table = [["", "mean", "median", f"{_level(result)} HPD interval"]]
    for name, summary in result.posterior.items():
        table.append([name, number(summary.mean), number(summary.median), span(summary.hpd)])
    return Section("Posterior", table=table, prose=prose)


def _gamma(shape: float, rate: float) -> str:
    return f"Gamma(shape {shape:g}, rate {rate:g})" if shape or rate else "flat on the log scale"


def _models(result: Result) -> Section:
    lowest = min(model.aic for model in result.models.values() if model.aic is not None)
    table = [["", "log-lik.", "AIC", "above best", "parameters"]]
    for name, model in result.models.items():
        if model.aic is None:
            table.append([name, "", "", "", "no maximum: one failure time"])
        else:
            figures = [f"{value:.2f}" for value in (model.loglik, model.aic, model.aic - lowest)]
            values = ", ".join(f"{key} {number(value)}" for key, value in model.parameters.items())
            table.append([name, *figures, values])
    prose = "A lower AIC is better. Models within about 2 of the best fit about as well."
    return Section("Other models", table=table, prose=prose)


def _methods(result: Result) -> Iterator[Section]:
    for key, method in result.methods.items():
        rows = [
            [name, number(value.estimate), span(value.interval)]
            for name, value in method.values.items()
        ]
        table = [["", "estimate", f"{_level(result)} interval"], *rows] if rows else []
        yield Section(_METHODS[key], table=without_blank_columns(table), prose=method.note)
