"""A verdict, a reason and an account for each published number."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wexp.estimators.prior import Prior, why_improper
from wexp.study.audit import departures, published
from wexp.study.audit.number_formats import figure
from wexp.study.audit.numbers import judgement, readings
from wexp.study.audit.numbers.judgement import Comparison
from wexp.study.audit.published import OWN_EM, Number
from wexp.study.records import write_csv
from wexp.study.results import Record, Results

# The files of values under named deviations, by the method that they vary.
_VARIANTS = {"mle": "wald", "lindley": "lindley", "gibbs": "gibbs"}


class Verdict(NamedTuple):
    id: str
    published: str
    replicated: float = math.nan
    tolerance: float = math.nan
    verdict: str = judgement.NOT_ASSESSED
    reason: str = ""
    mc_error: float = math.nan
    beyond_error: bool | None = None
    deviation: str = ""
    deviated: float = math.nan
    place: str = ""
    clipped: bool = False
    reading: str = ""
    reconstruction: str = ""
    reconstructed: float = math.nan
    account: str = judgement.NO_ACCOUNT


def write(*, sources: Sequence[Path], verdicts: Path) -> None:
    results = Results(sources)
    rows = (_accounted(judge(number, results), results) for number in results.published.numbers)
    write_csv(verdicts, Verdict._fields, rows)


def judge(number: Number, results: Results) -> Verdict:
    """By the reading most favourable to the paper. No reconstruction has a say in it."""
    row = Verdict(number.id, number.text, place=number.place)
    if _is_undefined(number):
        what = "posterior mean" if number.measure in ("mean", "mse", "estimate") else "HPD interval"
        reason = (
            f"No {what} exists: under w = 0, the posterior has infinite mass. "
            "A chain gives only where it drifted."
        )
        return row._replace(verdict="undefined", reason=reason)
    if reasons := departures.of_number(number, results):
        return row._replace(reason=f"This run cannot test it: {'; '.join(reasons)}.")

    every = readings.of(number, results)
    usable = [x for x in every if math.isfinite(x.found.replicated)]
    if not usable:
        return row._replace(reason=f"{every[0].source} gave no value in this run.")
    best = min(usable, key=lambda x: judgement.VERDICTS.index(judgement.verdict(x.found)))
    found = best.found
    variant = None if found.reproduced or number.cell else _explanation(number, results)
    verdict = judgement.verdict(found, explained=variant is not None)
    clipped = number.measure == "lower" and number.value == found.replicated == 0
    said = [f"{best.source} gives {figure(found.replicated, 5)}{_how_far(number, found, verdict)}."]
    if clipped:
        said.append("Both are negative ends cut off at 0, so the agreement shows only a sign.")
    if variant:
        row = row._replace(deviation=variant["deviation"], deviated=variant["value"])
        said.append(f"With {row.deviation} it gives {figure(row.deviated, 5)}, as printed.")
    elif not found.precise:
        said.append(_about_noise(found))
    others = (f"{x.source} gives {figure(x.found.replicated, 5)}." for x in usable if x is not best)
    return row._replace(
        replicated=found.replicated,
        tolerance=found.tolerance,
        verdict=verdict,
        reason=" ".join([*said, *best.notes, *others]),
        mc_error=found.error,
        beyond_error=found.beyond_error,
        clipped=clipped,
        reading=best.name,
    )


def _accounted(row: Verdict, results: Results) -> Verdict:
    predictions = results.rows("reconstruction/predictions.csv", id=row.id)
    if evidence := next((x for x in predictions if x["outcome"] == "reconstructed"), None):
        row = row._replace(
            reconstruction=evidence["procedure"], reconstructed=evidence["predicted"]
        )

    def candidates() -> Iterator[str]:
        yield "clipped" if row.clipped else row.verdict
        yield from (prediction["outcome"] for prediction in predictions)
        if any(row.id in str(x["numbers"]).split() for x in results.rows("consistency.csv")):
            yield "consistency"

    found = set(candidates())
    ranked = (name for name in (*judgement.ACCOUNTS, *judgement.APART) if name in found)
    return row._replace(account=next(ranked, judgement.NO_ACCOUNT))


def _is_undefined(number: Number) -> bool:
    # Lindley's formula has a value whether or not the mean that it approximates exists.
    if number.method != "gibbs":
        return False
    failures = number.cell[2] if number.cell else published.SCHEMES[number.sample]["R"]
    return bool(why_improper(Prior(*published.PRIORS[number.prior]), failures))


def _explanation(number: Number, results: Results) -> Record | None:
    """The first deviation that reproduces this number and all others of the same calculation."""

    def reproduces(row: Record) -> bool:
        where = (number.sample, number.method, row["parameter"], row["measure"], number.prior)
        other = results.published.find(*where)
        return not other or readings.against_runs(other, results, row).reproduced

    file = _VARIANTS[number.method]
    for deviation, variant in readings.variants(number, results, file).items():
        same = {"sample": number.sample, "prior": number.prior, "deviation": deviation}
        together = results.rows(f"evidence/{file}.csv", **same)
        if deviation not in ("", OWN_EM) and all(map(reproduces, together)):
            return variant
    return None


def _how_far(number: Number, found: Comparison, verdict: str) -> str:
    if verdict == "reproduced":
        return ", within Monte Carlo error" if found.error else ", as printed"
    scale = "the interval's length" if number.measure in ("lower", "upper") else "the printed value"
    side = {"close": "less", "differs": "more"}.get(verdict)
    return f", off by {side} than {judgement.CLOSE:.0%} of {scale}" if side else ""


def _about_noise(found: Comparison) -> str:
    noise = f"The method's Monte Carlo error, {figure(found.error, 2)}, is too large to allow for"
    if found.few:
        noise = "So few replicates give no reliable standard error"
    if found.below_floor:
        floor = figure(found.floor, 2)
        return f"{noise}; a lower bound puts the method's result above {floor}."
    if found.beyond_error:
        return f"{noise}, and the gap exceeds it anyway."
    return f"{noise}: the printed value is neither confirmed nor ruled out."
