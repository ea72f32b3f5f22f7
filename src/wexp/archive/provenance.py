"""Where an archive came from. Nothing here depends on the time or place of writing it."""

import json
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from wexp.archive import environment, layout
from wexp.archive.contents import git_state


def describe(project: Path, config: Mapping[str, Any], sources: Mapping[str, str]) -> Any:
    """The content of provenance.json, given the digest of each source file."""
    package = tomllib.loads((project / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    origin = _from_git(project, sources) or _from_archive(project, sources) or _unknown(project)
    record = {
        "format": layout.FORMAT,
        "wexp": package["version"],
        "source": origin,
        "seed": config["seed"],
        "configuration": config,
        "packages": environment.packages(),
        "platform": environment.computer(),
    }
    return json.loads(json.dumps(record))


def citation(project: Path) -> dict[str, Any]:
    return dict(yaml.safe_load((project / "CITATION.cff").read_bytes()))


def _from_git(project: Path, sources: Mapping[str, str]) -> dict[str, Any] | None:
    if not (state := git_state(project)):
        return None
    (commit, date), changes, tracked = state[0].split(), state[1], {*state[2].split("\0")}
    return {"commit": commit, "clean": not changes and sources.keys() <= tracked, "date": date}


def _from_archive(project: Path, sources: Mapping[str, str]) -> dict[str, Any] | None:
    """An unpacked archive keeps its commit, and is clean until a source file changes."""
    try:
        record = layout.parse_provenance((project / layout.PROVENANCE).read_bytes())
        manifest = layout.parse_manifest((project / layout.MANIFEST).read_bytes())
    except (OSError, ValueError):
        return None
    if record is None or not record["source"].get("commit"):
        return None
    archived = {
        name: digest
        for name, digest in manifest.items()
        if not layout.is_result(name, record)
        and name.partition("/")[0] not in (layout.PROVENANCE, layout.CRATE, layout.WHEELS)
    }
    return {**record["source"], "clean": record["source"].get("clean") and archived == sources}


def _unknown(project: Path) -> dict[str, Any]:
    return {"commit": None, "clean": None, "date": str(citation(project)["date-released"])}
