"""Read finished results by name, such as "simulation/summary.csv"."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from wexp.study.audit.published import Published
from wexp.study.records import read_csv
from wexp.study.simulation.design import Cell, cell_key, cell_name, prior

Record = Mapping[str, Any]

# Every other column holds numbers, or words that cannot be mistaken for one.
_TEXT = {
    *("sample", "prior", "published", "deviation", "reason", "evidence", "failure_times", "note"),
    *("other_reading", "source", "source_rows"),
}
# The measures that are not in simulation/summary.csv, by method.
_SUMMARIES = {"bootstrap_em": "paper_way/bootstrap.csv"} | dict.fromkeys(
    ("lindley_em", "em_interior", "em_beside_lindley", "em_literal", "step_in_R"),
    "paper_way/summary.csv",
)


class Measured(NamedTuple):
    value: float
    mcse: float


class Results:
    """The files that a job was given, or every file below some folders.

    A job can read only what it declared, so nothing that it shows can go stale unnoticed.
    """

    def __init__(self, sources: Iterable[str | Path]) -> None:
        self._paths = [
            path
            for source in map(Path, sources)
            for path in (sorted(source.rglob("*.*")) if source.is_dir() else [source])
            if not source.is_dir() or ".work" not in path.relative_to(source).parts
        ]
        self._rows: dict[str, list[Record]] = {}
        self._measures: dict[str, dict[tuple[Any, ...], Measured]] = {}

    def path(self, name: str) -> Path:
        """The file of that name that lies nearest to the top of the results."""
        parts = Path(name).parts
        if found := [path for path in self._paths if path.parts[-len(parts) :] == parts]:
            return min(found, key=lambda path: len(path.parts))
        raise FileNotFoundError(
            f"{name} is not among the sources: run `make`, or add it to the rule's inputs."
        )

    def rows(self, name: str, **where: Any) -> list[Record]:
        """The rows with the given values. Numbers are floats, and a blank number is NaN."""
        if name not in self._rows:
            self._rows[name] = [
                {key: text if key in _TEXT else _parsed(text) for key, text in row.items()}
                for row in read_csv(self.path(name))
            ]
        return [row for row in self._rows[name] if all(row[k] == v for k, v in where.items())]

    def row(self, name: str, **where: Any) -> Record:
        """The first such row; if there is none, a row that is NaN throughout."""
        return next(iter(self.rows(name, **where)), defaultdict(lambda: math.nan))

    def measure(self, cell: Cell, method: str, parameter: str, measure: str) -> Measured:
        """A measure of the simulation; NaN if the run has none."""
        name = _SUMMARIES.get(method, "simulation/summary.csv")
        if name not in self._measures:
            keys = ("method", "parameter", "measure")
            self._measures[name] = {
                (cell_key(row), *(row[key] for key in keys)): Measured(row["value"], row["mcse"])
                for row in self.rows(name)
            }
        absent = Measured(math.nan, math.nan)
        return self._measures[name].get((cell, method, parameter, measure), absent)

    def replicates(self, cell: Cell, name: str) -> Path:
        """A cell's file of samples, or of one method's results on each."""
        return self.path(f"{cell_name(cell)}/{name}.csv")

    def learning(self, method: str, measure: str, **where: Any) -> list[Record]:
        """A measure at each design of the learning study, in order of alpha and n."""
        rows = self.rows("learning/summary.csv", method=method, **where)
        values = {(x["alpha"], x["n"]): x["value"] for x in rows if x["measure"] == measure}
        # A method that never gave an interval has no coverage on file, and covered nothing.
        absent = 0.0 if measure == "coverage_of_all" else math.nan
        return [
            {"alpha": alpha, "n": n, "value": values.get((alpha, n), absent)}
            for alpha, n in sorted({(x["alpha"], x["n"]) for x in rows})
        ]

    def prior_named(self, weights: Iterable[float]) -> str | None:
        """The name under which this run used the given weights, if it did."""
        wanted = list(weights)
        return next((name for name, w in self.settings["priors"].items() if w == wanted), None)

    def weights(self, method: str) -> Any:
        """The prior that `method` used in the simulation: its four weights, or "jeffreys"."""
        used = prior(self.settings, method)
        return used if isinstance(used, str) else tuple(used)

    @cached_property
    def settings(self) -> Record:
        return json.loads(self.path("settings.json").read_bytes())

    @cached_property
    def published(self) -> Published:
        return Published(self.path("data/published.csv"))

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell_key(cell) for cell in self.settings["simulation"]["cells"]]


def _parsed(text: str) -> float | str:
    try:
        return float(text or "nan")
    except ValueError:
        return text
