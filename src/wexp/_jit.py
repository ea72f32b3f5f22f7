"""Numba compilation with a cache that cannot serve old code.

Numba's own cache watches only the file of the function itself, so it misses an edit to a callee
elsewhere. Here a module's kernels live in a folder named by the fingerprint of everything the
module imports, and a lock lets one process compile while the others wait and load.
"""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from filelock import FileLock
from platformdirs import user_cache_path

from wexp._sources import fingerprint

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, in strict IEEE arithmetic so that results repeat."""
    users_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}._Locator"
    try:
        dispatcher = numba.njit(cache=True, error_model="numpy")(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = users_locators
    if numba.config.DISABLE_JIT:
        return function
    compile_or_load = dispatcher.compile

    def compile_in_turn(signature: Any) -> Any:
        # Locks nest in import order, which has no cycles, so they cannot deadlock.
        with _lock(_folder(function.__code__.co_filename)):
            return compile_or_load(signature)

    dispatcher.compile = compile_in_turn
    return cast(_Function, dispatcher)


@cache
def _root() -> Path:
    root = Path(os.environ.get("WEXP_CACHE_DIR") or user_cache_path("wexp")).absolute()
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        # A read-only home costs a compilation, not a failure.
        root = Path(tempfile.mkdtemp(prefix="wexp-"))
        atexit.register(shutil.rmtree, root, ignore_errors=True)
    return root


@cache
def _folder(source: str) -> Path:
    key = f"{fingerprint(Path(source))[:20]}-numba{numba.__version__}-numpy{np.__version__}"
    return _root() / f"{Path(source).stem}-{key}"


@cache
def _lock(folder: Path) -> FileLock:
    return FileLock(folder / "lock")


class _Locator:
    """The interface Numba asks of a cache locator."""

    def __init__(self, source: str) -> None:
        self._py_file = source

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_Locator":
        return cls(source)

    def get_cache_path(self) -> str:
        return str(_folder(self._py_file))

    def ensure_cache_path(self) -> None:
        _folder(self._py_file).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return _folder(self._py_file).name

    def get_disambiguator(self) -> str:
        return "0"
