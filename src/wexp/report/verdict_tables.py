"""Tables that count the verdicts and the reconstructions."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from wexp.report.table import Table, TableSet
from wexp.study.audit.number_formats import SYMBOLS, span
from wexp.study.audit.numbers.judgement import ACCOUNTS, APART, NOT_ASSESSED, VERDICTS
from wexp.study.audit.published import Number
from wexp.study.results import Record, Results

METHODS = {"mle": "MLE", "lindley": "Lindley", "gibbs": "Gibbs"}
MEASURES = {"mean": "mean", "mse": "MSE", "length": "length"}
ENDS = {"estimate": "estimate", "lower": "lower end", "upper": "upper end"}
_NO_EVIDENCE = (
    "A knob was used to set a procedure, a null is matched as well by the null account, and a "
    "stray is a match by a procedure that fails on most numbers of that kind, or on most of all."
)


def judged(results: Results) -> list[tuple[Number, Record]]:
    rows = {row["id"]: row for row in results.rows("verdicts.csv")}
    return [(number, rows[number.id]) for number in results.published.numbers]


def method_label(number: Number, *, prior: bool = False) -> str:
    label = METHODS[number.method]
    if number.prior and (prior or number.method == "gibbs"):
        return f"{label}, {'w = 0' if number.prior == 'flat' else 'informative prior'}"
    return label


def scorecard(results: Results) -> TableSet:
    incomplete = bool(results.rows("verdicts.csv", verdict=NOT_ASSESSED))
    verdicts = [*VERDICTS, *[NOT_ASSESSED] * incomplete]
    return _tally(results, "verdict", verdicts, "The verdicts on the paper's numbers.")


def accounts(results: Results) -> TableSet:
    caption = "What accounts for the paper's numbers."
    tally = _tally(results, "account", [*ACCOUNTS, *APART, "none"], caption)
    note = (
        "Clipped is an agreement that is only an interval cut off at 0, and consistency a number "
        f"that only follows from other printed ones. {_NO_EVIDENCE} Each number counts once, in "
        "the first column that applies."
    )
    groups = [("", 2), ("An account", len(ACCOUNTS)), ("Counted apart", len(APART)), ("", 1)]
    return tally._replace(tables=[replace(tally.tables[0], note=note, groups=groups)])


def _tally(results: Results, column: str, words: Sequence[str], caption: str) -> TableSet:
    parts: dict[str, Counter[str]] = {}
    for number, row in judged(results):
        part = f"{'Tables 1-4' if number.cell else 'Data analysis'}: {method_label(number)}"
        parts.setdefault(part, Counter())[row[column]] += 1
    parts["All"] = sum(parts.values(), Counter())
    header = ["Part of the paper", "numbers", *words]
    records = [[part, seen.total(), *(seen[x] for x in words)] for part, seen in parts.items()]
    rows = [[str(cell) for cell in record] for record in records]
    table = Table(caption, header, "l".ljust(len(header), "r"), rows)
    return TableSet([table], ["part", *header[1:]], records)


def statements(results: Results) -> Table:
    rows = [
        [f"{row['statement']} ({row['place']})", row["verdict"], row["evidence"]]
        for row in results.rows("claims.csv")
    ]
    header = ["Statement", "Verdict", "Evidence"]
    return Table("What the paper says in words, and where.", header, "plp", rows)


def reconstructions(results: Results) -> Table:
    counts = ("numbers", "knob", "null", "stray", "reconstructed", "missed")
    rows = [
        [row["title"], *(f"{row[key]:.0f}" for key in counts)]
        for row in results.rows("reconstruction/procedures.csv")
    ]
    return Table(
        "The reconstructions, and what became of the numbers that each predicts.",
        ["Procedure", *counts],
        "prrrrrr",
        rows,
        f"Only a reconstructed number is evidence. {_NO_EVIDENCE}",
    )


def predictions(results: Results) -> Table:
    """For each procedure and each kind of number: where it succeeds, and where it fails."""
    numbers, rows = {number.id: number for number in results.published.numbers}, []
    for procedure in results.rows("reconstruction/procedures.csv"):
        kinds: dict[str, list[Record]] = {}
        for row in results.rows("reconstruction/predictions.csv", procedure=procedure["procedure"]):
            kinds.setdefault(quantity(numbers[row["id"]]), []).append(row)
        rows += [[procedure["title"]]] * bool(kinds)
        for kind, found in kinds.items():
            printed = sorted((row["published"] for row in found), key=float)
            outcomes = Counter(row["outcome"] for row in found)
            rows.append(
                [
                    kind,
                    " to ".join(dict.fromkeys([printed[0], printed[-1]])),
                    span((row["predicted"] for row in found), digits=4),
                    f"{len(found) - outcomes['missed']} of {len(found)}",
                    str(outcomes["reconstructed"]),
                ]
            )
    header = ["Quantity", "Printed", "Predicted", "Matches", "Evidence"]
    return Table("What each reconstruction predicts, over cells or schemes.", header, "lrrrr", rows)


def quantity(number: Number) -> str:
    return f"{SYMBOLS[number.parameter]} {(MEASURES | ENDS)[number.measure]}"
