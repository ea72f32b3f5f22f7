"""Find the lifetimes: one column, the time between two dates, two lists or two ends."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from wexp._checks import Floats
from wexp.reading import unmodelled, vocabulary
from wexp.reading.columns import Column, labels
from wexp.reading.dates import date_columns, day_numbers
from wexp.reading.flags import Options, Remarks
from wexp.reading.numerals import is_range
from wexp.reading.status import is_flag, is_status
from wexp.reading.tallies import Tallies, find_tallies
from wexp.reading.vocabulary import hints, outcome, role

_MOST_PAIRED = 20


@dataclass(frozen=True)
class Clock:
    time: Column
    start: Column | None = None  # subtracted from the other times
    censored: Column | None = None  # the times of the units that did not fail
    upper: Column | None = None  # equal to the time for a failure, and otherwise open
    unit: str | None = None  # if the columns are dates
    per_row: bool = False  # if `censored` is known to be of the same units as `time`

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.time, self.start, self.censored, self.upper) if column]


def find_clock(
    free: list[Column], given: dict[str, Column], options: Options, remarks: Remarks
) -> Clock:
    """Complete what the flags have `given` from the `free` columns, which have no role yet."""
    time, start, censored = map(given.get, ("--time", "--start", "--censored-times"))
    dates = date_columns(free + list(given.values()), None if start else time)
    spare = [column for column in free if column in dates]
    rest = [column for column in free if column not in dates]
    if start or (time in dates if time else spare and not _has_lifetimes(rest, spare, options)):
        time, start, censored = _between_dates(spare, time, start, censored, options)
        if options.time is None and (numbers := _unexplained(rest)):
            remarks.warnings.append(
                f"The lifetimes are worked out from the dates, not taken from {labels(numbers)}. "
                "Confirm or change that with --time."
            )
        return Clock(time, start, censored, unit=dates.get(time) if start in dates else None)
    if not censored and (paired := _paired(rest, time, options)):
        return paired
    if time is None:
        time = _one_column(rest, options, remarks)
        if len(spare) > 1 and _agreement(time, spare, options) < 0.8:
            remarks.warnings.append(
                f"Column {time.label} is taken for the lifetimes, but does not follow the time "
                f"between the dates in {labels(spare)}. Confirm it with --time, or name the first "
                "date with --start and the last with --time."
            )
    return Clock(time, censored=censored)


def _unexplained(columns: list[Column]) -> list[Column]:
    numeric = (column for column in columns if column.is_numeric and role(column.name) is None)
    return [column for column in numeric if not column.is_row_label and not is_flag(column)]


def _has_lifetimes(columns: list[Column], dates: list[Column], options: Options) -> bool:
    """Beside dates, being the only number left does not make a column the lifetime."""
    plain = vocabulary.PLAIN_NAMES - {"age"} if len(dates) == 1 else frozenset()
    return any(role(c.name) == "time" and not is_flag(c) for c in columns) or any(
        hints(c.name, "time")
        or c.name.casefold() in plain
        or _agreement(c, dates, options) > 0.9999
        for c in _unexplained(columns)
    )


def _days(column: Column, options: Options) -> Floats:
    first, other = (day_numbers(column, column.seen, day_first) for day_first in (True, False))
    by_month = options.dates == "month-first" or np.isnan(other).sum() < np.isnan(first).sum()
    return other if by_month else first


def _agreement(column: Column, dates: list[Column], options: Options) -> float:
    """The best correlation of a column with the time between two of the dates."""
    best = 0.0
    for first, last in permutations([_days(date, options) for date in dates[:_MOST_PAIRED]], 2):
        both = np.array([column.values, last - first])
        both = both[:, np.isfinite(both).all(axis=0)]
        if both.shape[1] > 2 and np.ptp(both, axis=1).all():
            best = max(best, np.corrcoef(both)[0, 1])
    return best


def _between_dates(
    dates: list[Column],
    time: Column | None,
    start: Column | None,
    censored: Column | None,
    options: Options,
) -> tuple[Column, Column, Column | None]:
    every = [column for column in (start, time) if column] + dates
    if len(every) == 1 and not start:
        raise ValueError(
            f"Column {every[0].label} holds dates, and a lifetime needs two: add a column with "
            "the date on which each unit started. If another column holds the lifetimes "
            "themselves, name it with --time."
        )
    days = {column: _days(column, options) for column in every}
    left = sorted(dates, key=lambda column: np.nanmin(days[column], initial=np.inf))
    start = start or left.pop(0)
    gapped = [column for column in left if np.isnan(days[column]).any()]
    ends = [c for c in gapped if outcome(c.name) == "failed"] or gapped or left
    time = time or (ends[0] if len(ends) == 1 else None)
    later = [c for c in left if time and c is not time and not (days[c] < days[time]).any()]
    # Of a date of manufacture and one of installation, either may start the life.
    if time is None or (not options.start and set(left) - {time, *later}):
        raise ValueError(
            f"It is not evident between which of {labels(every)} a life runs. Name its start with "
            "--start and its end with --time, and any other column that dates the units still "
            "running with --censored-times."
        )
    fills_gaps = len(later) == 1 and np.isnan(days[time]).any()
    return time, start, censored or (later[0] if fills_gaps else None)


def _paired(columns: list[Column], time: Column | None, options: Options) -> Clock | None:
    """Two columns that give the times and the status together."""
    numeric = _measured(columns)
    named = {column for column in numeric if role(column.name) == "time" and not time}
    has_status = options.event is not None or any(map(is_status, columns))
    for first, second in permutations([time, *numeric] if time else numeric, 2):
        if time not in (None, first, second) or not named <= {first, second}:
            continue
        if not (has_status and time) and unmodelled.is_right_censoring(first, second):
            return Clock(first, upper=second)
        gaps = np.isnan(first.values)
        if outcome(first.name) != "failed" or (has_status and (time is second or not gaps.any())):
            continue
        is_time = role(first.name) == "time" or first.name.casefold().endswith((" at", " after"))
        # Beside a third column, which would be the time, the two are counts.
        others = (column.name for column in columns if column not in (first, second))
        alone = all(not name or hints(name, "id") or hints(name, "note") for name in others)
        if outcome(second.name) == "survived" and (alone or is_time):
            return Clock(first, censored=second)
        covers = (
            gaps.any()
            and (gaps & (second.values > 0) | ~gaps & ~(first.values > second.values)).all()
        )
        if is_time and covers and role(second.name) == "time" and not has_status:
            return Clock(first, censored=second, per_row=True)
    return None


def _measured(columns: list[Column]) -> list[Column]:
    return [c for c in columns if np.isfinite(c.values).any() and not is_flag(c)][:_MOST_PAIRED]


def _one_column(columns: list[Column], options: Options, remarks: Remarks) -> Column:
    if not columns or (len(columns) == 1 and is_status(columns[0])):
        raise ValueError("The file has no column of lifetimes: add one, or name it with --time.")
    if len(columns) == 1:
        return columns[0]
    numeric = [column for column in columns if column.is_numeric]
    if not any(column.name for column in columns):
        if len(numeric) == 1:
            return numeric[0]
        raise ValueError(
            f"The file has {len(columns)} columns and no header. Give their positions, as in "
            "--time 1 --event 2, or use --time all if every value is a time, or --decimal comma "
            "if 12,5 is one number."
        )
    entry = [column for column in columns if hints(column.name, "entry")]
    named = [column for column in columns if role(column.name) == "time" and column not in entry]
    candidates = [column for column in named if column in numeric] or named
    if len(candidates) > 1:
        candidates = [column for column in candidates if not is_flag(column)] or candidates
    unexplained = _unexplained(columns)
    if not candidates and all(outcome(column.name) for column in unexplained):
        candidates = [column for column in columns if is_range(column.cells[0])]
    candidates = candidates or unexplained
    unsure = bool(named) and candidates[0].name.casefold() in vocabulary.UNSURE_TIME
    if len(candidates) != 1 or not named or unsure or _is_curve(candidates[0]):
        for lower, upper in permutations(_measured(columns), 2):
            is_settled = named and candidates in ([lower], [upper])
            # Among many columns, some two may fit the pattern by chance.
            is_near = len(columns) < 5 or abs(upper.position - lower.position) == 1
            if not is_settled and (is_near or lower in entry):
                unmodelled.refuse_ends(lower, upper, remarks, entry=lower in entry)
        if tabulated := _time_of_table(columns, options):
            return tabulated
    # With entry times, the lifetime may be the exit time or the difference of the two.
    if len(candidates) != 1 or (entry and not named):
        raise ValueError(
            "It is not evident which column holds the lifetimes: choose among "
            f"{labels(candidates if len(candidates) > 1 else columns)} with --time."
            + _about_a_pair(columns)
        )
    if unsure and unexplained:
        remarks.warnings.append(
            f"Column {candidates[0].label} is taken for the lifetimes, rather than "
            f"{labels(unexplained)}. Confirm or change that with --time."
        )
    return candidates[0]


def _is_curve(column: Column) -> bool:
    return hints(column.name, "curve") and bool((np.diff(column.values) <= 0).all())


def _time_of_table(columns: list[Column], options: Options) -> Column | None:
    """In a table of counts, or a curve, the time is the column that rises."""
    rising = [c for c in columns if c.rises and c.name and not hints(c.name, "id")]
    rising = [column for column in rising if hints(column.name, "time") or not outcome(column.name)]
    if not rising:
        return None
    time = min(rising, key=lambda column: (not hints(column.name, "time"), column.is_row_label))
    others = [column for column in columns if column is not time]
    counts = [column for column in others if column.is_tally and np.nanmax(column.values) > 1]
    is_table = len(counts) > 1 and any(outcome(c.name) or 0 in c.values for c in counts)
    if time.is_row_label and not (is_table or hints(time.name, "time")):
        return None  # it may as well number the units
    if find_tallies(time, others, Tallies(), options, guessed=True).removal:
        return time
    unmodelled.question_curves(time, others, Remarks())
    return None


def _about_a_pair(columns: list[Column]) -> str:
    """What two columns of like numbers may be, other than rivals for the time."""
    pair = [column for column in _measured(columns) if not column.is_row_label]
    if len(pair) != 2 or not unmodelled.is_same_scale(*pair):
        return ""
    first, second = pair
    about, ordered = "", unmodelled.is_before(first, second)
    if ordered:
        about = (
            f" If {first.label} and {second.label} are the ends of an interval, or ages at entry "
            "and exit, choose neither: interval censoring and late entry are not modelled."
        )
    if any(map(is_status, columns)):
        return about
    # Survivors share a last time, which the ends of intervals seldom do.
    evident = not ordered or (second.values == np.nanmax(second.values)).sum() > 1
    flags = f"use --time {first.argument} --censored-times {second.argument}"
    return (
        f"{about} If {first.label} lists failures and {second.label} the times of units that did "
        f"not fail, {flags if evident else 'name the second with --censored-times'}."
    )
