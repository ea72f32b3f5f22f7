"""Read a whole column as numbers, under the decimal mark that its cells prove."""

from collections.abc import Iterator
from math import isnan

import numpy as np
from numpy.typing import NDArray

from wexp._checks import Floats
from wexp.reading.columns import Column
from wexp.reading.flags import quoted
from wexp.reading.numerals import is_marked, is_number, is_range, value
from wexp.reading.unmodelled import ELSEWHERE
from wexp.reading.vocabulary import is_missing


def censoring_marks(column: Column) -> NDArray[np.bool_]:
    return np.fromiter(map(is_marked, column.cells), bool, len(column.cells))


def decimal_mark(columns: list[Column], separator: str | None) -> str:
    """The decimal mark that the cells prove, or an error if they could be read both ways."""
    point, comma = (next(_proofs(columns, mark), None) for mark in ".,")
    if point and comma:
        raise ValueError(
            f"The file mixes decimal points ({point}) and decimal commas ({comma}): "
            "write all numbers one way."
        )
    if point or comma:
        return "." if point else ","
    for column in columns:
        # 1.250 beside 980 may well be a thousand and more; among 0.980 and 2.125 it is not.
        points_in_doubt = separator == ";" or (
            separator != "," and any(cell.isdigit() and len(cell) > 1 for cell in column.cells)
        )
        for index, cell in enumerate(column.cells):
            if ("," in cell or (points_in_doubt and "." in cell)) and is_number(cell):
                raise ValueError(
                    f"{column.where(index)}: {quoted(cell)} could have a decimal mark or a "
                    "thousands separator. Name the file's decimal mark with --decimal point or "
                    "--decimal comma."
                )
    return "."


def _proofs(columns: list[Column], mark: str) -> Iterator[str]:
    """The cells that are numbers only if `mark` is the decimal mark."""
    other = "," if mark == "." else "."
    for column in columns:
        for index, cell in enumerate(column.cells):
            may_prove = mark in cell or cell.count(other) > 1
            if may_prove and isnan(value(cell, other)) and not isnan(value(cell, mark)):
                yield f"{quoted(cell)} in row {column.rows[index]}"


def numbers(column: Column, mark: str, what: str, gaps: bool = False) -> Floats:
    """The column's values, or an error that names the first row without one. Gaps are NaN."""
    values = np.array([value(cell, mark) for cell in column.cells])
    unread = {column.cells[index]: index for index in np.flatnonzero(np.isnan(values))[::-1]}
    for cell, index in sorted(unread.items(), key=lambda item: item[1]):
        if gaps and (is_missing(cell) or cell in ("*", "∞", "+∞")):
            continue
        if is_missing(cell):
            shown = f" ({quoted(cell)})" if cell else ""
            fault = f"is missing{shown}. Add it"
            if what == "time":
                fault += "; for a unit that has not failed, give the time for which it has run"
        elif is_range(cell):
            fault = f"{quoted(cell)} is a bound or an interval. {ELSEWHERE.removesuffix('.')}"
        else:
            under = f" with {mark!r} as the decimal mark" if is_number(cell) else ""
            fault = (
                f"{quoted(cell)} is not a number{under}. Write a plain number, with no unit or "
                "date (13+ if censored)"
            )
        raise ValueError(f"{column.where(index)}: the {what} {fault}.")
    column.reject(np.isinf(values), f"is too large for a {what}. Correct it")
    return values
