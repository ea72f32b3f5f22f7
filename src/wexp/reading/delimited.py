"""Split text into cells, finding out what separates them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from wexp.reading.numerals import is_number
from wexp.reading.options import NO_COLUMN, Options, Remarks, listed
from wexp.reading.table import ONE_COLUMN, WHITE_SPACE, Grid

SEPARATORS = {
    "\t": "tab-separated",
    ";": "semicolon-separated",
    "|": "bar-separated",
    ",": "comma-separated",
    ONE_COLUMN: "one value a line",
    WHITE_SPACE: "separated by white space",
}
_LINES_EXAMINED = 200
# "#N/A" and "#12" are values, so a comment needs a space after its mark.
_COMMENT = re.compile(r"^(?:#+ (?![,;|])(.*)|#|```.*|\"?sep=.\"?)$", re.MULTILINE)
# A quoted text, or a word with the "(hours)" or the "+" that follows it.
_WORD = re.compile(r'"([^"]*)"|([^ \t\n]+(?: [(\[][^)\]]*[)\]]| \+(?![^ \t\n]))?)')


def split_text(text: str, options: Options, remarks: Remarks) -> Grid:
    comments = [match[1] for match in _COMMENT.finditer(text) if match[1]]
    if comments:
        remarks.notes.append(f"Skipped {len(comments):,} comment line(s) that start with #.")
    text = _COMMENT.sub("", text)
    examined = list(islice(filter(str.strip, io.StringIO(text)), _LINES_EXAMINED))
    separator = _separator([line[:10_000] for line in examined], options)
    grid = Grid(separator=separator)
    spanning = []
    for row, cells in _rows(io.StringIO(text), separator):
        if separator not in (ONE_COLUMN, WHITE_SPACE) and "\n" in "".join(cells):
            spanning.append(str(row))
        grid.add(row, [cell.strip() for cell in cells])
    if spanning:
        remarks.warnings.append(
            f"A quoted cell runs over several lines in row {listed(spanning)}. If a quotation "
            "mark is stray, it hides the rows after it: check the number of units."
        )
    if comments:
        grid.commented_header = _split_line(comments[-1], separator)
    return grid


def _rows(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == ONE_COLUMN:
        for row, line in enumerate(lines, 1):
            yield row, [line.strip().strip('"')]
    elif separator == WHITE_SPACE:
        for row, line in enumerate(lines, 1):
            yield row, [in_quotes or word for in_quotes, word in _WORD.findall(line)]
    else:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        row = 1
        try:
            for cells in reader:
                if reader.line_num > row and cells[-1].endswith("\n") and cells[-1].count("\n") > 1:
                    raise csv.Error
                yield row, cells
                row = reader.line_num + 1
        except csv.Error:
            raise ValueError(
                f"Row {row}: a quotation mark is never closed. Close or remove it."
            ) from None


def _split_line(line: str, separator: str) -> list[str]:
    return [cell.strip() for _, cells in _rows([line.rstrip("\n")], separator) for cell in cells]


def _separator(lines: list[str], options: Options) -> str:
    """The separator that best yields numbers under a header; ties go to the first listed."""
    candidates = list(SEPARATORS)
    if options.decimal == ",":
        candidates.remove(",")
        candidates.append(",")
    evidence = {separator: _evidence(lines, separator) for separator in candidates}
    most = max(numeric for _, numeric, _ in evidence.values())
    if most == 0:
        return next((s for s in "\t;|," if lines and s in lines[0]), ONE_COLUMN)
    plausible = [separator for separator in candidates if evidence[separator][1] > most / 2]
    if len(plausible) > 1 and {options.event, options.count} - {None, NO_COLUMN}:
        plausible = [separator for separator in plausible if separator != ONE_COLUMN]
    return max(plausible, key=evidence.__getitem__)


def _evidence(lines: list[str], separator: str) -> tuple[bool, int, int]:
    """Whether a line of words fits as a header, and how many lines hold some and only numbers."""
    widths: Counter[int] = Counter()
    header_widths, wholly_numeric = set(), 0
    for line in lines:
        cells = _split_line(line, separator)
        numeric = [is_number(cell) for cell in cells if cell]
        if not any(numeric):
            # A line such as "time,status" is no header for a single column.
            if separator != ONE_COLUMN or not re.search(r"\S[,;\t]\S", line):
                header_widths.add(len(cells))
        elif len(cells) > 1 or separator == ONE_COLUMN:
            widths[len(cells)] += 1
            wholly_numeric += all(numeric)
    has_header = bool(widths) and widths.most_common(1)[0][0] in header_widths
    return has_header, widths.total(), wholly_numeric
