"""Which files of the project go into an archive. The choice is the same with and without git."""

import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from wexp.workflow.receipts import sha256

_FILES = (
    ".gitignore",
    "CITATION.cff",
    "CONTRIBUTING.md",
    "LICENSE",
    "Makefile",
    "README.md",
    "Snakefile",
    "codecheck.yml",
    "environment.yml",
    "pyproject.toml",
    "uv.lock",
)
_FOLDERS = (
    ".ci",
    ".github",
    "benchmarks",
    "config",
    "data",
    "docs",
    "examples",
    "notebooks",
    "profiles",
    "src",
    "tests",
    "workflow",
)
_LITTER = ("__pycache__", ".pyc", ".egg-info", ".orig", ".rej", ".bak", ".swp", "~", "#")


def source_digests(project: Path, outputs: Sequence[str]) -> dict[str, str | None]:
    """By path from `project`, less hidden files, litter and the folders of `outputs`."""
    left_out = {(project / folder).resolve() for folder in outputs}

    def below(folder: Path) -> Iterator[Path]:
        for path in folder.iterdir() if folder.is_dir() else ():
            if path.name.startswith(".") or path.name.endswith(_LITTER):
                continue
            if path.is_symlink():
                raise ValueError(f"{path} is a link, which an archive cannot hold. Use a copy.")
            if path.resolve() not in left_out:
                yield from below(path) if path.is_dir() else [path]

    found = [path for folder in _FOLDERS for path in below(project / folder)]
    names = sorted([*_FILES, *(path.relative_to(project).as_posix() for path in found)])
    return {name: sha256(project / name) for name in names}


def dataset_place(project: Path, outputs: Sequence[str], dataset: str, file: Path) -> str:
    """The name of a data set's file in the archive: its own, if it lies among the sources."""
    path, top = file.parent.resolve() / file.name, project.resolve()
    if path.is_relative_to(top) and not any(path.is_relative_to(top / x) for x in outputs):
        return path.relative_to(top).as_posix()
    return f"data/datasets/{dataset}/{file.name}"


def git_state(project: Path) -> list[str]:
    """The commit with its date, the changes since, and the tracked files; empty without git."""
    # A copy that merely lies inside some other repository is not that repository's commit.
    if not (project / ".git").exists():
        return []
    git = ["git", "--no-optional-locks", "-C", str(project)]
    questions = (
        ["show", "--no-patch", "--no-show-signature", "--format=%H %cs"],
        ["status", "--porcelain", "--untracked-files=no"],
        ["ls-files", "-z"],
    )
    try:
        runs = [subprocess.run([*git, *q], capture_output=True, check=True) for q in questions]
    except (OSError, subprocess.CalledProcessError):
        return []
    return [run.stdout.decode(errors="replace") for run in runs]
