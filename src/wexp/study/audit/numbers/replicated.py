"""What the paper's own method gives for a printed number, and where in the results that stands."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wexp._checks import Floats
from wexp.study.audit import consistency
from wexp.study.audit.number_formats import figure
from wexp.study.audit.numbers import judgement
from wexp.study.audit.numbers.judgement import Comparison
from wexp.study.audit.published import (
    OWN_EM,
    REPLICATES,
    STEP_2,
    STEP_2_REVERSED,
    TRUTH,
    Cell,
    Number,
    paper_method,
)
from wexp.study.records import read_csv
from wexp.study.results import Record, Results
from wexp.study.simulation.design import cell_name

# How a reason names each calculation, and the function that makes it.
_CALCULATIONS = {
    "em": ("The paper's EM", "wexp.estimators.em.em"),
    "wald": ("The paper's Wald interval", "wexp.estimators.information.wald"),
    "bootstrap_em": (
        "The percentile bootstrap by the paper's EM",
        "wexp.study.audit.paper_way.em_bootstrap.refits",
    ),
    "lindley_em": ("Lindley's formula around the paper's EM", "wexp.estimators.lindley.lindley"),
    "gibbs_step_2": ("The sampler with step 2 as printed", "wexp.estimators.gibbs.gibbs"),
    "posterior": ("The exact posterior", "wexp.estimators.posterior.posterior"),
}
# The study's own method that corrects each of the paper's. It also names the files of the latter.
_CORRECTED = {"em": "mle", "bootstrap_em": "bootstrap", "lindley_em": "lindley"}
_NO_MEAN = "Under this prior, the posterior mean that it approximates does not exist."


class Replicated(NamedTuple):
    """Our value is the mean of `source_value` over the `source_rows` of the file `source`.

    `subject` begins a sentence on where the value comes from, and `notes` are whole sentences.
    """

    reading: str
    found: Comparison
    source: str
    source_rows: str
    source_value: str
    subject: str
    computed_by: str
    notes: tuple[str, ...] = ()


def of(number: Number, results: Results) -> list[Replicated]:
    """By our reading of the paper, and then by the other reading if there is one."""
    method = paper_method(number.method, number.parameter, number.measure)
    if number.cell:
        return _in_simulation(number, number.cell, method, results)
    if method == "gibbs":
        return _by_chains(number, results)
    return [_by_em(number, results) if method == "em" else _around_em(number, method, results)]


def selection(**where: str | None) -> str:
    """A choice of rows that both pandas' `query` and R's `subset` understand."""
    return " & ".join(f"{column} == {value!r}" for column, value in where.items() if value)


def against(number: Number, results: Results, value: float) -> Comparison:
    clipped = number.measure == "lower" and 0 in (number.value, value)
    scale = results.published.scale(number)
    return Comparison(number.value, number.rounding, scale, value, value, value, clipped=clipped)


def against_runs(number: Number, results: Results, row: Record) -> Comparison:
    """Against a row of evidence, whose error comes from the spread of a few runs."""
    found, value, error = against(number, results, row["value"]), row["value"], row["error"]
    if not error:
        return found
    t = judgement.allowed_errors(row["repeats"])
    lowest = float(np.fmax(value - t * error, row["least"]))
    return replace(found, lowest=lowest, highest=value + t * error, error=error, errors=t)


def variants(number: Number, results: Results, file: str) -> dict[str, Record]:
    """The evidence on a number of section 6, by deviation."""
    keys = ("sample", "prior", "parameter", "measure")
    rows = results.rows(f"evidence/{file}.csv", **{key: getattr(number, key) for key in keys})
    return {row["deviation"]: row for row in rows}


def _in_simulation(number: Number, cell: Cell, method: str, results: Results) -> list[Replicated]:
    name, measure = number.parameter, number.measure
    if method == "em":
        folder, file = "", f"simulation/replicates/{cell_name(cell)}/em.csv"
    else:
        folder, file = cell_name(cell), f"paper_way/{_CORRECTED[method]}_replicates.csv"
    columns = _replicates(results, file)
    estimates, lower, upper = columns[folder, method, name]
    formula, values = {
        "mean": ("estimate", estimates),
        "mse": (f"(estimate - {TRUTH[name]:g})**2", (estimates - TRUTH[name]) ** 2),
        "length": ("upper - lower", upper - lower),
    }[measure]

    notes = [f"It was run on {values.size:,} samples."] * (method == "bootstrap_em")
    if lacking := np.isnan(values).sum():
        notes.append(f"{lacking:,} of the {values.size:,} samples give no value.")
    calculation = "wald" if (method, measure) == ("em", "length") else method
    if calculation != "wald":
        notes.append(_corrected(results.measure(cell, _CORRECTED[method], name, measure).value))
    if measure == "mse" and consistency.equals_squared_bias(number, results.published):
        notes.append("The printed value equals the squared bias of the printed mean.")
    notes += [_NO_MEAN] * (method == "lindley_em")

    where = (file, selection(cell=folder, method=method, parameter=name), formula)
    found = _against_replicates(number, results, values)
    ours = [Replicated(method, found, *where, *_CALCULATIONS[calculation], tuple(notes))]
    if calculation == "em":
        inside = np.where(columns[folder, method, "alpha"][0] > 0, values, math.nan)
        found = _against_replicates(number, results, inside)
        subject = f"Without the {np.isnan(inside).sum():,} samples that end at α = 0, it"
        ours.append(ours[0]._replace(reading="em_interior", found=found, subject=subject))
    return ours


@lru_cache(maxsize=14)
def _replicates(results: Results, file: str) -> dict[tuple[str, str, str], Floats]:
    """The estimates, lower ends and upper ends in a file, by cell, method and parameter."""
    groups = defaultdict(list)
    for row in read_csv(results.path(file)):
        values = [float(row[column] or "nan") for column in ("estimate", "lower", "upper")]
        groups[row.get("cell", ""), row["method"], row["parameter"]].append(values)
    return {key: np.transpose(rows) for key, rows in groups.items()}


def _against_replicates(number: Number, results: Results, every: Floats) -> Comparison:
    """An average of the paper's 1,000 replicates against ours. NaN is a sample with no value."""
    values = every[np.isfinite(every)]
    if values.size < 2:
        return against(number, results, math.nan)
    mean, own_error = float(values.mean()), values.std(ddof=1) / math.sqrt(values.size)
    found = replace(
        against(number, results, mean),
        own_error=own_error,
        error=own_error * math.sqrt(1 + every.size / REPLICATES),
        highest=math.inf,
    )
    if number.measure == "mse":
        found = replace(found, widest=judgement.WIDEST_ALLOWANCE_FOR_MSE)
    if every.size < REPLICATES:
        return replace(found, lowest=judgement.least_mean(np.nan_to_num(every)), few=True)
    # Lindley's formula divides by a determinant that can be near 0. A run may then hold a value
    # far beyond all of ours: above them or, for alpha itself, below.
    if number.method != "lindley" and replace(found, scale=mean).precise:
        found = replace(found, highest=mean + found.errors * found.error)
    if (number.method, number.parameter, number.measure) == ("lindley", "alpha", "mean"):
        return replace(found, lowest=-math.inf)
    others = REPLICATES * values.size / every.size
    return replace(found, lowest=judgement.lowest_average(values, others))


