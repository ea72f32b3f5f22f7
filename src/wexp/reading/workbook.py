"""Read the cells of one sheet of an xlsx workbook."""

import io
import warnings
import zipfile
from typing import Any

from wexp.reading.options import Options, Remarks, listed, quoted
from wexp.reading.source import MOST_BYTES, MOST_ROWS, too_large
from wexp.reading.table import Grid

_MOST_UNPACKED = 2 * MOST_BYTES


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def split_workbook(content: bytes, options: Options, remarks: Remarks) -> Grid:
    import openpyxl  # slow to import, and most files are text

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > _MOST_UNPACKED:
            raise too_large(f"{_MOST_UNPACKED / 1e6:g} MB for an unpacked workbook")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheet = _choose_sheet(book.worksheets, options.sheet)
            grid = Grid()
            for row, values in enumerate(sheet.iter_rows(values_only=True), 1):
                if row > MOST_ROWS:
                    raise too_large(f"{MOST_ROWS:,} rows")
                grid.add(row, [_as_text(value, options.decimal or ".") for value in values])
    except ValueError:
        raise
    except Exception as error:  # openpyxl lets the errors of its zip and XML parsers through
        raise ValueError(
            f"The file is not an xlsx workbook, or is damaged ({error}): save it as xlsx or CSV."
        ) from None
    remarks.notes.append(f"Read the sheet {quoted(sheet.title)}.")
    return grid


def _choose_sheet(sheets: list[Any], wanted: str | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs record too small a range, which would lose rows
    if wanted is None:
        found = [sheet for sheet in sheets if _has_values(sheet)] or sheets[:1]
        problem = "The workbook has several sheets with data"
    else:
        found = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
        problem = f"The workbook has no sheet {quoted(wanted)}"
    if len(found) != 1:
        titles = listed([quoted(sheet.title) for sheet in found or sheets])
        raise ValueError(f"{problem}: choose among {titles} with --sheet.")
    return found[0]


def _has_values(sheet: Any) -> bool:
    return any(value is not None for row in sheet.iter_rows(values_only=True) for value in row)


def _as_text(value: Any, decimal: str) -> str:
    if isinstance(value, float):
        return repr(value).replace(".", decimal)
    return "" if value is None else str(value).strip()
