"""`make` and its .venv. These tests install the locked packages, so they need the network once."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from project_copy import append, copy_sources, jobs_in, results_of, run

pytestmark = pytest.mark.slow
MAKE = ["make", f"PYTHON={sys.executable}", "ARGS="]


def source_in_use(project):
    where = "import wexp, numba, snakemake.cli; print(wexp.__file__)"
    variables = os.environ | {"PYTHONPATH": ""}
    return run([project / ".venv/bin/python", "-c", where], project, variables).stdout.strip()


def test_make_survives_a_killed_set_up_a_copy_and_a_move(quick_project, tmp_path):
    project = copy_sources(tmp_path / "première copie")
    for sign in ("bin/python", "lib/*/site-packages/numpy"):
        with subprocess.Popen([*MAKE, "setup"], cwd=project, start_new_session=True) as process:
            while not any((project / ".venv").glob(sign)):
                assert process.poll() is None
                time.sleep(0.01)
            second = run([*MAKE, "setup"], project, check=False)
            os.killpg(process.pid, signal.SIGKILL)
        assert second.returncode and "Another run is setting up .venv" in second.stdout
    run([*MAKE, "quick"], project)
    assert results_of(project / "quick") == results_of(quick_project / "quick")
    again = run([*MAKE, "quick"], project).stdout
    assert "Setting up" not in again and "Nothing to be done" in again

    copy = tmp_path / "copy"
    shutil.copytree(project, copy, symlinks=True)
    append(copy / "src/wexp/study/simulation/methods/lindley_rows.py", "EDITED = True")
    planned = run([*MAKE, "quick", "ARGS=--dry-run"], copy).stdout
    assert "guinea_pig_estimates lindley" in jobs_in(planned)
    assert source_in_use(copy).startswith(str(copy))
    assert str(project) not in (copy / ".venv/bin/snakemake").read_text(encoding="utf-8")
    assert source_in_use(project).startswith(str(project))

    moved = project.rename(tmp_path / "moved")
    assert "Nothing to be done" in run([*MAKE, "quick"], moved).stdout
    assert source_in_use(moved).startswith(str(moved))
    for folder in (copy, moved):
        shutil.rmtree(folder / ".venv")
