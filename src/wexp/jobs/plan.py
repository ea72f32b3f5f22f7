"""The Snakefile's side of a job: its inputs, its log, its command, and when it must run again.

Snakemake compares time stamps. Every job therefore has one extra input, a file written at the
start of each run. It is marked ancient while the job's receipt holds, and otherwise is newer than
the job's outputs, which makes Snakemake run the job and all that reads it.
"""

import json
import os
import shlex
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.io import ancient
from snakemake.logging import logger

from wexp.jobs import receipts
from wexp.jobs.claim import Claim
from wexp.jobs.leftovers import remove_leftovers
from wexp.jobs.progress import Progress

_PYTHON = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
# -P keeps a stray file in the working folder from shadowing a library. A job with many chunks to
# read would be too long for an argument.
RUN = f"exec {_PYTHON}" + " -P -m wexp.jobs.run <<< {params.job:q} > {log:q} 2>&1"


@dataclass(frozen=True)
class Source:
    """A file of the project itself. Its content matters and its time stamp does not."""

    path: Path


class Plan:
    """The jobs of one run of `workflow` into the folders `results` and `figures`."""

    def __init__(self, workflow: Any, results: str, figures: str) -> None:
        self.workflow = workflow
        self.results, self.figures = Path(results), Path(figures)
        self.claim = Claim(self.results, is_main_process=workflow.is_main_process)
        self.work = self.claim.work
        self.receipts = self.work / "receipts"
        # By receipt and by log, for the jobs that Snakemake has considered so far.
        self.specs: dict[str, receipts.Spec] = {}
        self._reasons: dict[str, str | None] = {}
        self._covers_everything = False
        if workflow.is_main_process:
            Progress(workflow, self._reasons, on_nothing_to_do=self.tidy).attach(logger)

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
            self._covers_everything = True
            return targets

        return inputs

    def tidy(self) -> None:
        """Remove the unedited outputs of jobs that no longer exist."""
        if self.workflow.dryrun or not self.workflow.is_main_process:
            return
        roots, all_jobs = [self.results, self.figures], self._covers_everything
        for path in remove_leftovers(self.receipts, self.specs, roots, all_jobs=all_jobs):
            logger.warning(f"The study no longer makes {path}. It was edited, so it is kept.")

    def trigger(self, spec: receipts.Spec, log: str) -> str:
        """The input that tells Snakemake whether the job is stale."""
        if self.workflow.is_main_process and log not in self._reasons:
            receipt = receipts.load(spec["receipt"])
            self.specs[spec["receipt"]] = spec
            self._reasons[log] = receipts.why_stale(spec, receipt)
            self._restore_time_stamps(spec, receipt)
        started = str(self.claim.started)
        return started if self._reasons.get(log) else ancient(started)

    def _restore_time_stamps(self, spec: receipts.Spec, receipt: Mapping[str, Any]) -> None:
        """After a copy, a `touch` or a wrong clock, Snakemake would misjudge which is newer."""
        before_this_run = self.claim.started.stat().st_mtime - 0.01
        moment = min(receipt.get("finished", before_this_run), before_this_run)
        for path in receipts.files(spec["outputs"]):
            with suppress(FileNotFoundError):
                os.utime(path, (moment, moment))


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
        # Snakemake is told of no source, since it fails a job whose input is dated in the future.
        made = {name: _made(item, wildcards) for name, item in self.files.items()}
        started = self.plan.trigger(self._spec(wildcards), self.log.format(**wildcards))
        return {**{name: paths for name, paths in made.items() if paths}, "started": started}

    def spec(self, wildcards: Any) -> str:
        return json.dumps(self._spec(wildcards))

    @cached_property
    def _rule(self) -> Any:
        rules = self.plan.workflow.rules
        return next(r for r in rules if getattr(r.params.get("job"), "__self__", None) is self)

    def _spec(self, wildcards: Any) -> dict[str, Any]:
        outputs, _ = self._rule.expand_output(dict(wildcards.items()))
        return {
            "functions": {key: text.format(**wildcards) for key, text in self.functions.items()},
            "inputs": {name: _paths(item, wildcards) for name, item in self.files.items()},
            "outputs": {
                name: str(paths) if isinstance(paths, str) else [str(path) for path in paths]
                for name, paths in outputs.items()
            },
            "settings": self.settings(wildcards) if callable(self.settings) else self.settings,
            "receipt": f"{self.plan.receipts}/{self.name.format(**wildcards)}.json",
            "staging": str(self.plan.claim.staging),
        }


def _paths(item: Any, wildcards: Any) -> Any:
    if isinstance(item, Source):
        return str(item.path)
    if isinstance(item, str):
        return str(item).format(**wildcards)
    return [_paths(part, wildcards) for part in item]


def _made(item: Any, wildcards: Any) -> list[str]:
    """The paths in `item` that other jobs make."""
    parts = [item] if isinstance(item, Source | str) else item
    return [_paths(part, wildcards) for part in parts if not isinstance(part, Source)]
