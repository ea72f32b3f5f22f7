"""A verdict and a reason for each published number, and how often the same rules err."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from wexp.estimators.prior import Prior, why_improper
from wexp.study.audit import departures, published
from wexp.study.audit.number_formats import figure
from wexp.study.audit.numbers import judgement, replicated
from wexp.study.audit.numbers.judgement import NOT_ASSESSED, VERDICTS, Comparison
from wexp.study.audit.numbers.replicated import Replicated, selection
from wexp.study.audit.published import OWN_EM, Number
from wexp.study.records import write_csv
from wexp.study.results import Record, Results
from wexp.study.simulation.design import cell_key

# The files of values under named deviations, by the method that they vary.
_VARIANTS = {"mle": "wald", "lindley": "lindley", "gibbs": "gibbs"}


class Verdict(NamedTuple):
    """A row of verdicts.csv. docs/replication/verdicts.md describes the columns."""

    id: str
    published: str
    replicated: float = math.nan
    tolerance: float = math.nan
    verdict: str = NOT_ASSESSED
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
    account: str = "none"
    lowest: float = math.nan
    highest: float = math.nan
    other_reading: str = ""
    other_replicated: float = math.nan
    other_verdict: str = NOT_ASSESSED
    source: str = "data/published.csv"
    source_rows: str = ""
    source_value: str = "published"
    computed_by: str = "wexp.study.audit.departures.of_number"


def write(*, sources: Sequence[Path], verdicts: Path, counts: Path, false_alarms: Path) -> None:
    results = Results(sources)
    numbers = results.published.numbers
    ours = {
        x: replicated.of(x, results)
        for x in numbers
        if not (_is_undefined(x) or departures.of_number(x, results))
    }
    rows = [_with_guess(judge(x, ours.get(x, []), results), results) for x in numbers]
    write_csv(verdicts, Verdict._fields, rows)
    write_csv(counts, ["reading", "verdict", "numbers"], _counts(rows))
    header = ["method", "parameter", "measure", "tables", "numbers", *VERDICTS]
    write_csv(false_alarms, header, _other_seeds(ours, results))


def judge(number: Number, readings: Sequence[Replicated], results: Results) -> Verdict:
    """The first of `readings` decides. A number that has none is undefined or not assessed."""
    row = Verdict(number.id, number.text, place=number.place, source_rows=selection(id=number.id))
    if _is_undefined(number):
        what = "posterior mean" if number.measure in ("mean", "mse", "estimate") else "HPD interval"
        return row._replace(
            verdict="undefined",
            other_verdict="undefined",
            reason=f"No {what} exists: under the paper's non-informative prior, the posterior has "
            "infinite mass. A chain shows only where it happened to drift.",
            computed_by="wexp.estimators.prior.why_improper",
        )
    if not readings:
        reasons = "; ".join(departures.of_number(number, results))
        return row._replace(reason=f"This run cannot test it: {reasons}.")
    ours, found = readings[0], readings[0].found
    fields = ("reading", "source", "source_rows", "source_value", "computed_by")
    row = row._replace(**{name: getattr(ours, name) for name in fields})
    if not math.isfinite(found.replicated):
        return row._replace(reason=f"{ours.subject} gave no value in this run.")

    variant = None if found.matches or found.clipped else _explanation(number, results)
    verdict = judgement.verdict(found, explained=variant is not None)
    said = [f"{ours.subject} gives {figure(found.replicated, 5)}{_why(number, found, verdict)}."]
    row = row._replace(verdict=verdict, other_verdict=verdict)
    if variant:
        row = row._replace(deviation=variant["deviation"], deviated=variant["value"])
        said.append(f"With {row.deviation} it gives {figure(row.deviated, 5)}, as printed.")
    for other in (x for x in readings[1:] if math.isfinite(x.found.replicated)):
        row = row._replace(
            other_reading=other.reading,
            other_replicated=other.found.replicated,
            other_verdict=judgement.verdict(other.found, explained=variant is not None),
        )
        said.append(f"{other.subject} gives {figure(row.other_replicated, 5)}.")
    return row._replace(
        replicated=found.replicated,
        tolerance=found.tolerance,
        reason=" ".join([*said, *ours.notes]),
        mc_error=found.error,
        beyond_error=found.beyond_error,
        clipped=found.clipped,
        account=verdict if verdict in judgement.AGREEING else row.account,
        lowest=found.lowest,
        highest=found.highest,
    )


def _with_guess(row: Verdict, results: Results) -> Verdict:
    for guess in results.rows("reconstruction/predictions.csv", id=row.id, outcome="matched"):
        return row._replace(reconstruction=guess["procedure"], reconstructed=guess["predicted"])
    return row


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
        return not other or replicated.against_runs(other, results, row).matches

    file = _VARIANTS[number.method]
    for deviation, variant in replicated.variants(number, results, file).items():
        same = {"sample": number.sample, "prior": number.prior, "deviation": deviation}
        together = results.rows(f"evidence/{file}.csv", **same)
        if deviation not in ("", OWN_EM) and all(map(reproduces, together)):
            return variant
    return None


def _why(number: Number, found: Comparison, verdict: str) -> str:
    """The end of the sentence that gives our value, and what follows from it."""
    scale = "the interval's length" if number.measure in ("lower", "upper") else "the printed value"
    if found.clipped and verdict == "inconclusive":
        return ". An end that is cut off at 0 has no digits to compare, so it confirms nothing"
    if verdict == "reproduced":
        return ", within Monte Carlo error of the printed value" if found.error else ", as printed"
    if verdict == "close":
        return f", which is off by less than {judgement.CLOSE:.0%} of {scale}"
    if verdict == "explained":
        return ""
    if not found.error:
        return f", which is off by more than {judgement.CLOSE:.0%} of {scale}"
    if found.lowest == -math.inf:
        return ". It has rare huge values of either sign, so a run could average almost anything"
    if verdict == "inconclusive":
        return ". It varies so much between runs that chance could explain the gap"
    low = found.published < found.lowest
    limit = f"below {figure(found.lowest)}" if low else f"above {figure(found.highest)}"
    return f". Chance would hardly put another run {limit}"


def _counts(rows: Sequence[Verdict]) -> Iterator[list[Any]]:
    """As stated, and with one method at a time read in the other way."""
    for reading in ("stated", "em_interior", "posterior"):
        seen = Counter(x.other_verdict if x.other_reading == reading else x.verdict for x in rows)
        yield from ([reading, verdict, seen[verdict]] for verdict in (*VERDICTS, NOT_ASSESSED))


def _other_seeds(ours: Mapping[Number, list[Replicated]], results: Results) -> Iterator[list[Any]]:
    """The verdicts on tables that our own code made with other seeds, in place of the paper's."""
    lines = results.rows("data/other_seeds.csv")
    cells, everything = [*map(cell_key, lines)], ("all", "all", "all")
    seen: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter, {everything: Counter()})
    for number, (first, *_) in ours.items():
        kind = (number.method, number.parameter, number.measure)
        column = "-".join(kind)
        here = (line for line, cell in zip(lines, cells, strict=True) if cell == number.cell)
        for value in (line[column] for line in here if column in line):
            found = replace(first.found, published=value, scale=abs(value))
            for key in (kind, everything):
                seen[key][judgement.verdict(found)] += 1
    tables = len({line["seed"] for line in lines})
    for key, counts in seen.items():
        yield [*key, tables, counts.total(), *(counts[verdict] for verdict in VERDICTS)]
