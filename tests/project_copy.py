"""Copies of the project for tests to run, edit and break, each on its own source."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
QUICK = ["--configfile", "config/quick.yaml"]
_GENERATED = {"results", "quick", "figures", "dist"}


def copy_sources(target):
    """The project as a download has it: no git, no environment and no results."""

    def left_out(folder, names):
        top = _GENERATED if Path(folder) == ROOT else set()
        return [name for name in names if name in {*top, "__pycache__"} or name.startswith(".")]

    return Path(shutil.copytree(ROOT, target, ignore=left_out))


def environment(project, **extra):
    """Variables under which Python imports the copy's `wexp`, not the checkout's."""
    return os.environ | {"PYTHONPATH": str(project / "src")} | extra


def snakemake(project, *arguments, check=True, **variables):
    """Run the quick study in `project`; both streams come back as `stdout`."""
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *arguments, *QUICK],
        cwd=project,
        env=environment(project, **variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert not (check and done.returncode), done.stdout
    return done
