"""Run the study in a scratch copy of the project, and read what its jobs cost."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.problems import PROJECT

_PARTS = ("src", "workflow", "notebooks", "config", "profiles", "data")


@contextmanager
def scratch_copy() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        for part in _PARTS:
            shutil.copytree(PROJECT / part, Path(scratch, part))
        shutil.copy(PROJECT / "Snakefile", scratch)
        yield Path(scratch)


def snakemake(project: Path, *arguments: str) -> float:
    """The wall seconds of a run on 2 cores. The copy has its own cache of compiled code."""
    variables = {"PYTHONPATH": str(project / "src"), "WEXP_CACHE_DIR": str(project / "cache")}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2", *arguments],
        cwd=project,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start


def costs(project: Path) -> dict[str, list[dict[str, float]]]:
    """The seconds and megabytes of each job, by stage, from its receipt."""
    root, stages = project / "results/.work/receipts", defaultdict(list)
    for path in sorted(root.rglob("*.json")):
        receipt = json.loads(path.read_bytes())
        stage = path.relative_to(root).parts[0].removesuffix(".json")
        stages[stage].append(receipt["seconds"] | {"megabytes": receipt["megabytes"]})
    return stages


def total(jobs: list[dict[str, float]], key: str) -> float:
    return sum(job[key] for job in jobs)


def peak(jobs: list[dict[str, float]]) -> float:
    return max(job["megabytes"] for job in jobs)
