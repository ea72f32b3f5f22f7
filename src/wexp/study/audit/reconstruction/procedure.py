"""What a procedure must state, and when a number that it matches counts as evidence."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from wexp.censoring import Sample
from wexp.study.audit import departures
from wexp.study.audit.numbers.judgement import CLOSE
from wexp.study.audit.published import REPLICATES, Cell, Number, Published
from wexp.study.results import Results
from wexp.study.simulation.samples import read_samples

# For exact calculations that the paper's own method already brings within CLOSE.
TIGHT = 0.0005
OUTCOMES = ("knob", "null", "stray", "reconstructed", "missed")

# A value, by the arguments of `Published.find`.
Values = dict[tuple[Cell | str, str, str, str, str], float]


@dataclass(frozen=True)
class Procedure:
    """`sets_knob` is true of each number that was looked at in order to choose a knob."""

    name: str
    title: str
    description: str
    predict: Callable[[Results], Values]
    knobs: str = "None."
    set_by: str = "None."
    sets_knob: Callable[[Number], bool] = lambda number: False
    tolerance: float = CLOSE


class Prediction(NamedTuple):
    number: Number
    predicted: float
    null: float
    outcome: str


def cells(results: Results) -> list[Cell]:
    """The cells that this run simulated as the paper did."""
    numbers = (results.published.find(c, "mle", "lambda", "mean") for c in results.published.cells)
    return [x.cell for x in numbers if x and x.cell and not departures.of_number(x, results)]


@lru_cache(maxsize=12)
def samples(results: Results, cell: Cell) -> list[Sample]:
    """The replication's own samples, as many as the paper has."""
    return [x for _, x in islice(read_samples(results.replicates(cell, "samples")), REPLICATES)]


def assess(
    procedure: Procedure, values: Values, null: Callable[[Number], float], paper: Published
) -> list[Prediction]:
    predicted = {number: value for key, value in values.items() if (number := paper.find(*key))}

    def matches(number: Number, value: float) -> bool:
        allowed = number.rounding + procedure.tolerance * paper.scale(number)
        return abs(value - number.value) <= allowed

    mostly_right = 2 * sum(matches(*item) for item in predicted.items()) >= len(predicted)

    def outcome(number: Number, alike: list[Number]) -> str:
        if not matches(number, predicted[number]):
            return "missed"
        if procedure.sets_knob(number):
            return "knob"
        if matches(number, null(number)):
            return "null"
        # A value that sits amid scattered printed ones is bound to beat the null on a few.
        hits = sum(matches(x, predicted[x]) and not matches(x, null(x)) for x in alike)
        return "reconstructed" if mostly_right and 2 * hits >= len(alike) else "stray"

    return [
        Prediction(number, predicted[number], null(number), outcome(number, alike))
        for alike in kinds(predicted)
        for number in alike
    ]


def kinds(numbers: Iterable[Number]) -> Iterator[list[Number]]:
    """The numbers that give the same measure of the same parameter, in different places."""
    groups = defaultdict(list)
    for number in numbers:
        groups[number.parameter, number.measure].append(number)
    return iter(groups.values())
