"""Make sure that the code which runs is the code in the project's folder."""

import py_compile
from importlib.util import cache_from_source
from pathlib import Path

from wexp._sources import PACKAGE

# The flags that follow the magic number in a .pyc file (PEP 552).
_CHECKED_HASH = (0b11).to_bytes(4, "little")


def use_code_of(project: Path) -> None:
    """Call this before importing the rest of the package."""
    own = project / "src" / PACKAGE.name
    if not own.is_dir():
        return
    if not own.samefile(PACKAGE):
        raise SystemExit(
            f"This Python imports wexp from {PACKAGE}, so it would ignore the code in {own}.\n"
            "Run `make`, or install this folder with `pip install --no-deps --editable .`"
        )
    for source in PACKAGE.rglob("*.py"):
        _check_bytecode_by_content(source)


def _check_bytecode_by_content(source: Path) -> None:
    """By default Python misses an edit that keeps a file's size and time stamp."""
    bytecode = Path(cache_from_source(str(source)))
    try:
        if not bytecode.exists() or bytecode.read_bytes()[4:8] != _CHECKED_HASH:
            mode = py_compile.PycInvalidationMode.CHECKED_HASH
            py_compile.compile(str(source), quiet=2, invalidation_mode=mode)
    except OSError:
        # A folder that cannot be written gets no edits either.
        pass
