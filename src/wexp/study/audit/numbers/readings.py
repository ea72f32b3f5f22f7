"""What the paper's own method gives for a printed number, under each way to read the paper."""

import math
from dataclasses import replace
from typing import NamedTuple

from scipy import special

from wexp.study.audit import published
from wexp.study.audit.number_formats import figure
from wexp.study.audit.numbers import judgement
from wexp.study.audit.numbers.consistency import equals_squared_bias
from wexp.study.audit.numbers.judgement import Comparison
from wexp.study.audit.published import OWN_EM, STEP_2, Cell, Number
from wexp.study.audit.thresholds import FALSE_ALARM
from wexp.study.results import Record, Results

_OF_INTERVAL = ("length", "lower", "upper")
_SOURCES = {
    "em": "The paper's EM",
    "em_interior": "The paper's EM, on the samples where it leaves α above 0,",
    "bootstrap_em": "The percentile bootstrap by the paper's EM",
    "lindley_em": "Lindley's approximation around the paper's EM",
}
_WALD = "The paper's Wald interval"
# The study's own method that corrects each of the paper's.
_CORRECTED = {
    "em": ("mle", "The global MLE gives"),
    "em_interior": ("mle", "The global MLE gives"),
    "bootstrap_em": ("bootstrap", "Refitted globally it gives"),
    "lindley_em": ("lindley", "Around the global MLE it gives"),
}
_NO_MEAN = "The posterior mean that it approximates does not exist under w = 0."


class Reading(NamedTuple):
    """`source` begins a sentence on where the value comes from, and `notes` are whole ones."""

    name: str
    found: Comparison
    source: str
    notes: list[str]


def paper_method(method: str, parameter: str, measure: str) -> str:
    """The method behind a number that the paper files under `method`."""
    if method == "mle":
        return "bootstrap_em" if parameter == "alpha" and measure in _OF_INTERVAL else "em"
    return "lindley_em" if method == "lindley" else method


def of(number: Number, results: Results) -> list[Reading]:
    """The most literal reading comes first."""
    method = paper_method(number.method, number.parameter, number.measure)
    if number.cell:
        # The paper does not say what becomes of a sample on which EM falls to alpha = 0.
        both = method == "em" and number.measure != "length"
        methods = (method, "em_interior") if both else (method,)
        return [_in_simulation(number, number.cell, name, results) for name in methods]
    if method == "gibbs":
        return _by_chains(number, results)
    return [_by_em(number, results) if method == "em" else _around_em(number, method, results)]


def against(number: Number, results: Results, value: float, error: float = 0.0) -> Comparison:
    return Comparison(number.value, number.rounding, results.published.scale(number), value, error)


def against_runs(number: Number, results: Results, row: Record) -> Comparison:
    """A row of evidence. An error that is the spread of a few runs calls for Student's t."""
    found = against(number, results, row["value"], row["error"])
    if not row["error"]:
        return found
    errors = -float(special.stdtrit(row["repeats"] - 1, FALSE_ALARM))
    return replace(found, errors=errors, floor=row["least"])


def variants(number: Number, results: Results, file: str) -> dict[str, Record]:
    """The evidence on a number of section 6, by deviation."""
    keys = ("sample", "prior", "parameter", "measure")
    rows = results.rows(f"evidence/{file}.csv", **{key: getattr(number, key) for key in keys})
    return {row["deviation"]: row for row in rows}


def _in_simulation(number: Number, cell: Cell, method: str, results: Results) -> Reading:
    def measure(name: str, method: str = method) -> tuple[float, float]:
        return results.measure(cell, method, number.parameter, name)

    value, mcse = measure(number.measure)
    replicates = measure("replicates")[0]
    # The published average has a Monte Carlo error of its own.
    error = mcse * math.sqrt(1 + replicates / published.REPLICATES)
    found = replace(against(number, results, value, error), own_error=mcse)
    notes = []
    # Half of the values reach their median, so their mean is at least half of it.
    if number.measure == "mse":
        floor = _surely_exceeded(*measure("median_absolute_error")) ** 2 / 2
        found = replace(found, widest=judgement.WIDEST_ALLOWANCE_FOR_MSE, floor=floor)
    elif method == "bootstrap_em":
        few = replicates < published.REPLICATES
        found = replace(found, floor=measure("least_length")[0], few=few)
        notes.append(f"It was run on {replicates:,.0f} replicates.")
    elif number.measure == "length":
        found = replace(found, floor=_surely_exceeded(*measure("median_length")) / 2)

    if lacking := measure("no_interval" if number.measure == "length" else "undefined")[0]:
        notes.append(f"{lacking:,.0f} of {replicates:,.0f} replicates have no value.")
    is_wald = method == "em" and number.measure == "length"
    if not is_wald:
        corrected, words = _CORRECTED[method]
        notes.append(f"{words} {figure(measure(number.measure, corrected)[0], 4)}.")
    if number.measure == "mse" and equals_squared_bias(number, results.published):
        notes.append("The printed value equals the squared bias of the printed mean.")
    if method == "lindley_em":
        notes.append(_NO_MEAN)
    return Reading(method, found, _WALD if is_wald else _SOURCES[method], notes)


def _surely_exceeded(value: float, mcse: float) -> float:
    return max(0.0, value - judgement.STANDARD_ERRORS * mcse)


def _by_em(number: Number, results: Results) -> Reading:
    where = {"sample": number.sample, "parameter": number.parameter}
    value = results.row("guinea_pigs/em.csv", method="em", **where)[number.measure]
    if number.measure != "estimate":
        return Reading("em", against(number, results, value), _WALD, [])
    best = results.row("guinea_pigs/mle.csv", method="mle", **where)["estimate"]
    notes = [f"The global MLE is {figure(best, 5)}."]
    return Reading("em", against(number, results, value), _SOURCES["em"], notes)


def _around_em(number: Number, method: str, results: Results) -> Reading:
    corrected, words = _CORRECTED[method]
    rows = variants(number, results, corrected)
    own, notes = rows[OWN_EM], [f"{words} {figure(rows['']['value'], 5)}."]
    found, source = against_runs(number, results, own), _SOURCES[method]
    if method == "bootstrap_em":
        found = replace(found, own_error=own["error"] / math.sqrt(own["repeats"] + 1))
        source += f", averaged over {own['repeats']:.0f} runs,"
    return Reading(method, found, source, notes + [_NO_MEAN] * (number.prior == "flat"))


def _by_chains(number: Number, results: Results) -> list[Reading]:
    """Any correct chain tends to the exact posterior; our chains show how far one can stray."""
    rows = variants(number, results, "gibbs")
    ways = (
        ("gibbs_step_2", STEP_2, "The sampler with step 2 as printed", f" and {STEP_2}"),
        ("posterior", "", "The exact posterior", ""),
    )
    return [
        Reading(
            name,
            against_runs(number, results, rows[way]),
            source,
            [f"Under the reversed prior it gives {figure(reverse['value'], 4)}."],
        )
        # Step 2 changes only how alpha and beta are paired, and so only lambda.
        for name, way, source, suffix in ways[number.parameter != "lambda" :]
        for reverse in [rows[f"the prior reversed{suffix}"]]
    ]
