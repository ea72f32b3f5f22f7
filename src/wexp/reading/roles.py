"""Choose the time, status and count columns, and question the columns left over."""

from dataclasses import dataclass

from wexp.reading import vocabulary
from wexp.reading.numerals import is_number
from wexp.reading.options import EVERY_CELL, NO_COLUMN, Options, Remarks, listed, quoted
from wexp.reading.status import codes, is_in_words
from wexp.reading.table import Column
from wexp.reading.vocabulary import CENSORED_WORDS, FAILURE_WORDS, NO, YES, role, words

_CELLS_EXAMINED = 1000


@dataclass(frozen=True)
class Roles:
    time: Column
    status: Column | None
    count: Column | None
    unused: list[Column]


def assign_roles(columns: list[Column], options: Options, remarks: Remarks) -> Roles:
    time = _named(columns, options.time, "--time")
    status = _named(columns, options.event, "--event")
    count = _named(columns, options.count, "--count")
    chosen = [column for column in (time, status, count) if column]
    if len(set(chosen)) < len(chosen):
        raise ValueError("--time, --event and --count must name different columns.")

    def free() -> list[Column]:
        return [column for column in columns if column not in (time, status, count)]

    time = time or _find_time(free())
    if options.event is None:
        status = _find_status([column for column in free() if any(column.cells)], remarks)
    if options.count is None:
        count = _find_count([column for column in free() if any(column.cells)], time, remarks)
    if status is None and options.failed is not None:
        raise ValueError("--failed needs a status column: name it with --event.")
    for column in free():
        if set(words(column.name)) & vocabulary.ENTRY and _is_numeric(column):
            remarks.warnings.append(
                f"Column {column.label} may hold entry times. Late entry is not modelled: every "
                "unit is taken as observed from time 0."
            )
    return Roles(time, status, count, free())


def _labels(columns: list[Column]) -> str:
    return listed([column.label for column in columns], 15)


def _named(columns: list[Column], wanted: str | None, flag: str) -> Column | None:
    """The column that a flag gives by name or by position."""
    if wanted is None or (wanted == NO_COLUMN and flag != "--time"):
        return None
    if wanted == EVERY_CELL and flag == "--time":
        return columns[0]
    found = (
        [column for column in columns if column.name == wanted]
        or [column for column in columns if column.name and words(column.name) == words(wanted)]
        or [column for column in columns if str(column.position) == wanted]
    )
    if len(found) > 1:
        positions = " or ".join(f"{flag} {column.position}" for column in found)
        raise ValueError(f"Several columns are named {quoted(wanted)}: use {positions}.")
    if not found:
        raise ValueError(
            f"There is no column {quoted(wanted)}: give {flag} one of {_labels(columns)}."
        )
    return found[0]


def _is_numeric(column: Column) -> bool:
    cells = [cell for cell in column.cells[:_CELLS_EXAMINED] if cell]
    return 2 * sum(map(is_number, cells)) >= len(cells) > 0


def _whole_numbers(column: Column) -> list[float]:
    """The column's first values if they are all whole numbers, or else nothing."""
    try:
        cells = filter(None, column.cells[:_CELLS_EXAMINED])
        values = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return []
    return values if all(value.is_integer() for value in values) else []


def _is_row_label(column: Column) -> bool:
    values = _whole_numbers(column)
    counts_up = len(values) > 2 and values == [values[0] + step for step in range(len(values))]
    return counts_up or bool(set(words(column.name)) & vocabulary.ROW_LABEL)


def _is_flag(column: Column) -> bool:
    found = codes(column)
    return bool(found) and (
        found <= YES | NO or found in ({"1", "2"}, {"0", "1", "2"}, {"-1", "1"})
    )


def _find_time(columns: list[Column]) -> Column:
    if len(columns) == 1:
        return columns[0]
    named = [column for column in columns if role(column.name) == "time"]
    numeric = [column for column in columns if _is_numeric(column)]
    candidates = [column for column in named if column in numeric] or named
    if len(candidates) > 1:
        candidates = [column for column in candidates if not _is_flag(column)] or candidates
    if not any(column.name for column in columns):
        if len(numeric) == 1:
            return numeric[0]
        raise ValueError(
            f"The file has {len(columns)} columns and no header. Give their positions, as in "
            "--time 1 --event 2, or use --time all if every value is a time, or --decimal comma "
            "if 12,5 is one number."
        )
    candidates = candidates or [
        column
        for column in numeric
        if role(column.name) is None and not _is_row_label(column) and not _is_flag(column)
    ]
    if len(candidates) != 1:
        raise ValueError(
            "It is not evident which column holds the lifetimes: choose among "
            f"{_labels(candidates or columns)} with --time."
        )
    return candidates[0]


def _find_status(columns: list[Column], remarks: Remarks) -> Column | None:
    found = {column: codes(column) for column in columns}
    named = [column for column in columns if role(column.name) == "status"]
    # Words that say "failed" and "censored" outright are a status under any name.
    spelt_out = [
        column
        for column in columns
        if is_in_words(found[column]) and (max(map(len, found[column])) > 1 or not column.name)
    ]
    binary = [column for column in named if len(found[column]) <= 2 or column in spelt_out]
    candidates = list(dict.fromkeys((binary or named) + spelt_out))
    if len(candidates) > 1:
        raise ValueError(
            f"Several columns could be the status: choose among {_labels(candidates)} with "
            "--event. If they count failed and censored units, give each group a row of its "
            "own, with a status and a count."
        )
    if candidates:
        for column in named:
            if column not in candidates:
                remarks.warnings.append(
                    f"Column {column.label} is not used; if it is the status, say so with --event."
                )
        return candidates[0]
    for column in columns:
        if role(column.name) == "count" or (_is_row_label(column) and len(found[column]) > 2):
            continue
        if _is_flag(column) or (found[column] & (FAILURE_WORDS | CENSORED_WORDS)) - {"c", "d"}:
            raise ValueError(
                f"Column {column.label} looks like a status: it holds "
                f"{listed([quoted(value) for value in sorted(found[column])])}. Use it with "
                f"--event {column.label}, or say that every unit failed with --event none."
            )
        if len(found[column]) <= 3 and len(found[column]) < len(column.cells):
            remarks.warnings.append(
                f"Column {column.label} is not used. If it tells failed from censored units, "
                f"add --event {column.label} and --failed VALUE; if not, --event none."
            )
    return None


def _find_count(columns: list[Column], time: Column, remarks: Remarks) -> Column | None:
    certain = [column for column in columns if " ".join(words(column.name)) in vocabulary.COUNT]
    if len(certain) > 1:
        raise ValueError(f"Choose the count column among {_labels(certain)} with --count.")
    if certain:
        return certain[0]
    times = time.cells[:_CELLS_EXAMINED]
    grouped = len(set(times)) > 0.8 * len(times)
    for column in columns:
        values = _whole_numbers(column)
        if not values or min(values) < 0 or max(values) <= 1 or _is_row_label(column):
            continue
        remedy = f"add --count {column.label} if so, or --count none if each row is one unit."
        if role(column.name) == "count" and (min(values) <= 10 or len(column.name) == 1):
            raise ValueError(f"Column {column.label} may be the number of units in a row: {remedy}")
        mostly_ones = min(values) == 1 and max(values) > 2 and 3 * values.count(1) >= len(values)
        if role(column.name) == "count" or not column.name or (grouped and mostly_ones):
            remarks.warnings.append(
                f"Column {column.label} is not used, but may be the number of units in a row: "
                + remedy
            )
    return None
