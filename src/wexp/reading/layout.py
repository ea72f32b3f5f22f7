"""Tell the title, the header and the data of a grid apart."""

import re
from collections import Counter
from itertools import pairwise

from wexp.reading.numerals import is_number
from wexp.reading.options import EVERY_CELL, Options, Remarks, listed, quoted
from wexp.reading.table import WHITE_SPACE, Column, Grid
from wexp.reading.vocabulary import TIME_UNITS, is_missing, role, words

_ROWS_EXAMINED = 200
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|(sum|mean|average|median):?", re.IGNORECASE)


def find_columns(grid: Grid, options: Options, remarks: Remarks) -> list[Column]:
    """The columns that hold anything, named by the header if there is one."""
    if not grid.cells:
        raise ValueError("The file is empty: give at least one time.")
    top = grid.cells[:_ROWS_EXAMINED]
    header = _named_header(top, options)
    if header is None:
        start = _first_data_row(top)
        header = start - 1 if start and _fits_as_header(grid, start) else None
    if header is not None:
        start = header + 1
    names = [] if header is None else grid.cells[header]
    _skip_title(grid, start if header is None else header, remarks)
    if names and start < len(top) and _is_units_row(top[start]):
        remarks.notes.append(f"Skipped row {grid.rows[start]}, which holds units or a rule.")
        start += 1
    body, rows = grid.cells[start:], grid.rows[start:]
    if not body:
        raise ValueError(f"The file has no rows of data below row {grid.rows[-1]}: add the times.")
    _refuse_summaries(body, rows)

    width = max(map(len, body))
    if not names and len(grid.commented_header) == width and _score(grid.commented_header, options):
        names = grid.commented_header
    if options.time == EVERY_CELL or (not names and not options.time and _is_list(body, grid)):
        remarks.notes.append("Every value in the file is taken as a time.")
        origins = [row for row, cells in zip(rows, body, strict=True) for cell in cells if cell]
        return [Column("", 0, [cell for cells in body for cell in cells if cell], origins)]
    if names and len(names) == width - 1 and _has_row_labels(body, grid):
        names = ["", *names]
    _check_widths(body, rows, len(names), grid.separator)
    columns = [
        Column(
            names[index] if index < len(names) else "",
            index + 1,
            [cells[index] if index < len(cells) else "" for cells in body],
            rows,
        )
        for index in range(max(width, len(names)))
    ]
    return [column for column in columns if column.name or any(column.cells)]


def _has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def _score(cells: list[str], options: Options) -> int:
    """How many roles the cells name, if the time is among them."""
    roles = {role(cell) for cell in cells} - {None}
    if options.time and options.time.casefold() in map(str.casefold, cells):
        roles.add("time")
    return len(roles) if "time" in roles else 0


def _named_header(top: list[list[str]], options: Options) -> int | None:
    """The row above the data that names a time column and most other roles."""
    widths = Counter(len(cells) for cells in top if _has_number(cells))
    width = widths.most_common(1)[0][0] if widths else 1
    best, best_rank = None, (False, 0)
    for index, cells in enumerate(top):
        if _has_number(cells):
            if is_number(cells[0]) or (
                best_rank[0] and len(cells) >= width and cells[0][-1:] != ":"
            ):
                break
        elif score := _score(cells, options):
            rank = (len(cells) >= width, score)
            repeats_units = best is not None and rank == best_rank and _is_units_row(cells)
            if rank >= best_rank and not (repeats_units and width > 1):
                best, best_rank = index, rank
    if best is None or (len(top[best]) > 1 and best_rank[1] > 1 and len(top[best]) <= width):
        return best
    # A title such as "Failure times" may stand above a header of unfamiliar names, or none.
    start = _first_data_row(top)
    if start > best + 1 and not _is_units_row(top[start - 1]) and _could_be_names(top[start - 1]):
        return None
    return best if best_rank[0] and (best < start - 1 or len(top[best]) <= width + 1) else None


def _first_data_row(top: list[list[str]]) -> int:
    shapes = [tuple(map(is_number, cells)) for cells in top]
    numeric = Counter(shape for shape in shapes if any(shape))
    if not numeric:
        return 1
    usual = numeric.most_common(1)[0][0]
    for index, shape in enumerate(shapes):
        if shape[0] or any(here and there for here, there in zip(shape, usual, strict=False)):
            return index
    raise AssertionError("the usual shape is that of some row")


