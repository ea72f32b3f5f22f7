"""Turn a cell into a number, whichever way its decimals and thousands are written."""

import re
import unicodedata
from math import nan

from wexp.reading.vocabulary import TIME_UNIT

_GAPS = " '\u2019\u00a0\u202f\u2009"


def _numeral(mark: str) -> re.Pattern[str]:
    separators = _GAPS + ("," if mark == "." else ".")
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{separators}]\d{{3}}){{1,4}})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_NUMERAL = {mark: _numeral(mark) for mark in ".,"}
_TO_PYTHON = {".": str.maketrans("", "", _GAPS + ","), ",": str.maketrans(",", ".", _GAPS + ".")}
_LIKE_DATE = re.compile(
    r"(\d{1,4}[-/. ]+\w{1,9}[-/. ]+\d{2,4}|\w{3,9} \d\d?, \d{4}|\d\d?[A-Za-z]{3}\d{2,4})"
    r"([ T:]\d+:[\d:.+ APMZ-]+)?"
)
_WITH_UNIT = re.compile(r"(>? ?[\d.,' ]*\d\+?)\s*([^\W\d]+)\.?( ?\+)?")
_SHORT_UNITS = {"h": "hours", "hr": "hours", "d": "days", "wk": "weeks", "mo": "months"}
_SHORT_UNITS |= {"y": "years", "yr": "years", "min": "minutes", "sec": "seconds", "mi": "miles"}
_SHORT_UNITS |= {"std": "hours", "mth": "months", "cyc": "cycles", "rev": "revolutions"}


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


def unit_named(word: str) -> str | None:
    """One spelling for "h", "hrs" and "hour", and None for a word that is no unit of time."""
    stem = word.removesuffix("s") or "sec"
    spellings = (unit for unit in (f"{stem}s", word) if TIME_UNIT.fullmatch(unit))
    return _SHORT_UNITS.get(stem) or next(spellings, None)


def with_unit(cell: str) -> tuple[str, str] | None:
    """The number and the unit of time in a cell such as "389 h"."""
    match = _WITH_UNIT.fullmatch(cell)
    unit = unit_named(match[2].casefold()) if match and is_number(match[1]) else None
    return (match[1] + "+" * bool(match[3]), unit) if match and unit else None


def is_quantity(cell: str) -> bool:
    return is_number(cell) or bool(with_unit(cell))


def is_value(cell: str) -> bool:
    """Whether a cell is a quantity or has the look of a date, and so is no name."""
    return is_quantity(cell) or bool(_LIKE_DATE.fullmatch(cell))


def is_range(cell: str) -> bool:
    """Whether a cell is a bound or an interval, such as <10 or 10-20."""
    return bool(re.fullmatch(r"[<≤]=? ?\d.*|[(\[]?[\d.]+ ?([-\u2013;]|to|, ) ?[\d.]+[)\]]?", cell))


def is_marked(cell: str) -> bool:
    return cell.endswith(("+", "\uff0b")) or cell.startswith((">", "\uff1e"))


def value(cell: str, mark: str) -> float:
    """The number in a cell if `mark` is the decimal mark, or else NaN."""
    if cell.replace(mark, "", 1).isdecimal():  # nearly every cell, and quick to tell
        return float(cell.replace(",", "."))
    numeral = _bare(cell)
    return float(numeral.translate(_TO_PYTHON[mark])) if _NUMERAL[mark].fullmatch(numeral) else nan
