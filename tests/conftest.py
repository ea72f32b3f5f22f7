"""Fixtures that tests of every part share."""

import os

import pytest
from filelock import FileLock
from project_copy import copy_sources, copy_study, snakemake

pytest_plugins = ["command_fixtures"]
# Under `make test`, a test's own `make` would otherwise inherit its flags and ARGS.
for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "ARGS"):
    os.environ.pop(name, None)


@pytest.fixture(scope="session")
def quick_project(tmp_path_factory):
    """A copy of the project with the finished quick study in quick/. Read it; never change it."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    project, outcome = shared / "étude rapide", shared / "quick-study.log"
    with FileLock(shared / "quick-study.lock"):
        if not outcome.exists():
            run = snakemake(copy_sources(project), check=False)
            outcome.write_text(run.stdout if run.returncode else "", encoding="utf-8")
    if failure := outcome.read_text(encoding="utf-8"):
        pytest.fail(f"The quick study failed:\n{failure}", pytrace=False)
    return project


@pytest.fixture
def own_project(quick_project, tmp_path):
    """The same, for one test to change."""
    return copy_study(quick_project, tmp_path / "copie modifiée")
