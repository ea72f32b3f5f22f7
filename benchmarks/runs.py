"""Run commands in a scratch copy of the project, and read what the study's jobs cost."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks.problems import PROJECT

_LEFT_OUT = shutil.ignore_patterns(".*", "__pycache__", "results", "quick", "figures", "dist")
# A user's shell has none of these.
_UNSET = ("PYTHONDONTWRITEBYTECODE", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_FINISHED = re.compile(r"Finished in ([\d.]+) s, ([\d.]+) s of it work, with (\d+) MB\.")


class Job(NamedTuple):
    seconds: float
    work: float
    megabytes: float


@dataclass(frozen=True)
class Copy:
    """A project with its own cache of compiled code."""

    folder: Path
    quick: bool

    @property
    def results(self) -> Path:
        return Path("quick/results" if self.quick else "results")

    def python(self, *arguments: str) -> float:
        """The wall seconds of one command."""
        variables = {name: value for name, value in os.environ.items() if name not in _UNSET}
        variables["PYTHONPATH"] = str(self.folder / "src")
        variables["WEXP_CACHE_DIR"] = str(self.folder / "cache")
        start = time.perf_counter()
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=self.folder, env=variables, capture_output=True)
        if done.returncode:
            sys.exit((done.stdout + done.stderr).decode())
        return time.perf_counter() - start

    def snakemake(self, *targets: str, config: str | None = None) -> float:
        """The wall seconds of a run on 2 cores."""
        files = [*["config/quick.yaml"] * self.quick, *filter(None, [config])]
        flags = ["--configfile", *files] if files else []
        return self.python("-m", "snakemake", *targets, "--cores", "2", *flags)

    def remove(self, *parts: str) -> None:
        for part in parts:
            shutil.rmtree(self.folder / part, ignore_errors=True)

    def remove_results(self) -> None:
        self.remove("results", "quick", "figures", ".snakemake")

    def jobs(self) -> dict[str, list[Job]]:
        """The cost of each job, by stage, from the last line of its log."""
        logs, stages = self.folder / self.results / "logs", defaultdict(list)
        for log in sorted(logs.rglob("*.log")):
            for figures in _FINISHED.findall(log.read_text(errors="replace"))[-1:]:
                stage = log.relative_to(logs).parts[0].removesuffix(".log")
                stages[stage].append(Job(*map(float, figures)))
        return stages


@contextmanager
def scratch_copy(quick: bool) -> Iterator[Copy]:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as scratch:
        copy = Copy(Path(shutil.copytree(PROJECT, Path(scratch, "now"), ignore=_LEFT_OUT)), quick)
        copy.python("-m", "compileall", "-q", "src")
        yield copy


def work(jobs: list[Job]) -> float:
    return sum(job.work for job in jobs)


def peak(*stages: list[Job]) -> float:
    return max(job.megabytes for jobs in stages for job in jobs)
