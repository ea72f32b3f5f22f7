"""Read a whole column as numbers, under the decimal mark that its cells prove."""

import re
from collections.abc import Iterator
from math import isnan

import numpy as np

from wexp._checks import Floats
from wexp.reading.columns import Column
from wexp.reading.flags import EVERY_CELL, Question, Remarks, quoted
from wexp.reading.numerals import is_number, is_range, value
from wexp.reading.unmodelled import ELSEWHERE
from wexp.reading.vocabulary import is_gap


def decimal_mark(columns: list[Column], separator: str | None) -> str:
    """The decimal mark that the cells prove, or a question if they could be read both ways."""
    point, comma = (next(_proofs(columns, *marks), None) for marks in (".,", ",."))
    if point and comma:
        raise ValueError(f"The file mixes decimal points ({point}) and commas ({comma}): use one.")
    for column in columns if not (point or comma) else ():
        # 1.250 beside 980 may well be a thousand and more; among 0.980 and 2.125 it is not.
        has_whole = separator != "," and any(c.isdigit() and len(c) > 1 for c in column.cells)
        for index, cell in enumerate(column.cells):
            if ("," in cell or ("." in cell and (has_whole or separator == ";"))) and is_number(
                cell
            ):
                problem = f"{quoted(cell)} could have a decimal mark or a thousands separator."
                marks = [{"decimal": "point"}, {"decimal": "comma"}]
                raise Question(f"{column.where(index)}: {problem}", marks)
    return "," if comma else "."


def _proofs(columns: list[Column], mark: str, other: str) -> Iterator[str]:
    """The cells that are numbers only if `mark` is the decimal mark."""
    for column in columns:
        for index, cell in enumerate(column.cells):
            may_prove = mark in cell or cell.count(other) > 1
            if may_prove and isnan(value(cell, other)) and not isnan(value(cell, mark)):
                yield f"{quoted(cell)} in row {column.rows[index]}"


def check_lone_column(column: Column, mark: str, remarks: Remarks) -> None:
    """In a file of one column, 12,1 or 1 250 is one number only if the rest of the file agrees."""
    cells = column.cells
    spaced = [at for at, cell in enumerate(cells) if " " in cell and re.search(r"\d \d", cell)]
    commas = [at for at, cell in enumerate(cells) if mark == "," and "," in cell]
    like_status = all(re.fullmatch(r".*,[012]", cells[at]) for at in commas)
    # The last line of a wrapped list may be short, and so proves nothing.
    is_list = spaced and len(spaced) >= len(cells) - (" " not in cells[-1])
    if is_list or (commas and (like_status or column.role != "time")):
        at, two = (0, {"time": "2"}) if is_list else (commas[0], {"time": "1", "event": "2"})
        answers = [{"decimal": "comma" if commas else "point"}, {"time": EVERY_CELL}, two]
        raise Question(f"{column.where(at)}: {quoted(cells[at])} may be several numbers.", answers)
    values = np.nan_to_num([value(cell, mark) for cell in cells] if spaced else [])
    if spaced and (at := int(values.argmax())) in spaced and values[at] > 10 * np.sort(values)[-2]:
        problem = f"{quoted(cells[at])} is read as one time, far above the rest"
        remarks.warnings.append(f"{column.where(at)}: {problem}. If it is several, split the line.")


def numbers(column: Column, mark: str, what: str) -> Floats:
    """The column's values, NaN where they are missing, or an error that names the first bad row."""
    values = np.array([value(cell, mark) for cell in column.cells])
    unread = ((at, column.cells[at]) for at in np.flatnonzero(np.isnan(values)).tolist())
    for index, cell in (pair for pair in unread if not is_gap(pair[1])):
        under = f" with {mark!r} as the decimal mark" if is_number(cell) else ""
        fault = f"is not a number{under}. Write a plain one (13+ if censored), or one unit in all"
        fault = f"is a bound or an interval. {ELSEWHERE}" if is_range(cell) else fault
        raise ValueError(f"{column.where(index)}: the {what} {quoted(cell)} {fault}.")
    column.reject(np.isinf(values), f"is too large for a {what}. Correct it")
    return values
