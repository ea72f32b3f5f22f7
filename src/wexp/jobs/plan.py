"""The Snakefile's side of a job: its inputs, its log, its command, and when it must run again.

Snakemake compares time stamps. Every job therefore has one extra input, a file written at the
start of each run. It is marked ancient while the job's receipt holds, and otherwise is newer than
the job's outputs, which makes Snakemake run the job and all that reads it.
"""

import json
import os
import shlex
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError
from snakemake.io import ancient

from wexp.jobs import receipts

_PYTHON = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
# -P keeps a stray file in the working folder from shadowing a library.
RUN = _PYTHON + " -P -m wexp.jobs.run {params.job:q} > {log:q} 2>&1"


@dataclass(frozen=True)
class Source:
    """A file of the project itself. Its content matters and its time stamp does not."""

    path: Path


class Plan:
    """The jobs of one run into the folder `results`."""

    def __init__(self, results: str, *, is_main_process: bool) -> None:
        self.results = Path(results)
        self.work = self.results / ".work"
        self.started = self.work / "started"
        self.is_main_process = is_main_process
        self.freshness: dict[str, bool] = {}
        self.covers_everything = False
        if is_main_process:
            self._claim()

    def job(
        self,
        name: str,
        entry: str,
        *,
        inputs: Mapping[str, Any] | None = None,
        settings: Mapping[str, Any] | Callable[[Any], Mapping[str, Any]] | None = None,
        **functions: str,
    ) -> "Job":
        """A job that calls `entry`, "module:function", with keyword arguments.

        They are its inputs, its rule's outputs, its settings and any further `functions`.
        `name`, inputs and functions may hold wildcards, and `settings` may be a function of them.
        """
        return Job(self, name, {"entry": entry, **functions}, inputs or {}, settings or {})

    def everything(self, targets: list[str]) -> Callable[[Any], list[str]]:
        """The inputs of the default rule. A run that reaches it knows every job there is."""

        def inputs(wildcards: Any) -> list[str]:
            self.covers_everything = True
            return targets

        return inputs

    def tidy(self) -> None:
        """Remove what killed jobs left, and the unedited outputs of jobs that no longer exist."""
        shutil.rmtree(self.work / "staging", ignore_errors=True)
        if not self.covers_everything:
            return
        found = {path: receipts.load(path) for path in (self.work / "receipts").rglob("*.json")}
        in_use = {
            output
            for path, receipt in found.items()
            if self.freshness.get(str(path))
            for output in receipt["outputs"]
        }
        for path, receipt in found.items():
            outputs = receipt.get("outputs", {})
            if str(path) in self.freshness or not all(map(self._owns, outputs)):
                continue
            for output, digest in outputs.items():
                if output not in in_use and receipts.sha256(output) == digest:
                    Path(output).unlink()
                    if not any(Path(output).parent.iterdir()):
                        Path(output).parent.rmdir()
            path.unlink()

    def _owns(self, output: str) -> bool:
        return Path(output).is_relative_to(self.results)

    def _claim(self) -> None:
        self.work.mkdir(parents=True, exist_ok=True)
        # The system drops this lock when its process dies, so it never needs clearing by hand.
        self._lock = FileLock(self.work / "lock", timeout=0, is_singleton=True)
        try:
            self._lock.acquire()
        except Timeout:
            raise WorkflowError(
                f"Another run is writing to {self.results}. Wait for it to end, or stop it."
            ) from None
        # A result dated in the future would look newer than any reason to redo it.
        now = time.time()
        for path in self.results.rglob("*"):
            if path.is_file() and path.stat().st_mtime > now:
                os.utime(path, (now - 1, now - 1))
        self.started.write_text(f"{time.time_ns()}\n")


@dataclass(frozen=True)
class Job:
    """What a rule needs: `unpack(job.inputs)`, `job.log`, and `job.spec` as the param `job`."""

    plan: Plan
    name: str
    functions: Mapping[str, str]
    files: Mapping[str, Any]
    settings: Any

    @property
    def log(self) -> str:
        return f"{self.plan.results}/logs/{self.name}.log"

    def inputs(self, wildcards: Any) -> dict[str, Any]:
        spec, plan = self._spec(wildcards), self.plan
        if spec["receipt"] not in plan.freshness:
            plan.freshness[spec["receipt"]] = plan.is_main_process and receipts.holds(spec)
        started = str(plan.started)
        trigger = ancient(started) if plan.freshness[spec["receipt"]] else started
        return {**self._files(wildcards, ancient), "started": trigger}

    def spec(self, wildcards: Any, output: Any) -> str:
        return json.dumps({**self._spec(wildcards), "outputs": dict(output.items())})

    def _spec(self, wildcards: Any) -> dict[str, Any]:
        return {
            "functions": {key: text.format(**wildcards) for key, text in self.functions.items()},
            "inputs": self._files(wildcards, str),
            "settings": self.settings(wildcards) if callable(self.settings) else self.settings,
            "receipt": f"{self.plan.work}/receipts/{self.name.format(**wildcards)}.json",
            "staging": f"{self.plan.work}/staging",
        }

    def _files(self, wildcards: Any, mark_source: Callable[[str], Any]) -> dict[str, Any]:
        def resolve(item: Any) -> Any:
            if isinstance(item, Source):
                return mark_source(str(item.path))
            if isinstance(item, str):
                return str(item).format(**wildcards)
            return [resolve(part) for part in item]

        return {name: resolve(item) for name, item in self.files.items()}
