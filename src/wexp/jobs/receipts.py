"""A receipt records, by content, all that went into a job and all that came out.

A result is fresh exactly when its receipt still holds. That depends on no time stamp and on
nothing in `.snakemake/`.
"""

import hashlib
import json
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from wexp._sources import dependencies, module_file
from wexp.jobs.libraries import versions

FORMAT = 2

# A job's functions, settings, inputs and outputs, and where its receipt goes.
Spec = Mapping[str, Any]


def ingredients(spec: Spec) -> dict[str, Any]:
    """The code, library versions, settings and input contents that a job would use now."""
    code: dict[str, str] = {}
    libraries: set[str] = set()
    for name, start in _code_files(spec).items():
        digests, imported = dependencies(start)
        code |= {module or name: digest for module, digest in digests.items()}
        libraries |= imported
    return {
        "code": dict(sorted(code.items())),
        "versions": {"Python": "{}.{}".format(*sys.version_info), **versions(libraries)},
        # As text, because the order of a mapping can decide the order of a result's rows.
        "settings": {name: json.dumps(value) for name, value in spec["settings"].items()},
        "inputs": {
            name: [sha256(p) for p in each(paths)] for name, paths in spec["inputs"].items()
        },
        "rule": {"functions": spec["functions"], "outputs": spec["outputs"]},
    }


def why_stale(spec: Spec, receipt: Mapping[str, Any]) -> str | None:
    """In a few words, why the job must run; None if its receipt holds."""
    if not receipt:
        return "new"
    for kind, now in ingredients(spec).items():
        then = receipt["ingredients"].get(kind, {})
        if changed := [name for name in now | then if now.get(name) != then.get(name)]:
            others = f" and {len(changed) - 2} more" if len(changed) > 2 else ""
            return f"{kind} changed: {', '.join(changed[:2])}{others}"
    for path, digest in receipt["outputs"].items():
        if (found := sha256(path)) != digest:
            return f"{path} {'was edited' if found else 'is missing'}"
    return None


def load(path: str | Path) -> dict[str, Any]:
    """A receipt, or nothing if it is missing, damaged or of another format."""
    try:
        receipt = json.loads(Path(path).read_bytes())
        is_whole = receipt.keys() >= {"spec", "ingredients", "outputs", "finished"}
        return receipt if is_whole and receipt.get("format") == FORMAT else {}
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


def files(named: Mapping[str, Any]) -> list[str]:
    """Every path in a job's inputs or outputs."""
    return [path for paths in named.values() for path in each(paths)]


def _code_files(spec: Spec) -> dict[str, Path]:
    found = {}
    for reference in [*spec["functions"].values(), "wexp.jobs.run:run"]:
        module = reference.partition(":")[0]
        path = module_file(module)
        if path is None:
            raise ValueError(f"The workflow names {reference}, but there is no module {module}.")
        found[module] = path
    if "script" in spec["inputs"]:
        found["script"] = Path(spec["inputs"]["script"])
    return found
