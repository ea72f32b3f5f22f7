"""Work out each row's time, status and number of units from the columns chosen."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wexp._checks import MOST_UNITS, Floats
from wexp.reading.columns import Column, Mask, Roles, glance
from wexp.reading.count_columns import withdrawals
from wexp.reading.dates import read_dates
from wexp.reading.flags import Options, Question, Remarks
from wexp.reading.number_columns import numbers
from wexp.reading.numerals import is_marked
from wexp.reading.status_codes import Status, read_status
from wexp.reading.unmodelled import ELSEWHERE, is_same_scale, open_ends
from wexp.reading.vocabulary import is_gap

# Each cause for which a row is unusable, in words, and with its remedy.
_UNUSABLE = {
    "missing_time": (
        "a missing time",
        "For a unit that has not failed, give its age when last seen",
    ),
    "missing_status": ("a missing status", "Say whether the unit failed or was censored"),
    "failure_at_zero": ("a failure at time 0", "The model has none: give the time more exactly"),
}


class Units(NamedTuple):
    """Sets of like units. A row of the table gives one, and a second if it lists survivors too."""

    times: Floats
    failed: Mask
    counts: Floats
    rows: NDArray[np.intp]

    def take(self, at: Any) -> "Units":
        return Units(self.times[at], self.failed[at], self.counts[at], self.rows[at])


def without_padding(roles: Roles, table: list[Column], remarks: Remarks) -> Roles:
    """Drop the blank rows below columns that end before a neighbouring column of times does."""
    chosen, end = [c for c in roles.used if c.position and c is not roles.by], len(roles.time.cells)
    while end and all(column.cells[end - 1] in ("", "*") for column in chosen):
        end -= 1
    longer = (c for c in table if not is_gap(c.cells[-1]) and c.is_measured and not c.is_row_label)
    like = (c for c in longer if not c.says("covariate", "id") and is_same_scale(c, roles.time))
    if end in (0, len(roles.time.cells)) or not (roles.time.filled.size and any(like)):
        return roles
    remarks.notes.append(f"The chosen columns end in row {roles.time.rows[end - 1]}.")
    kept: dict[str, Any] = {role: column.take(range(end)) for column, role in roles.used.items()}
    return replace(roles, columns=[column.take(range(end)) for column in roles.unused], **kept)


def read_units(
    roles: Roles, mark: str, options: Options, remarks: Remarks
) -> tuple[Units, Status | None, dict[str, int]]:
    """The usable units, how their status was read, and the rows left out for each cause."""
    time, rows = roles.time, np.arange(len(roles.time.cells))
    times, ends = _times(roles, mark, options, remarks)
    marked = np.array([is_marked(cell) for cell in time.cells])
    if marked.any():
        remarks.notes.append(f"{marked.sum():,} time(s) marked with + or > are censored.")
    if roles.upper:
        marked |= open_ends(times, upper := numbers(roles.upper, mark, "time"))
        roles.upper.reject(~marked & (upper != times), f"ends an interval. {ELSEWHERE}")
    are_lists, no_failure = _are_lists(roles, options, times, ends), np.isnan(times)
    times = times if are_lists else np.where(no_failure, ends, times)
    seen = np.array(glance(times))
    status = read_status(roles.event, seen, options, remarks) if roles.event else None
    failed = status.failed if status else ~(marked | no_failure)
    time.reject(failed & marked, "is marked as censored but has a failure's status. Fix one")

    no_time = (np.isnan(times) | (failed & no_failure)) & (not are_lists)
    no_status = ~no_time & (status.missing if status else False)
    counts = _counts(roles.count, mark, no_time | bool(roles.removed or roles.at_risk), default=1)
    unusable = np.array([no_time, no_status, failed & (times == 0) & (counts > 0)])
    skipped = dict(zip(_UNUSABLE, unusable.sum(axis=1).tolist(), strict=True))
    if unusable.any() and not options.skip_unusable:
        row, cause = np.argwhere(unusable.T)[0]
        fault, remedy = list(_UNUSABLE.values())[cause]
        remedy += ", or one date for all with --censored-times DATE" * bool(
            roles.unit and not cause
        )
        problem = (
            f"Row {time.rows[row]} has {fault}. {remedy}. The fit cannot use {left_out(skipped)}."
        )
        raise Question(problem, [{"skip_unusable": True}])
    if unusable.any():
        remarks.warnings.append(
            f"--skip-unusable left out {left_out(skipped)}. That can bias the fit: it is sound "
            "only if those units were no shorter- or longer-lived than the rest."
        )

    survivors = ~np.isnan(ends) if are_lists else _withdrawn(roles, times, counts, mark, remarks)
    units = Units(
        np.append(times, ends if are_lists else times),
        np.append(failed, np.zeros_like(failed)),
        np.append(counts * ~unusable.any(axis=0), np.broadcast_to(survivors, rows.size)),
        np.tile(rows, 2),
    )
    units = units.take((units.counts > 0) & ~np.isnan(units.times))
    if not units.times.size:
        cause = "No row is usable" if unusable.any() else "Every count is 0"
        raise ValueError(f"{cause}, so there is no unit to fit: check the columns chosen.")
    return units, status, skipped


def left_out(skipped: dict[str, int]) -> str:
    causes = ", ".join(f"{n:,} with {_UNUSABLE[cause][0]}" for cause, n in skipped.items() if n)
    return f"{sum(skipped.values()):,} row(s): {causes}"


def _are_lists(roles: Roles, options: Options, times: Floats, ends: Floats) -> bool:
    """Whether two columns of times list different units, or each row is one unit."""
    if not (others := roles.censored_times) or others.says("last seen"):
        return False
    is_per_row = roles.start or roles.event or roles.count
    if (others.is_of_survivors or options.censored_times) and not is_per_row:
        # A list has no gaps but at its end, and nothing else is said of its rows.
        unbroken = all((np.diff(np.isnan(v).astype(int)) >= 0).all() for v in (times, ends))
        labelled = any(column.says("id") or column.is_flag for column in roles.unused)
        if unbroken and not labelled:
            return True
        roles.time.reject(
            ~np.isnan(times + ends) & (unbroken or (others.is_of_survivors and not labelled)),
            f"shares its row with a time in {others.label}. For two lists, close their gaps and "
            "drop the other columns; if each row is one unit, keep only the failure's time",
        )
    # A failure may follow the unit's last contact, but not the end of the study.
    if not (others.position and np.isnan(times).any()):
        roles.time.reject(times > ends, f"is later than the censoring in {others.label}. Fix one")
    return False


def _times(roles: Roles, mark: str, options: Options, remarks: Remarks) -> tuple[Floats, Floats]:
    """The times in each row: of the time column, and of censoring. NaN stands for a blank."""
    columns = [column for column in (roles.time, roles.censored_times, roles.start) if column]
    if roles.unit:
        values, written = read_dates(columns, options.dates)
        since = f"from {columns[-1].label} to {' or '.join(c.label for c in columns[:-1])}"
        remarks.notes.append(f"The times are in {roles.unit}, {since}{written}.")
    else:
        values = [numbers(column, mark, "time") for column in columns]
        if len({column.unit for column in columns} - {None}) > 1:
            raise ValueError("The columns of times have different units: convert them to one.")
    values = [end - values[-1] for end in values[:-1]] if roles.start else values
    fault = "is before the start" if roles.start else "is negative, which a lifetime cannot be"
    for column, times in zip(columns, values, strict=False):
        column.reject(times < 0, f"{fault}. Correct it, or write NA if it is a code for unknown")
    return values[0], values[1] if roles.censored_times else np.full(values[0].size, np.nan)


def _counts(column: Column | None, mark: str, may_be_blank: Any, default: float = 0) -> Any:
    if column is None:
        return default
    counts = numbers(column, mark, "count")
    counts[np.isnan(counts) & may_be_blank] = 0
    whole = (counts >= 0) & (counts <= MOST_UNITS) & (counts == np.floor(counts))
    fault = (
        f"is not a count, a whole number from 0 to {MOST_UNITS:g}. Correct it, or use --count none"
    )
    column.reject(~whole | [is_marked(cell) for cell in column.cells], fault)
    return counts


def _withdrawn(roles: Roles, times: Floats, counts: Any, mark: str, remarks: Remarks) -> Any:
    removed = _counts(roles.removed, mark, True)
    if roles.count and (roles.removed or roles.at_risk):
        remarks.notes.append("Each failure is taken to occur at its row's time, not before.")
    if not roles.at_risk:
        return removed
    gone = withdrawals(times, _counts(roles.at_risk, mark, False), counts + removed)
    fault = "is too few on test for the failures and the next row. Put the rows in order of time"
    roles.at_risk.reject(gone < 0, fault)
    return removed + gone
