"""Cells of text that remember which row of the file they came from."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wexp.reading.options import EVERY_CELL, NO_COLUMN, quoted

ONE_COLUMN = "\n"
WHITE_SPACE = " "
ALIGNED = "  "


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

    def where(self, index: int) -> str:
        return f"Row {self.rows[index]}" + (f", column {self.label}" if self.position else "")

    def reject(self, bad: Any, complaint: str) -> None:
        """Raise an error about the first cell at which `bad` is true, if there is one."""
        if bad.any():
            index, others = int(np.argmax(bad)), int(bad.sum()) - 1
            more = f" (and {others:,} more like it)" if others else ""
            raise ValueError(f"{self.where(index)}: {quoted(self.cells[index])} {complaint}{more}.")
