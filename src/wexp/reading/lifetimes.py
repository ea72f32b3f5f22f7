"""Read a file of lifetimes into a sample, with an account of how it was read."""

import re
from dataclasses import dataclass, field

import numpy as np

from wexp._checks import Floats
from wexp.censoring import Sample
from wexp.reading.columns import ONE_COLUMN, Column
from wexp.reading.delimited import SEPARATORS, split_text
from wexp.reading.doubts import question_unused
from wexp.reading.flags import Options, Remarks, quoted
from wexp.reading.groups import rows_by_label
from wexp.reading.layout import find_columns
from wexp.reading.quantities import decimal_mark
from wexp.reading.roles import Roles, assign_roles, named
from wexp.reading.source import decode, read_bytes
from wexp.reading.status import merge_group_statuses
from wexp.reading.units import read_units
from wexp.reading.vocabulary import role
from wexp.reading.workbook import is_workbook, split_workbook

_SPACED = re.compile(r"\d \d")


@dataclass(frozen=True)
class Reading:
    """How a file was read. A column is given by its name, or else by its position."""

    file: str
    format: str
    rows: int
    time: str | int | None
    event: str | int | None
    failed: list[str]
    censored: list[str]
    count: str | int | None
    unused: list[str | int | None]
    notes: list[str]
    warnings: list[str]
    unit: str | None = None  # known only where the times are worked out from dates
    survivors: str | None = None  # where the censored units come from, if not from a status
    skipped: dict[str, int] = field(default_factory=dict)  # the rows left out, by cause

    @property
    def time_label(self) -> str:
        """What to call the times on an axis. It is the user's text, so escape it."""
        return self.unit or (self.time if isinstance(self.time, str) else "time")


def read_lifetimes(name: str, options: Options) -> tuple[Sample, Reading]:
    """The sample in the file `name` ("-" for standard input); ValueError if it is in doubt."""
    samples, reading = _read(name, options, None)
    return samples[""], reading


def read_groups(name: str, options: Options, by: str) -> tuple[dict[str, Sample], Reading]:
    """A sample for each label in the column `by`, in the file's order."""
    return _read(name, options, by)


def _read(name: str, options: Options, by: str | None) -> tuple[dict[str, Sample], Reading]:
    remarks = Remarks(overruled=bool(options.time and options.event))
    columns, separator = _columns(name, options, remarks)
    if options.event is None:
        columns = merge_group_statuses(columns, remarks)
    group = named(columns, by, "--by")
    roles = assign_roles([column for column in columns if column is not group], options, remarks)
    time = roles.clock.time
    mark = _decimal_mark(roles, separator, options, remarks)
    units, status = read_units(roles, mark, options, remarks)
    if separator == ONE_COLUMN and not options.decimal:
        _question_joined_times(time, units.times, remarks)
    rows = rows_by_label(group, units) if group else {"": np.arange(units.times.size)}
    question_unused(roles, units, list(rows.values()), options, remarks)
    samples = {
        label: Sample(units.times[at], units.failed[at], units.counts[at])
        for label, at in rows.items()
    }
    return samples, Reading(
        file="standard input" if name == "-" else name,
        format="xlsx workbook" if separator is None else SEPARATORS[separator],
        rows=len(set(time.rows)) if time.position == 0 else units.rows,
        time=_identity(time),
        event=_identity(roles.status),
        failed=status.failure_codes if status else [],
        censored=status.censoring_codes if status else [],
        count=_identity(roles.tallies.count),
        unused=[_identity(column) for column in roles.unused],
        notes=remarks.notes,
        warnings=remarks.warnings,
        unit=roles.clock.unit,
        survivors=roles.survivors,
    )


def _decimal_mark(roles: Roles, separator: str | None, options: Options, remarks: Remarks) -> str:
    used = [*vars(roles.tallies).values(), *([] if roles.clock.unit else roles.clock.columns)]
    mark = options.decimal_mark or decimal_mark([column for column in used if column], separator)
    if separator == ONE_COLUMN and not options.decimal:
        _refuse_possible_pairs(roles.clock.time, mark)
    if mark == ",":
        remarks.notes.append("The decimal mark is a comma.")
    return mark


def _columns(name: str, options: Options, remarks: Remarks) -> tuple[list[Column], str | None]:
    content = read_bytes(name)
    if is_workbook(content):
        grid = split_workbook(content, options, remarks)
    elif options.sheet is not None:
        raise ValueError("The file is not an xlsx workbook: leave out --sheet.")
    else:
        grid = split_text(decode(content, remarks), options, remarks)
    return find_columns(grid, options, remarks), grid.separator


def _identity(column: Column | None) -> str | int | None:
    return (column.name or column.position or None) if column else None


def _refuse_possible_pairs(column: Column, mark: str) -> None:
    """In a file of one column, 12,1 or 1 250 is one number only if the rest of the file agrees."""
    spaced = sum(bool(_SPACED.search(cell)) for cell in column.cells if " " in cell)
    # The last line of a wrapped list may be short, and so proves nothing.
    if spaced and spaced >= len(column.cells) - (" " not in column.cells[-1]):
        raise ValueError(
            f"{column.where(0)}: {quoted(column.cells[0])} could be one number or several. Use "
            "--decimal point or --decimal comma for one number, --time all for a list of times, "
            "or give the column's position, as in --time 2."
        )
    with_comma = [index for index, cell in enumerate(column.cells) if mark == "," and "," in cell]
    like_status = all(re.fullmatch(r".*,[012]", column.cells[index]) for index in with_comma)
    if with_comma and (like_status or role(column.name) != "time"):
        raise ValueError(
            f"{column.where(with_comma[0])}: {quoted(column.cells[with_comma[0]])} could be one "
            "number or two columns. Use --decimal comma for one number, or name the columns, as "
            "in --time 1 --event 2."
        )


def _question_joined_times(column: Column, times: Floats, remarks: Remarks) -> None:
    """Among small times, 30 400 is more likely a lost line break than thirty thousand."""
    is_spaced = np.array([" " in cell and bool(_SPACED.search(cell)) for cell in column.cells])
    index = int(np.argmax(np.where(is_spaced, times, -np.inf)))
    if is_spaced.any() and times[index] > 10 * np.delete(times, index).max(initial=0):
        remarks.warnings.append(
            f"{column.where(index)}: {quoted(column.cells[index])} is read as one time, far above "
            "the rest. If it is several times, put each on its own line."
        )
