"""Get the bytes of a file or of standard input, and decode text."""

import re
import sys
from codecs import BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from contextlib import nullcontext, suppress
from pathlib import Path

from wexp.reading.flags import Remarks

MOST_BYTES = 100_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 20_000_000

_ROWS_ABOVE_DATA = 100
_SMALLER = "Keep only the time and status columns, or group equal times with a count column."
# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {"utf-32": (BOM_UTF32_LE, BOM_UTF32_BE), "utf-16": (BOM_UTF16_LE, BOM_UTF16_BE)}
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1257), 932, 949, 950)] + ["gbk"]
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF",
    b"PAR1": "a Parquet file",
    b'{"': "JSON",
    b'[{"': "JSON",
}


def too_large(what: str) -> ValueError:
    return ValueError(f"The input is beyond the limit of {what}. {_SMALLER}")


def read_bytes(name: str) -> bytes:
    """The content of the file `name`, or of standard input if that is "-"."""
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"Cannot read {name!r}: {error.strerror}. Check the path.") from None
    if len(content) > MOST_BYTES:
        raise too_large(f"{MOST_BYTES / 1e6:g} MB")
    return content


def decode(content: bytes, remarks: Remarks) -> str:
    """Text with "\\n" line ends, and without marks and padding that carry no meaning."""
    for signature, description in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise ValueError(f"The file is {description}: save it as plain CSV or xlsx.")
    text = _decoded(content, remarks)
    for old, new in (("\r\n", "\n"), ("\r", "\n"), ("\ufeff", ""), ("\0", ""), ("\x1a", "")):
        text = text.replace(old, new)
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:1000])) > 3:
        raise ValueError("The file is not text or an xlsx workbook: save it as CSV or xlsx.")
    if text.count("\n") > MOST_ROWS + _ROWS_ABOVE_DATA:
        raise too_large(f"{MOST_ROWS:,} rows")
    return text


def _decoded(content: bytes, remarks: Remarks) -> str:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return content.decode(encoding, errors="replace")
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        high_bytes = content[offset:2000:2]
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return content.decode(encoding, errors="replace")
    with suppress(UnicodeDecodeError):
        return content.decode()
    # Digits are the same in every code page, so a wrong guess can only garble words.
    # Detection is unreliable on the odd accent, which is most often Western European.
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{3}", content):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        if guess := from_bytes(content, cp_isolation=_CODE_PAGES).best():
            encoding = guess.encoding
    remarks.notes.append(f"The text is not UTF-8; it was read as {encoding}.")
    return content.decode(encoding, errors="replace")
