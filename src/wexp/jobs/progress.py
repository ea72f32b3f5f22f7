"""One line on the terminal for each job, with why it ran, and the log of a job that failed.

Only the terminal's handler is filtered: .snakemake/log/ keeps every message, and so does
`--verbose`.
"""

import logging
import re
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from snakemake.logging import DefaultFormatter

_LOG_LINES = 40
_CHATTER = re.compile(
    r"Select jobs to execute|Building DAG|Using shell|Assuming unrestricted|Shutting down"
    r"|Exiting because a job"
)
_QUIET_EVENTS = {"job_started", "job_finished", "resources_info", "workflow_started"}
_EXIT_STATUS = re.compile(r"wexp\.jobs\.run .*' (?:returned non-zero|(died with .*))", re.DOTALL)


class Progress(DefaultFormatter):
    """A filter and a formatter for Snakemake's messages. `reasons` are by log file."""

    def __init__(
        self, workflow: Any, reasons: Mapping[str, str | None], on_nothing_to_do: Callable[[], None]
    ) -> None:
        super().__init__(show_failed_logs=True)
        self.workflow, self.reasons, self.on_nothing_to_do = workflow, reasons, on_nothing_to_do
        self.running: dict[int, tuple[str, str, float]] = {}
        self.finished, self.interrupted = "", False

    def attach(self, logger: logging.Logger) -> None:
        logger.addFilter(self._observe)
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler" and not self.workflow.output_settings.verbose:
                handler.addFilter(self._is_shown)
                handler.setFormatter(self)

    def _observe(self, record: logging.LogRecord) -> bool:
        fields, event = vars(record), _event(record)
        if event == "job_info":
            log = next(iter(fields["log"]), None)
            name = " ".join([fields["rule_name"], *fields["wildcards"].values()])
            reason = (self.reasons.get(log) if log else "new") or "an input is remade"
            reason = "forced" if fields["reason"].startswith("Forced") else reason
            self.running[fields["jobid"]] = name, reason, time.monotonic()
        elif event == "job_finished" and fields["job_id"] in self.running:
            name, reason, started = self.running.pop(fields["job_id"])
            self.finished = _line(f"{name:<34} {time.monotonic() - started:5.1f} s", reason)
        elif str(record.msg).startswith("Nothing to be done"):
            # Snakemake calls no handler of the Snakefile in this case.
            self.on_nothing_to_do()
        return True

    def _is_shown(self, record: logging.LogRecord) -> bool:
        event, message = _event(record), str(record.msg)
        if event == "job_info":
            if self.workflow.dryrun:
                name, reason, _ = self.running.pop(vars(record)["jobid"])
                print(_line(f"{name:<34}", reason).rstrip(), flush=True)
            return False
        if "<Signals.SIGINT" in message or message.startswith("Terminating processes on user"):
            self.interrupted = True
        if self.interrupted and (event == "job_error" or _EXIT_STATUS.search(message)):
            return "<Signals.SIGINT" in message
        if event == "run_info":
            return bool(self.workflow.dryrun)
        if status := _EXIT_STATUS.search(message):
            # The job's log says more than its command line, unless a signal ended it.
            return bool(status[1])
        return event not in _QUIET_EVENTS and not _CHATTER.match(message)

    def format(self, record: logging.LogRecord) -> str:
        fields, event = vars(record), _event(record)
        if event == "progress":
            total = str(fields["total"])
            return f"[{fields['done']:>{len(total)}}/{total}] {self.finished}"
        if event == "job_error" and fields["log"]:
            # Snakemake reports each failure a second time at the end.
            job = self.running.pop(fields["jobid"], None)
            return _failure(job[0], fields["rule_msg"], fields["log"]) if job else ""
        if status := _EXIT_STATUS.search(str(record.msg)):
            if self.interrupted:
                return "A job was interrupted. The next run does it again."
            hint = " Was it out of memory?" if "SIGKILL" in status[1] else ""
            return f"A job {status[1].splitlines()[0]}{hint}"
        return super().format(record)


def _event(record: logging.LogRecord) -> str:
    return str(getattr(record, "event", ""))


def _line(text: str, reason: str) -> str:
    return text if reason == "new" else f"{text}  {reason}"


def _failure(name: str, message: str | None, logs: list[str]) -> str:
    lines = [f"Error in rule {name}.", *filter(None, [message])]
    for log in map(Path, logs):
        text = log.read_text(encoding="utf-8", errors="replace") if log.is_file() else ""
        lines.append(f"Its log, {log}, {'ends:' if text else 'is empty.'}")
        lines += [f"    {line}" for line in text.splitlines()[-_LOG_LINES:]]
    return "\n".join(lines)
