"""Cells of text that remember which row of the file they came from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from wexp._checks import Floats
from wexp.reading.flags import EVERY_CELL, NO_COLUMN, listed, quoted
from wexp.reading.numerals import is_number, value
from wexp.reading.vocabulary import ROW_LABEL, is_missing, role, words

ONE_COLUMN = "\n"
WHITE_SPACE = " "
ALIGNED = "  "

_ROWS_AT_EACH_END = 500
_Item = TypeVar("_Item")


def glance(items: Sequence[_Item]) -> list[_Item]:
    """The rows by which a table is judged. A sorted one keeps its survivors for the end."""
    top, rest = items[:_ROWS_AT_EACH_END], items[_ROWS_AT_EACH_END:]
    return [*top, *rest[-_ROWS_AT_EACH_END:]]


@dataclass
class Grid:
    """The rows of a file that are not blank, before any is taken for a title or a header."""

    cells: list[list[str]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    separator: str | None = None  # None for a workbook
    commented_header: list[str] = field(default_factory=list)

    def add(self, row: int, cells: list[str]) -> None:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.cells.append(cells)
            self.rows.append(row)


@dataclass(frozen=True, eq=False)
class Column:
    name: str  # empty if the file gives it none
    position: int  # from 1; 0 for a list that runs across columns
    cells: list[str]
    rows: list[int]

    @property
    def label(self) -> str:
        """The column as a message names it."""
        return quoted(self.name) if self.name else str(self.position)

    @property
    def argument(self) -> str:
        """The column as a flag takes it, in a form that is safe to paste into any shell."""
        plain = re.fullmatch(r"\w[\w.]*", self.name) and self.name not in (NO_COLUMN, EVERY_CELL)
        return self.name if plain else str(self.position)

    @cached_property
    def seen(self) -> list[str]:
        return glance(self.cells)

    @cached_property
    def spellings(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def values(self) -> Floats:
        """The cells seen, under the decimal mark that reads more of them; NaN for other text."""
        marks = ".," if "," in "".join(self.seen) else "."
        readings = (np.array([value(c.rstrip("% "), mark) for c in self.seen]) for mark in marks)
        values = min(readings, key=lambda values: np.isnan(values).sum())
        return np.where(np.abs(values) < 1e150, values, np.nan)

    @cached_property
    def is_numeric(self) -> bool:
        cells = [cell for cell in self.seen if not is_missing(cell)]
        return 2 * sum(map(is_number, cells)) >= len(cells) > 0

    @cached_property
    def is_tally(self) -> bool:
        """Whether the cells that are filled could all count something."""
        values = self.values[[not is_missing(cell) for cell in self.seen]]
        return self.is_numeric and bool(((values >= 0) & (values % 1 == 0)).all())

    @property
    def rises(self) -> bool:
        """Whether the values are in order, with few ties."""
        steps = np.diff(self.values)
        return bool(steps.size and (steps >= 0).all() and (steps > 0).mean() > 0.7)

    @cached_property
    def is_row_label(self) -> bool:
        values, perhaps_count = self.values[:_ROWS_AT_EACH_END], role(self.name) == "count"
        # A few counts may happen to run 1, 2, 3.
        enough = values.size > (5 if perhaps_count else 2 if self.name else 1)
        if enough and self.is_tally and (np.diff(values) == 1).all():
            return bool(self.name or values.size > 2 or values[0] == 1)
        return not perhaps_count and bool(set(words(self.name)) & ROW_LABEL)

    def where(self, index: int) -> str:
        return f"Row {self.rows[index]}" + (f", column {self.label}" if self.position else "")

    def reject(self, bad: Any, complaint: str) -> None:
        """Raise an error about the first cell at which `bad` is true, if there is one."""
        if bad.any():
            index, others = int(np.argmax(bad)), int(bad.sum()) - 1
            more = f" (and {others:,} more like it)" if others else ""
            raise ValueError(f"{self.where(index)}: {quoted(self.cells[index])} {complaint}{more}.")


def labels(columns: list[Column]) -> str:
    return listed([column.label for column in columns], 15)