def _corrected(value: float, digits: int = 4) -> str:
    return f"With the global MLE in place of EM, it is {figure(value, digits)}."


def _by_em(number: Number, results: Results) -> Replicated:
    file, where = "guinea_pigs/em.csv", {"sample": number.sample, "parameter": number.parameter}
    found = against(number, results, results.row(file, method="em", **where)[number.measure])
    source = (file, selection(method="em", **where), number.measure)
    if number.measure != "estimate":
        return Replicated("em", found, *source, *_CALCULATIONS["wald"])
    best = results.row("guinea_pigs/mle.csv", method="mle", **where)["estimate"]
    return Replicated("em", found, *source, *_CALCULATIONS["em"], (_corrected(best, 5),))


def _from_evidence(
    number: Number, results: Results, reading: str, file: str, deviation: str
) -> Replicated:
    found = against_runs(number, results, variants(number, results, file)[deviation])
    keys = {key: getattr(number, key) for key in ("sample", "prior", "parameter", "measure")}
    source = (f"evidence/{file}.csv", selection(**keys, deviation=deviation), "value")
    return Replicated(reading, found, *source, *_CALCULATIONS[reading])


def _around_em(number: Number, method: str, results: Results) -> Replicated:
    rows = variants(number, results, _CORRECTED[method])
    ours = _from_evidence(number, results, method, _CORRECTED[method], OWN_EM)
    notes = [_corrected(rows[""]["value"], 5), *[_NO_MEAN] * (number.prior == "flat")]
    if method == "bootstrap_em":
        runs, found = rows[OWN_EM]["repeats"], ours.found
        ours = ours._replace(found=replace(found, own_error=found.error / math.sqrt(runs + 1)))
        notes.insert(0, f"That is the average of {runs:.0f} runs.")
    return ours._replace(notes=tuple(notes))


def _by_chains(number: Number, results: Results) -> list[Replicated]:
    """Step 2 changes only how alpha and beta are paired. Each alone tends to the posterior."""
    reverse = variants(number, results, "gibbs")[STEP_2_REVERSED]["value"]
    ours = _from_evidence(number, results, "gibbs_step_2", "gibbs", STEP_2)
    ours = ours._replace(notes=(f"With the prior reversed, it is {figure(reverse, 4)}.",))
    exact = _from_evidence(number, results, "posterior", "gibbs", "")
    if number.parameter == "lambda":
        return [ours, exact]
    subject = "The exact posterior, to which the sampler tends,"
    return [ours._replace(subject=subject, computed_by=exact.computed_by)]
