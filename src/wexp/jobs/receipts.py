"""A receipt records, by content, all that went into a job and all that came out.

A result is fresh exactly when its receipt still holds. That depends on no time stamp and on
nothing in `.snakemake/`.
"""

import hashlib
import json
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from wexp._sources import dependencies, module_file

FORMAT = 1
# They feed one another, so a job that uses any of them depends on all.
_NUMERICAL = {"numpy", "scipy", "numba", "llvmlite"}

Spec = Mapping[str, Any]


def ingredients(spec: Spec) -> dict[str, Any]:
    """The code, library versions, settings and input contents that a job would use now."""
    code: dict[str, str] = {}
    libraries: set[str] = set()
    for name, start in _code_files(spec).items():
        digests, imported = dependencies(start)
        code |= {module or name: digest for module, digest in digests.items()}
        libraries |= imported - sys.stdlib_module_names
    if libraries & _NUMERICAL:
        libraries |= _NUMERICAL
    return {
        "format": FORMAT,
        "python": "{}.{}".format(*sys.version_info),
        "functions": spec["functions"],
        "code": dict(sorted(code.items())),
        "libraries": {name: _version(name) for name in sorted(libraries)},
        # As text, because the order of a mapping can decide the order of a result's rows.
        "settings": json.dumps(spec["settings"]),
        "inputs": {
            name: [sha256(p) for p in each(paths)] for name, paths in spec["inputs"].items()
        },
    }


def holds(spec: Spec) -> bool:
    receipt = load(Path(spec["receipt"]))
    return (
        bool(receipt)
        and all(sha256(path) == digest for path, digest in receipt["outputs"].items())
        and receipt["ingredients"] == ingredients(spec)
    )


def load(path: Path) -> dict[str, Any]:
    """A receipt, or nothing if it is missing or damaged."""
    try:
        receipt = json.loads(path.read_bytes())
        return receipt if receipt.keys() >= {"ingredients", "outputs"} else {}
    except (OSError, ValueError, AttributeError):
        return {}


def sha256(path: str | Path) -> str | None:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except FileNotFoundError:
        return None


def each(paths: str | Iterable[str]) -> list[str]:
    return [paths] if isinstance(paths, str) else list(paths)


def _code_files(spec: Spec) -> dict[str, Path]:
    files = {}
    for reference in spec["functions"].values():
        module = reference.partition(":")[0]
        path = module_file(module)
        if path is None:
            raise ValueError(f"The workflow names {reference}, but there is no module {module}.")
        files[module] = path
    if "script" in spec["inputs"]:
        files["script"] = Path(spec["inputs"]["script"])
    return files


@cache
def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        # The search is slow, but only a few libraries are imported under another name.
        providers = _providers().get(library, [])
        return " ".join(metadata.version(name) for name in sorted(providers))


@cache
def _providers() -> Mapping[str, list[str]]:
    return metadata.packages_distributions()
