"""State each guess, and set what it predicts beside the printed numbers."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wexp.study.audit import consistency
from wexp.study.audit.number_formats import SYMBOLS, span
from wexp.study.audit.published import PARAMETERS, Number
from wexp.study.audit.reconstruction import window
from wexp.study.records import write_csv
from wexp.study.results import Results

START, STOP = "complete", 1e-6
# Format 1 has the columns null_account, null, knob, stray and reconstructed. They stay blank.
_PROCEDURE_COLUMNS = (
    *("procedure", "title", "description", "knobs", "set_by", "null_account", "tolerance"),
    *("numbers", "knob", "null", "stray", "reconstructed", "missed", "finding"),
)
_PREDICTION_COLUMNS = ("procedure", "id", "published", "predicted", "null", "outcome")
_MEASURES = {"mse": "MSE", "lower": "lower end", "upper": "upper end"}


class Procedure(NamedTuple):
    """`knobs` are the settings that we chose to fit, and `set_by` the numbers that we fitted."""

    procedure: str
    title: str
    description: str
    knobs: str
    set_by: str
    tolerance: float
    predict: Callable[[Results], window.Values]


def _stopped_early(results: Results) -> window.Values:
    rows = results.rows("evidence/literal.csv", start=START, tolerance=STOP)
    return {(x["sample"], "mle", p, "estimate", ""): x[p] for x in rows for p in PARAMETERS}


PROCEDURES = (
    Procedure(
        "stopping-rule",
        "Section 6, MLEs: a stopping rule",
        "Solve the M-step by the paper's fixed-point iteration, and end both that and EM when β "
        "moves by less than a tolerance.",
        f"The tolerance, {STOP:g}, and the start, at the complete sample's estimate.",
        "Scheme 1's α, which fits no other of the four tolerances tried. It does not single out "
        "the start: one at α = 3 fits as well.",
        # EM run to its end is already within 5%.
        0.0005,
        _stopped_early,
    ),
    Procedure(
        "window-data",
        "Section 6, Gibbs: α held to a window",
        "Take the posterior with α held to a window, with step 2 as printed, and with the "
        "informative prior reversed, as Lindley's estimates suggest.",
        f"The two ends of the window, {window.IN_SECTION_6}.",
        "The ends of the intervals for α.",
        0.05,
        window.on_data,
    ),
    Procedure(
        "window-tables",
        "Tables 1-4, Gibbs: α held to a window",
        "Take the posterior under the non-informative prior with α held to a window around its "
        f"true value, on the first {window.SAMPLES} samples of each cell.",
        f"The window, {window.IN_SIMULATION}. The MSE of α, but not of λ, is taken over the draws.",
        "The lengths for α. The MSE of α follows from the window's width, so it adds no evidence.",
        0.05,
        window.in_tables,
    ),
)


def write(
    *, sources: Sequence[Path], procedures: Path, predictions: Path, consistency_checks: Path
) -> None:
    results = Results(sources)
    paper, summaries, rows = results.published, [], []
    for guess in PROCEDURES:
        made = {x: value for at, value in guess.predict(results).items() if (x := paper.find(*at))}
        missed = {
            x
            for x, value in made.items()
            if not abs(value - x.value) <= x.rounding + guess.tolerance * paper.scale(x)
        }
        rows += [
            [guess.procedure, x.id, x.text, value, None, "missed" if x in missed else "matched"]
            for x, value in made.items()
        ]
        finding = " ".join(_findings(made, missed)) or "This run has no such cell at full size."
        stated = guess._asdict() | {"numbers": len(made), "missed": len(missed), "finding": finding}
        summaries.append([stated.get(column) for column in _PROCEDURE_COLUMNS])
    write_csv(procedures, _PROCEDURE_COLUMNS, summaries)
    write_csv(predictions, _PREDICTION_COLUMNS, rows)
    write_csv(consistency_checks, consistency.Check._fields, consistency.checks(paper))


def _findings(made: dict[Number, float], missed: set[Number]) -> Iterator[str]:
    kinds = defaultdict(list)
    for number in made:
        kinds[number.parameter, number.measure].append(number)
    for (parameter, measure), numbers in kinds.items():
        digits = 5 if (parameter, measure) == ("alpha", "estimate") else 3
        yield (
            f"For the {_MEASURES.get(measure, measure)} of {SYMBOLS[parameter]} it gives "
            f"{span((made[x] for x in numbers), digits=digits)} against a printed "
            f"{span((x.value for x in numbers), digits=digits)}, and matches "
            f"{len({*numbers} - missed)} of {len(numbers)}."
        )
