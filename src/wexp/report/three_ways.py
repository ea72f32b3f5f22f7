"""Each published number beside what the paper's method gives, and what a reconstruction does."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from wexp.report.data_tables import SAMPLES
from wexp.report.simulation_tables import MEDIANS, Way, in_threes, unsettled
from wexp.report.table import Table, TableSet
from wexp.report.verdict_tables import ENDS, MEASURES, judged, method_label, quantity
from wexp.study.audit import departures
from wexp.study.audit.number_formats import figure, with_error
from wexp.study.audit.numbers.judgement import NOT_ASSESSED, VERDICTS
from wexp.study.audit.published import PARAMETERS, Cell, Number
from wexp.study.results import Record, Results

_MARKS = {
    "reproduced": "=",
    "close": "≈",
    "explained": "→",
    "inconclusive": "?",
    "differs": "≠",
    "undefined": "∅",
    NOT_ASSESSED: "",
}
_OUTCOMES = {"reconstructed": "*", "knob": "k", "null": "n", "stray": "s", "missed": ""}
_KEY = (
    f"Verdicts: {', '.join(f'{_MARKS[verdict]} {verdict}' for verdict in VERDICTS)}. The third way "
    "is a reconstruction: * is a match that counts as evidence; k (knob), n (null) and "
    "s (stray) are matches that do not; an unmarked one misses."
)
# The readings of the paper that the tables mark, since another comes to mind first.
_MARKED_READINGS = ("em_interior", "gibbs_step_2")
_COLUMNS = ("id", "published", "verdict", "replicated", "mc_error", "account")


def simulation(results: Results) -> TableSet:
    """One table for each of the paper's: printed, by the paper's method, and reconstructed."""

    def table(cells: list[Cell]) -> Table:
        n, T, _ = cells[0]
        place = next(x.place for x in results.published.numbers if x.cell == cells[0])
        labels = [(name, measure) for name in ("lambda", "alpha") for measure in MEASURES]
        return _side_by_side(
            results,
            f"The paper's {place} (n = {n}, T = {T:g}) three ways.",
            {cell: f"R = {cell[2]}" for cell in cells},
            labels,
            _simulated,
            "In brackets is the Monte Carlo standard error of the gap. "
            f"{MEDIANS}; the verdict still concerns the mean. ‡ leaves out the samples on "
            "which EM ends at α = 0, as the Wald length and Lindley must. "
            "Under w = 0 Gibbs has no value.",
        )

    guesses = _guesses(results)
    records = [
        [*(row[key] for key in _COLUMNS), *_of_guess(guesses.get(number.id))]
        for number, row in judged(results)
        if number.cell
    ]
    tables = [table(cells) for cells in in_threes(results.published.cells)]
    return TableSet(tables, [*_COLUMNS, "procedure", "predicted", "outcome"], records)


def data_analysis(results: Results) -> Table:
    def ours(number: Number, row: Record, _: Results) -> str:
        value = "" if math.isnan(row["replicated"]) else figure(row["replicated"], 4)
        return value + (f" [{figure(row['deviated'], 5)}]" if row["deviation"] else "")

    return _side_by_side(
        results,
        "The paper's data analysis three ways.",
        {name: SAMPLES[name] for name in ("scheme1", "scheme2")},
        [(name, end) for name in PARAMETERS for end in ENDS],
        ours,
        "In square brackets is the value under the deviation that explains the number. Gibbs "
        "results are compared with the exact posterior or, if more favourable, with the sampler's "
        "step 2 as printed (‡).",
    )


def _side_by_side(
    results: Results,
    caption: str,
    groups: Mapping[Cell, str] | Mapping[str, str],
    labels: Sequence[tuple[str, str]],
    ours: Callable[[Number, Record, Results], str],
    note: str,
) -> Table:
    guesses = _guesses(results)
    blocks: dict[str, dict[tuple[str, str], list[tuple[Number, Record]]]] = {}
    for number, row in judged(results):
        if (number.cell or number.sample) in groups:
            block = blocks.setdefault(method_label(number, prior=True), {})
            block.setdefault((number.parameter, number.measure), []).append((number, row))
    rows: list[list[str]] = []
    links = []
    for method, block in blocks.items():
        rows.append([method])
        for name, measure in (label for label in labels if label in block):
            line = [quantity(block[name, measure][0][0])]
            for number, row in block[name, measure]:
                links.append((len(rows), len(line), number.id))
                value = ours(number, row, results) + "‡" * (row["reading"] in _MARKED_READINGS)
                line += [number.text, _MARKS[row["verdict"]], value]
                line.append(_guessed(guesses.get(number.id), number))
            rows.append(line)
    header = ["", *["printed", "", "its method", "reconstr."] * len(groups)]
    above = [("", 1), *((title, 4) for title in groups.values())]
    return Table(caption, header, "l" + "rcll" * len(groups), rows, f"{_KEY} {note}", above, links)


def _simulated(number: Number, row: Record, results: Results) -> str:
    """This run's value, even where it earns no verdict, unless it estimates something else."""
    departs = departures.of_number(number, results, effort=False)
    if not number.cell or departs or row["verdict"] == "undefined":
        return ""
    way = Way("", "", number.method, as_in_paper=True)
    where = (results, number.cell, number.parameter, number.measure)
    value, error = row["replicated"], row["mc_error"]
    if math.isnan(value):
        value, error = way.measure(*where)
    if unsettled(value, error):
        return f"†{figure(way.median(*where).value)}"
    return with_error(value, error)


def _guesses(results: Results) -> dict[str, Record]:
    """The prediction for each number that has one; of several, the one that verdicts.csv names."""
    named = {row["id"]: row["reconstruction"] for row in results.rows("verdicts.csv")}
    rows = results.rows("reconstruction/predictions.csv")
    ranked = sorted(
        rows, key=lambda x: (x["procedure"] == named[x["id"]], x["outcome"] != "missed")
    )
    return {row["id"]: row for row in ranked}


def _of_guess(guess: Record | None) -> Iterator[object]:
    return (guess and guess[key] for key in ("procedure", "predicted", "outcome"))


def _guessed(guess: Record | None, number: Number) -> str:
    if not guess or math.isnan(guess["predicted"]):
        return ""
    return f"{guess['predicted']:.{3 if number.cell else 4}f} {_OUTCOMES[guess['outcome']]}".strip()
