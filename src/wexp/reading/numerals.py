"""Turn cells into numbers, whichever way their decimals and thousands are written."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from wexp._checks import Floats
from wexp.reading.options import quoted
from wexp.reading.table import Column
from wexp.reading.vocabulary import is_missing

_GAPS = " '\u2019\u00a0\u202f\u2009"


def _numeral(mark: str) -> re.Pattern[str]:
    separators = _GAPS + ("," if mark == "." else ".")
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{separators}]\d{{3}}){{1,4}})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_NUMERAL = {mark: _numeral(mark) for mark in ".,"}
_TO_PYTHON = {".": str.maketrans("", "", _GAPS + ","), ",": str.maketrans(",", ".", _GAPS + ".")}


def _bare(cell: str) -> str:
    """The numeral in a cell, without the + after it or > before it that marks censoring."""
    if not cell.isascii():
        # Not NFKC on the whole cell, which would turn a raised footnote mark into a digit.
        cell = re.sub("[\uff0b-\uff1e]", lambda m: unicodedata.normalize("NFKC", m[0]), cell)
        cell = cell.replace("\u2212", "-").replace("\u200b", "")
    return cell.removesuffix("+").removeprefix(">").strip()


def is_number(cell: str) -> bool:
    numeral = _bare(cell)
    return any(pattern.fullmatch(numeral) for pattern in _NUMERAL.values())


def is_marked(cell: str) -> bool:
    return cell.endswith(("+", "\uff0b")) or cell.startswith((">", "\uff1e"))


def censoring_marks(column: Column) -> NDArray[np.bool_]:
    return np.fromiter(map(is_marked, column.cells), bool, len(column.cells))


def whole_number(cell: str) -> int | None:
    """The value of a cell such as 12, 12.0 or 1 000, under either decimal mark."""
    for mark in ".,":
        if _NUMERAL[mark].fullmatch(cell):
            value = float(cell.translate(_TO_PYTHON[mark]))
            return int(value) if value.is_integer() else None
    return None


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
            if mark in cell or cell.count(other) > 1:
                numeral = _bare(cell)
                if _NUMERAL[mark].fullmatch(numeral) and not _NUMERAL[other].fullmatch(numeral):
                    yield f"{quoted(cell)} in row {column.rows[index]}"


def numbers(column: Column, mark: str, what: str) -> Floats:
    """The column's values, or an error that names the first row without one."""
    values = np.empty(len(column.cells))
    matches, to_python = _NUMERAL[mark].fullmatch, _TO_PYTHON[mark]
    for index, cell in enumerate(column.cells):
        if cell.replace(mark, "", 1).isdecimal():  # nearly every cell, and quick to tell
            values[index] = float(cell.replace(",", "."))
        elif matches(numeral := _bare(cell)):
            values[index] = float(numeral.translate(to_python))
        elif is_missing(cell):
            shown = f" ({quoted(cell)})" if cell else ""
            raise ValueError(
                f"{column.where(index)}: the {what} is missing{shown}. Add it or remove the row."
            )
        else:
            under = f" with {mark!r} as the decimal mark" if is_number(cell) else ""
            raise ValueError(
                f"{column.where(index)}: the {what} {quoted(cell)} is not a number{under}. "
                "Write a plain number, with no unit or date (13+ if censored), or remove the row."
            )
    column.reject(~np.isfinite(values), f"is too large for a {what}. Correct it")
    return values
