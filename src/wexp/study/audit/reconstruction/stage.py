"""Run each procedure, and say what it gets and where it fails."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from wexp.study.audit import crosschecks
from wexp.study.audit.number_formats import SYMBOLS, span
from wexp.study.audit.reconstruction import (
    null,
    one_evaluation,
    short_em,
    stopping_rule,
    wald_ends,
    window,
)
from wexp.study.audit.reconstruction.procedure import OUTCOMES, Prediction, Procedure, assess, kinds
from wexp.study.records import write_csv
from wexp.study.results import Results

PROCEDURES = (
    stopping_rule.PROCEDURE,
    wald_ends.FAILURES_ONLY,
    window.ON_DATA,
    short_em.PROCEDURE,
    wald_ends.FIXED_ALPHA,
    one_evaluation.PROCEDURE,
    window.IN_TABLES,
)
_STATED = ("title", "description", "knobs", "set_by")
_MEASURES = {"mse": "MSE", "lower": "lower end", "upper": "upper end"}
_NO_EVIDENCE = {"knob": "used to set a knob", "null": "got by the null too", "stray": "stray"}


def write(
    *, sources: Sequence[Path], procedures: Path, predictions: Path, consistency: Path
) -> None:
    results = Results(sources)
    paper, baseline = results.published, null.Null(results)
    found = {each: assess(each, each.predict(results), baseline, paper) for each in PROCEDURES}
    header = ["procedure", *_STATED, "null_account", "tolerance", "numbers", *OUTCOMES, "finding"]
    write_csv(procedures, header, (_summary(*item) for item in found.items()))
    rows = (
        (each.name, number.id, number.text, *rest)
        for each, made in found.items()
        for number, *rest in made
    )
    write_csv(predictions, ["procedure", "id", "published", "predicted", "null", "outcome"], rows)
    write_csv(consistency, crosschecks.Check._fields, crosschecks.checks(paper))


def _summary(procedure: Procedure, made: list[Prediction]) -> list[Any]:
    counts = Counter(x.outcome for x in made)
    return [
        procedure.name,
        *(getattr(procedure, name) for name in _STATED),
        null.FOR_DATA if any(x.number.sample for x in made) else null.FOR_TABLES,
        procedure.tolerance,
        len(made),
        *(counts[name] for name in OUTCOMES),
        " ".join(_findings(made)) or "This run has none of the paper's cells at full size.",
    ]


def _findings(made: list[Prediction]) -> Iterator[str]:
    for numbers in kinds(x.number for x in made):
        first, alike = numbers[0], [x for x in made if x.number in numbers]
        counts = Counter(x.outcome for x in alike)
        apart = ", ".join(f"{counts[k]} {words}" for k, words in _NO_EVIDENCE.items() if counts[k])
        nearer = sum(abs(value - x.value) < abs(null - x.value) for x, value, null, _ in alike)
        digits = 5 if (first.parameter, first.measure) == ("alpha", "estimate") else 3
        yield (
            f"{SYMBOLS[first.parameter]}, {_MEASURES.get(first.measure, first.measure)}: "
            f"{span((x.predicted for x in alike), digits=digits)} against a printed "
            f"{span((x.value for x in numbers), digits=digits)}; "
            f"{len(alike) - counts['missed']} of {len(alike)} match"
            f"{f' ({apart})' if apart else ''}; nearer than the null in {nearer}."
        )
