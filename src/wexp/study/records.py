"""The study's CSV files. Numbers are written in full, so that reading gives the same doubles."""

import csv
import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple


class Row(NamedTuple):
    """What one method made of one parameter in one sample. A blank does not apply or exist."""

    method: str
    parameter: str
    estimate: float
    lower: float | None = None
    upper: float | None = None
    prior: str | None = None
    median: float | None = None
    standard_error: float | None = None
    loglik: float | None = None
    boundary: bool | None = None
    converged: bool | None = None
    proper: bool | None = None
    iterations: int | None = None
    ess: float | None = None
    rhat: float | None = None
    undefined_resamples: int | None = None
    note: str = ""


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write rows as they come; None and NaN are blank, and True and False are 1 and 0."""
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([_cell(value) for value in row] for row in rows)


def read_csv(path: Path) -> Iterator[dict[str, str]]:
    # A sample's failure times share one field, which outgrows the default limit.
    csv.field_size_limit(2**31 - 1)
    with path.open(newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def join_csv(parts: Sequence[Path], joined: Path) -> None:
    """Concatenate files that share a header, a line at a time."""
    with joined.open("wb") as target:
        for index, part in enumerate(parts):
            with part.open("rb") as source:
                if index:
                    next(source)
                target.writelines(source)


def _cell(value: Any) -> Any:
    # NumPy's scalars, its booleans among them, become Python's.
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value)
    return int(value) if isinstance(value, bool) else value
