"""Numba compilation with a cache that cannot serve old code.

Numba's own cache watches only the file of the function itself, so it misses an edit to a callee
elsewhere. Here a module's kernels live in a folder named by the fingerprint of everything the
module imports, and a lock lets one process compile while the others wait and load.
"""

import atexit
import os
import pickle
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from filelock import FileLock
from platformdirs import user_cache_path

from wexp._sources import fingerprint

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Inlining lets Numba drop the reference counting of arrays, a third of a Gibbs sweep.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "forceinline": True}
_first_imports: dict[str, Any] = {}
_reloaded: set[str] = set()


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, in strict IEEE arithmetic so that results repeat."""
    module, spec = function.__module__, function.__globals__.get("__spec__")
    if _first_imports.setdefault(module, spec) is not spec:
        _reloaded.add(module)
    if _reloaded:
        # Memory now holds old and new modules together, which no fingerprint describes.
        return cast(_Function, numba.njit(**_OPTIONS)(function))
    config: Any = numba.config
    users_locators = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}._Locator"
    try:
        dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        config.CACHE_LOCATOR_CLASSES = users_locators
    if config.DISABLE_JIT:
        return function
    compile_or_load = dispatcher.compile

    def compile_in_turn(signature: Any) -> Any:
        # Locks nest in import order, which has no cycles, so they cannot deadlock.
        folder = _folder(function.__code__.co_filename)
        with _lock(folder):
            try:
                return compile_or_load(signature)
            except (pickle.UnpicklingError, EOFError):
                # A power cut or a full disk can leave a cached file cut short.
                for cached in folder.glob("*.nb[ic]"):
                    cached.unlink()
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
    versions = [library.__version__ for library in (numba, llvmlite, np)]
    return _root() / "-".join([Path(source).stem, fingerprint(Path(source))[:20], *versions])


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