def _could_be_names(cells: list[str]) -> bool:
    return not any(is_number(cell) or _is_spoilt_value(cell) for cell in cells if cell)


def _is_spoilt_value(cell: str) -> bool:
    """Whether a cell is more like "n/a", "12h" or "about 12" than like a name or a title."""
    return not is_number(cell) and (
        is_missing(cell) or bool(re.fullmatch(r"\W*\d\S*( \S+)?|[^\W\d]+\.? \d[\d.,]*\W?", cell))
    )


def _fits_as_header(grid: Grid, start: int) -> bool:
    cells, below = grid.cells[start - 1], grid.cells[start : start + _ROWS_EXAMINED]
    width = min(map(len, below), default=0)
    if grid.separator == WHITE_SPACE and len(cells) > max(map(len, below), default=0):
        return False
    wide_enough = len(cells) >= width or (len(cells) == width - 1 and _has_row_labels(below, grid))
    return wide_enough and _could_be_names(cells)


def _skip_title(grid: Grid, end: int, remarks: Remarks) -> None:
    """Record the rows above the table, refusing any that may be a mistyped first row of data."""
    if end and _has_number(grid.cells[end]):
        for row, cells in zip(grid.rows[:end], grid.cells, strict=False):
            if spoilt := [cell for cell in cells[:1] if _is_spoilt_value(cell)]:
                raise ValueError(
                    f"Row {row}: {quoted(spoilt[0])} is neither a time nor a column name. "
                    'Correct it, or start the line with "# " if it is a title.'
                )
    if end:
        skipped = [quoted(" ".join(filter(None, cells))) for cells in grid.cells[:end]]
        remarks.notes.append(f"Skipped above the table: {listed(skipped, 3)}.")


def _is_units_row(cells: list[str]) -> bool:
    unit = r"[(\[].*[)\]]|:?[-=]{3,}:?|s|ms|min|units?"
    if len(cells) > 1 and set(cells) <= {"", "-"}:
        return True
    return not _has_number(cells) and any(
        re.fullmatch(unit, cell) or (words(cell) and set(words(cell)) <= TIME_UNITS | {"in"})
        for cell in cells
    )


def _refuse_summaries(body: list[list[str]], rows: list[int]) -> None:
    for row, cells in zip(rows[-5:], body[-5:], strict=True):
        label = next(filter(None, cells))
        if _SUMMARY.fullmatch(label):
            raise ValueError(
                f"Row {row}: {quoted(label)} is a summary, not a unit. Remove the row."
            )


def _is_list(body: list[list[str]], grid: Grid) -> bool:
    """Whether rows without a header are one list of times: one line, or sorted and wrapped."""
    if len(body[0]) < 3 or not all(is_number(cell) for cells in body[:50] for cell in cells):
        return False
    if len(body) == 1:
        return True
    try:
        values = [float(cell.rstrip("+")) for cells in body for cell in cells]
    except ValueError:
        return False
    return all(earlier <= later for earlier, later in pairwise(values))


def _has_row_labels(body: list[list[str]], grid: Grid) -> bool:
    """Whether the rows start with labels that the header omits, as R's write.table does."""
    labels = [cells[0] for cells in body]
    if grid.separator not in (WHITE_SPACE, "\t") or len(set(map(len, body))) > 1:
        return False
    counted = labels == [str(number + 1) for number in range(len(body))]
    return counted or (len(set(labels)) == len(labels) and not _has_number(labels))


def _check_widths(
    body: list[list[str]], rows: list[int], named: int, separator: str | None
) -> None:
    """Refuse rows whose cells have probably slipped into the wrong columns."""
    if not named or separator is None:
        return
    for row, cells in zip(rows, body, strict=True):
        if len(cells) > named or (len(cells) < named and separator == WHITE_SPACE):
            raise ValueError(
                f"Row {row} has {len(cells)} value(s) but the header names {named}. Give every "
                "column a name and every row a value in each, and put quotation marks around "
                "a value that contains the separator, such as a decimal comma."
            )
