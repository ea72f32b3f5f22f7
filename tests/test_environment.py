"""environment.yml, and the pins beside the lock."""

import csv
import os
import re
import shutil
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from project_copy import QUICK, ROOT, copy_sources, run

from wexp.report import pandoc

CONDA = yaml.safe_load((ROOT / "environment.yml").read_bytes())
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
NAMES_ON_PYPI = {"matplotlib-base": "matplotlib", "typst-py": "typst"}


def test_conda_pins_the_same_direct_dependencies_within_their_ranges():
    python, *from_conda, pip, more = CONDA["dependencies"]
    *from_pip, project = more["pip"]
    assert (python.partition("=")[0], pip, project) == ("python", "pip", "--editable .")
    assert CONDA["channels"] == ["conda-forge", "nodefaults"]
    pins = [re.split("=+", line) for line in from_conda + from_pip]
    pins = {NAMES_ON_PYPI.get(name, name): version for name, version in pins}
    declared = [*map(Requirement, PYPROJECT["project"]["dependencies"])]
    assert pins.keys() == {needed.name for needed in declared}
    assert all(pins[needed.name] in needed.specifier for needed in declared)
    assert all(line.startswith(("snakemake", "pypandoc-binary")) for line in from_pip)


def test_the_build_backends_are_pinned_to_the_locked_versions():
    lock = tomllib.loads((ROOT / "uv.lock").read_text(encoding="utf-8"))
    locked = {f"{package['name']}=={package['version']}" for package in lock["package"]}
    assert {*PYPROJECT["build-system"]["requires"]} <= locked
    assert {*PYPROJECT["tool"]["uv"]["build-constraint-dependencies"]} <= locked


@pytest.mark.parametrize("has_the_locked_one", [True, False])
def test_a_newer_pandoc_of_the_machine_counts_only_without_the_locked_one(
    tmp_path, monkeypatch, has_the_locked_one
):
    newer = tmp_path / "pandoc"
    newer.write_text("#!/bin/sh\necho pandoc 99.0\n")
    newer.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(pandoc, "_program", pandoc._program.__wrapped__)
    if not has_the_locked_one:
        monkeypatch.setattr(pandoc.metadata, "files", lambda _: None)
    pandoc.pypandoc.clean_pandocpath_cache()
    page = pandoc.convert("*a*", "html")
    pandoc.pypandoc.clean_pandocpath_cache()
    assert page == ("<p><em>a</em></p>\n" if has_the_locked_one else "pandoc 99.0\n")


@pytest.mark.slow
def test_the_conda_environment_gives_the_locked_verdicts(quick_project, tmp_path):
    tool = shutil.which("micromamba") or shutil.which("conda")
    if not tool:
        pytest.skip("needs micromamba or conda")
    project, prefix = copy_sources(tmp_path / "project"), tmp_path / "conda"
    variables = os.environ | {"PYTHONPATH": ""}
    create = [tool, "env", "create", "--yes", "--prefix", prefix, "--file", "environment.yml"]
    run(create, project, variables)
    run([prefix / "bin/snakemake", "--logger=wexp", *QUICK], project, variables)
    for name in ("verdicts.csv", "claims.csv"):
        here, locked = (verdicts(x / "quick/results" / name) for x in (project, quick_project))
        assert here == locked
    shutil.rmtree(prefix)


def verdicts(path):
    with path.open(newline="", encoding="utf-8") as file:
        return {row["id"]: row["verdict"] for row in csv.DictReader(file)}
