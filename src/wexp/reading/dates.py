"""Recognise columns of dates or calendar years, and turn them into numbers."""

import re
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from wexp._checks import Floats
from wexp.reading.columns import Column
from wexp.reading.flags import Question, quoted
from wexp.reading.numerals import is_number, value
from wexp.reading.vocabulary import CENSORED_WORDS, code, is_gap

_MONTHS = (
    "jan|jän|ene|gen f[eé][bv] m[aä]r|mrz a[pvb]r ma[yig] jun|juin|giu jul|juil|lug aug|ao|ago "
    "se[pt] o[ckut]t nov d[eéi][cz]"
)
_DATE = r"(\d{1,4}|[^\W\d]{3,})(?:[-/. 年]+(\d\d?|[^\W\d]{3,}))?[-/., 月]+(\d{1,4})日?"
_TIME_OF_DAY = re.compile(
    r"(?:[ ,T]+|(?<=[A-Za-z]\d\d):|(?<=\d{4}):)"
    r"([012]?\d):([0-5]\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?$"
)
_SIX_DIGITS = r"[0-2]\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])|(19|20)\d\d(0[1-9]|1[0-2])"
# The day that spreadsheets number 0, and the numbers that they give to 1941-2091.
_EPOCH, _SERIALS = datetime(1899, 12, 30, tzinfo=UTC), (15_000, 70_000)


def day_number(cell: str, day_first: bool = True) -> float:
    """A date as a spreadsheet would number it, or NaN if the cell is no date."""
    if not (clock := _TIME_OF_DAY.search(cell)):
        return _day(cell, day_first)
    hour, minute, seconds, half = clock.groups()
    hours = int(hour) % 12 + 12 * (half[0] in "Pp") if half else int(hour)
    elapsed = 3600 * hours + 60 * int(minute) + float(seconds or 0)
    return _day(cell[: clock.start()], day_first) + elapsed / 86_400


@lru_cache(maxsize=65_536)
def _day(cell: str, day_first: bool) -> float:
    if len(cell) == 8 and cell.isdigit() and not re.match(r"(19|20)\d\d[01]", cell):
        cell = f"{cell[:2]}/{cell[2:4]}/{cell[4:]}"
    try:
        try:
            moment = datetime.fromisoformat(cell.removesuffix(".0"))
        except ValueError:
            moment = _spelt(cell, day_first)
    except ValueError:
        return np.nan
    elapsed = moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH
    return elapsed.total_seconds() / 86_400 if 1900 <= moment.year <= 2100 else np.nan


def _spelt(cell: str, day_first: bool) -> datetime:
    spaced = re.sub(r"^(\d\d?)([a-z]{3})(\d+)$", r"\1 \2 \3", cell.casefold())  # SAS and Stata
    match = re.fullmatch(_DATE, spaced)
    if not match or re.fullmatch(r"\d+\.\d+|[\d ]+|\d{1,3}\W+\d{1,3}", cell):
        raise ValueError(cell)
    first, second, third = match.groups()
    if first.isdigit() and len(first) == 4:
        year, month, day = (first, second, third) if second else (first, third, "1")
    elif second and (second.isalpha() or (day_first and first.isdigit())):
        day, month, year = first, second, third
    else:
        month, day, year = first, second or "1", third
    named = (n for n, start in enumerate(_MONTHS.split(), 1) if re.match(start, month))
    century = 0 if len(year) != 2 else 1900 if int(year) > 68 else 2000
    number = int(month) if month.isdigit() else next(named, 0)
    return datetime(century + int(year), number, int(day))


def is_date(cell: str) -> bool:
    return not (np.isnan(day_number(cell)) and np.isnan(day_number(cell, day_first=False)))


def date_columns(columns: list[Column], time: Column | None) -> dict[Column, str]:
    """The columns of dates, with the unit in which they differ. `time` is the user's choice."""
    units = {column: unit for column in columns if (unit := date_unit(column))}
    # With nothing in the name, the range of the numbers must tell.
    unnamed = [c for c in columns if c.name and c.is_whole and c not in units and not c.may_be_time]
    unnamed = [column for column in unnamed if not column.is_row_label and column.role != "count"]
    for unit, low, high in (("years", 1950, 2040), ("days", 32_000, 50_000)):
        found = [c for c in unnamed if low <= min(c.filled) and max(c.filled) <= high]
        paired = len(found) + list(units.values()).count(unit) > 1
        if time not in found and (paired or (unit == "years" and len(columns) > 1)):
            units |= dict.fromkeys(found, unit)
    return units


def date_unit(column: Column) -> str | None:
    cells = [cell for cell in column.seen if re.search(r"\d", cell)]
    cells = cells[:: 1 + len(cells) // 50]
    dated = column.says("date")
    if not cells or (column.says("row label") and not dated):
        return None
    if 2 * sum(map(is_number, cells)) <= len(cells):
        return "days" if 2 * sum(map(is_date, cells)) > len(cells) else None
    low, high = np.nanmin(column.values, initial=np.inf), np.nanmax(column.values, initial=0)
    six_digits = len(set(cells)) > 2 and all(re.fullmatch(_SIX_DIGITS, cell) for cell in cells)
    if (dated and low > _SERIALS[0]) or (low > 1e6 and all(map(is_date, cells))) or six_digits:
        return "days"
    is_year = (dated or column.says("year")) and 1800 <= low <= high <= 2200
    return "years" if is_year else None


def days_seen(column: Column, order: str | None) -> Floats:
    """The dates in `Column.seen`, in the order of day and month that reads more of them."""
    first, other = (_days(column, column.seen, day_first) for day_first in (True, False))
    by_month = order == "month-first" or np.isnan(other).sum() < np.isnan(first).sum()
    return other if by_month else first


def _days(column: Column, cells: list[str], day_first: bool) -> Floats:
    """Some cells of a column of dates as numbers, with NaN for those that are no dates."""
    if 0 < np.nanmax(column.values, initial=0) < _SERIALS[1]:
        return np.array([value(cell.replace(",", "."), ".") for cell in cells])  # serials or years
    return np.array([day_number(cell, day_first) for cell in cells])


def read_dates(columns: list[Column], order: str | None) -> tuple[list[Floats], str]:
    """Each column in full, NaN where it is blank, and how the dates are written if that matters."""
    cells = dict.fromkeys(_TIME_OF_DAY.sub("", c) for column in columns for c in column.spellings)
    others = (c for c in cells if not re.match(r"\d{4}\D|(19|20)\d\d[01]|\d{,6}$", c))
    either = [m for c in others if (m := re.match(r"(\d\d?)[-/. ]*(\d\d?)[-/. ]*\d\d", c))]
    proof = next((m for m in either if max(int(m[1]), int(m[2])) > 12), None)
    if order is None and proof:
        order = "day-first" if int(proof[1]) > 12 else "month-first"
    if order is None and (doubts := [m.string for m in either if int(m[1]) != int(m[2])]):
        problem = f"Dates such as {quoted(min(doubts))} could have the day or the month first."
        raise Question(problem, [{"dates": "day-first"}, {"dates": "month-first"}])
    written = f", written {order}" if either and order else ""
    days = [_days(column, column.cells, order != "month-first") for column in columns]
    for column, values in zip(columns, days, strict=True):
        unread = {column.cells[index] for index in np.flatnonzero(np.isnan(values))}
        bad = {c for c in unread if not is_gap(c) and code(c) not in CENSORED_WORDS}
        fault = f"is not a date{written}. Write it like the others, or all of them as 2022-01-15"
        column.reject([cell in bad for cell in column.cells], fault)
    return days, written
