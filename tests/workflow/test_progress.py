"""What `make` shows of a run that succeeds."""

import csv
import os
import pty
import subprocess
import termios
from contextlib import suppress

from project_copy import MAKE, copy_sources, environment, make


def test_a_log_gets_a_few_lines_and_snakemakes_own_log_gets_all(tmp_path):
    project = copy_sources(tmp_path / "project")
    lines = make(project, "quick", "ARGS=quick/results/guinea_pigs/samples.csv").stdout.splitlines()
    assert len(lines) <= 8 and lines[-1] == "2 of 2 jobs done"
    (log,) = project.glob(".snakemake/log/*")
    assert "rule copy_data:" in log.read_text(encoding="utf-8")


def test_a_terminal_gets_a_bar(tmp_path):
    project, shown = copy_sources(tmp_path / "project"), b""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [*MAKE, "quick", "ARGS=record_settings"]
    subprocess.run(command, cwd=project, env=environment(project), stderr=terminal, check=True)
    os.close(terminal)
    # Linux ends a terminal's output with an error.
    with suppress(OSError), os.fdopen(screen, "rb", 0) as output:
        while more := output.read(4096):
            shown += more
    assert b"\r|" in shown and b"| 0 of 1 jobs done" in shown and b"| 1 of 1 jobs done" in shown


def test_a_run_ends_with_the_verdicts_and_the_file_to_open_if_it_covers_them(own_project):
    *_, nothing, verdicts, page = make(own_project, "quick").stdout.splitlines()
    assert nothing == "Nothing to be done."
    assert page == f"Open {own_project}/quick/results/report.html"
    with (own_project / "quick/results/verdicts.csv").open(encoding="utf-8") as file:
        found = [row["verdict"] for row in csv.DictReader(file)]
    assert verdicts.startswith("Verdicts on 260 published numbers, at 40 replicates: ")
    assert all(f"{verdict} {found.count(verdict)}" in verdicts for verdict in found)
    assert "Verdicts" not in make(own_project, "quick", "ARGS=summarise").stdout
