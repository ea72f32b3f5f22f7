"""Work out each row's time, status and number of units from the columns chosen."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wexp._checks import MOST_UNITS, Floats
from wexp.reading import unmodelled
from wexp.reading.clock import Clock
from wexp.reading.columns import Column, glance
from wexp.reading.dates import read_dates
from wexp.reading.flags import Options, Remarks
from wexp.reading.quantities import censoring_marks, numbers
from wexp.reading.roles import Roles
from wexp.reading.status import Status, read_status
from wexp.reading.tallies import Tallies, withdrawals
from wexp.reading.vocabulary import hints

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Units:
    """An entry for each row of the table, and then another if rows also hold censored units."""

    times: Floats
    failed: Flags
    counts: Floats
    glanced: NDArray[np.intp]
    rows: int

    @property
    def seen(self) -> tuple[Floats, Flags, Floats]:
        """The entries for the rows in `Column.seen`."""
        return self.times[self.glanced], self.failed[self.glanced], self.counts[self.glanced]

    def with_censored(self, times: Floats, counts: Floats) -> "Units":
        return Units(
            np.append(self.times, times),
            np.append(self.failed, np.zeros(self.rows, bool)),
            np.append(self.counts, counts),
            self.glanced,
            self.rows,
        )


def read_units(
    roles: Roles, mark: str, options: Options, remarks: Remarks
) -> tuple[Units, Status | None]:
    clock, tallies, time = roles.clock, roles.tallies, roles.clock.time
    times, ends = _times(clock, mark, options, remarks)
    counts = _counts(tallies.count, mark, tallies.removal) if tallies.count else np.ones(times.size)
    marked = censoring_marks(time)
    if marked.any():
        remarks.notes.append(f"{marked.sum():,} time(s) marked with + or > are censored.")
    if clock.upper:
        marked |= _open_rows(times, clock.upper, mark)
    are_lists = _are_lists(roles, times, ends)
    if are_lists:
        counts, times = counts * ~np.isnan(times), np.nan_to_num(times)
    elif clock.censored:
        time.reject(
            np.isnan(times) & np.isnan(ends), "is no time, and the row has no other. Add it"
        )
        time.reject(times > ends, f"is later than the censoring in {clock.censored.label}. Fix one")
        marked, times = marked | np.isnan(times), np.where(np.isnan(times), ends, times)
    seen = np.array(glance(range(times.size)))
    status = read_status(roles.status, times[seen], options, remarks) if roles.status else None
    failed = status.failed if status else ~marked
    time.reject(failed & marked, "is marked as censored but has a failure's status. Fix one")
    time.reject(
        failed & (times == 0) & (counts > 0),
        "is a failure at time 0, which the model cannot produce. Give the time more exactly, or "
        "remove a unit that was dead on arrival",
    )
    units = Units(times, failed, counts, seen, times.size)
    if are_lists:
        units = units.with_censored(np.nan_to_num(ends), 1.0 * ~np.isnan(ends))
    elif tallies.removal:
        units = _with_removals(units, tallies, mark)
        if tallies.count:
            remarks.notes.append("Each failure is taken to occur at its row's time, not before.")
    if stop := options.stopped_at:
        failed = units.failed & (units.times < stop)
        units = Units(np.minimum(units.times, stop), failed, units.counts, seen, units.rows)
    if not units.counts.any():
        raise ValueError("Every count is 0, so no unit was tested: check the count column.")
    return units, status


def _are_lists(roles: Roles, times: Floats, ends: Floats) -> bool:
    """Whether two columns of times list different units, or each row is one unit."""
    clock = roles.clock
    if not clock.censored or clock.per_row or clock.start or roles.status or roles.tallies.count:
        return False
    both = ~np.isnan(times + ends)
    # A list has no gaps but at its end, and no names for its rows.
    unbroken = all((np.diff(np.isnan(v).astype(int)) >= 0).all() for v in (times, ends))
    labelled = any(hints(column.name, "id") for column in roles.unused)
    if unbroken == labelled:
        clock.time.reject(
            both,
            f"shares its row with a time in {clock.censored.label}. If the columns are two lists, "
            "close their gaps and drop any column of labels; if each row is one unit, keep only "
            "the failure's time",
        )
    return unbroken and bool(both.any())


def _times(clock: Clock, mark: str, options: Options, remarks: Remarks) -> tuple[Floats, Floats]:
    """The times in each row: of the time column, and of censoring. NaN stands for a blank."""
    columns = [column for column in (clock.time, clock.censored, clock.start) if column]
    if clock.unit:
        values, written = read_dates(columns, options.dates)
        since = f"from {columns[-1].label} to {' or '.join(c.label for c in columns[:-1])}"
        remarks.notes.append(f"The times are in {clock.unit}, {since}{written}.")
    else:
        values = [numbers(column, mark, "time", gaps=bool(clock.censored)) for column in columns]
    if clock.start:
        clock.start.reject(np.isnan(values[-1]), "is no start. Say when the unit started")
        values = [end - values[-1] for end in values[:-1]]
    for column, times in zip(columns, values, strict=False):
        fault = "is before the start" if clock.start else "is negative, which a lifetime cannot be"
        column.reject(times < 0, f"{fault}. Correct it")
    times, ends = values[0], values[1] if clock.censored else np.full(values[0].size, np.nan)
    if clock.unit:
        clock.time.reject(
            np.isnan(times) & np.isnan(ends),
            "is no date. For a unit still running, give the date on which it was last seen, here "
            "or for all such units with --censored-times DATE",
        )
    return times, ends


def _open_rows(lower: Floats, upper: Column, mark: str) -> Flags:
    """The censored rows, where two ends must be equal or else open."""
    ends = numbers(upper, mark, "time", gaps=True)
    is_open = unmodelled.open_ends(lower, ends)
    upper.reject(
        ~is_open & (ends != lower), f"ends an interval. {unmodelled.ELSEWHERE.removesuffix('.')}"
    )
    return is_open


def _counts(column: Column, mark: str, gaps: bool = False) -> Floats:
    counts = np.nan_to_num(numbers(column, mark, "count", gaps))
    whole = (counts >= 0) & (counts <= MOST_UNITS) & (counts == np.floor(counts))
    column.reject(
        ~whole | censoring_marks(column),
        f"is not a count, a whole number from 0 to {MOST_UNITS:g}. Correct it, or use "
        "--count none if the column is something else",
    )
    return counts


def _with_removals(units: Units, tallies: Tallies, mark: str) -> Units:
    removed = np.zeros(units.rows)
    if tallies.removed:
        removed += _counts(tallies.removed, mark, gaps=True)
    if tallies.at_risk:
        gone = withdrawals(units.times, _counts(tallies.at_risk, mark), units.counts + removed)
        tallies.at_risk.reject(
            gone < 0,
            "is too few on test for the failures and the next row. Check the numbers, and put the "
            "rows in order of time",
        )
        removed += gone
    return units.with_censored(units.times, removed)
