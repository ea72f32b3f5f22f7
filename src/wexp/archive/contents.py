"""Which files of the project go into an archive. The choice is the same with and without git."""

from collections.abc import Iterator, Sequence
from pathlib import Path

_FILES = (
    ".gitignore",
    "CITATION.cff",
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


def source_files(project: Path, outputs: Sequence[str]) -> list[str]:
    """Paths from `project`, less hidden files, litter and the folders of `outputs`."""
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
    return sorted([*_FILES, *(path.relative_to(project).as_posix() for path in found)])
