"""The parts of a report, and how numbers are written in them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from wexp._checks import Interval


@dataclass(frozen=True)
class Section:
    """A heading over any of: labelled facts, a table with a header row, prose and bullets.

    With no title it continues the section before it.
    """

    title: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    table: list[list[str]] = field(default_factory=list)
    prose: str = ""
    bullets: list[str] = field(default_factory=list)

    @property
    def figures(self) -> list[bool]:
        """For each column, whether it lines up on the right. Names, phrases and the last do not."""
        columns = list(zip(*self.table, strict=True))
        return [
            0 < index < len(columns) - 1 and not any(" " in cell for cell in column[1:])
            for index, column in enumerate(columns)
        ]


def number(value: float | None) -> str:
    if value is None:
        return ""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "infinity"
    if value == 0 or 999.95 <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value:#.4g}"


def percent(share: float | None) -> str:
    """With the digits that matter at either end, as in 99.987% and 0.013%."""
    if share is None:
        return ""
    nearest = min(share, 1 - share)
    if nearest < 1e-9:
        return f"{100 * share:.2g}%" if share < 0.5 else "100%"
    return f"{share:.{max(1, -1 - math.floor(math.log10(nearest)))}%}"


def span(interval: Interval | None, written: Callable[[float], str] = number) -> str:
    return " to ".join(map(written, interval)) if interval else ""


def without_blank_columns(table: list[list[str]]) -> list[list[str]]:
    columns = [column for column in zip(*table, strict=True) if any(column[1:])]
    return [list(row) for row in zip(*columns, strict=True)]


def life_name(key: str) -> str:
    return f"{key.replace('b', 'B')} life"
