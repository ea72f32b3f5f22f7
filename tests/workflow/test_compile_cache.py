"""Compiled code is reused, and never outlives its source."""

import sys

import pytest
from project_copy import append, copy_sources, environment, replace, run

CALLEE = "from wexp._jit import kernel\n\n@kernel\ndef rate():\n    return 1\n"
CALLER = """
from wexp._jit import kernel
from wexp.callee import rate

@kernel
def double():
    return 2 * rate()
"""
CALL = "from wexp.caller import double; print(double(), len(double.stats.cache_hits))"
RELOAD = """
import importlib, pathlib, wexp.callee, wexp.caller
wexp.caller.double()
source = pathlib.Path(wexp.callee.__file__)
source.write_text(source.read_text().replace("return 1", "return 50"))
importlib.reload(wexp.callee)
print(importlib.reload(wexp.caller).double())
"""


@pytest.fixture
def project(tmp_path):
    project = copy_sources(tmp_path / "project")
    (project / "src/wexp/callee.py").write_text(CALLEE)
    (project / "src/wexp/caller.py").write_text(CALLER)
    return project


def python(project, code):
    variables = environment(project, WEXP_CACHE_DIR=str(project / "cache"))
    return run([sys.executable, "-c", code], project, variables).stdout.split()


def test_only_a_change_of_meaning_compiles_again_even_in_another_file(project):
    assert python(project, CALL) == ["2", "0"]
    append(project / "src/wexp/callee.py", "# A comment.")
    assert python(project, CALL) == ["2", "1"]
    replace(project / "src/wexp/callee.py", "return 1", "return 10")
    assert python(project, CALL) == ["20", "0"]


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_cache_cut_off_in_mid_write_is_rebuilt(project, kind):
    python(project, CALL)
    files = sorted(project.glob(f"cache/*/*.{kind}"))
    assert len(files) == 2
    for path, share in zip(files, (0, 0.5), strict=True):
        path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    assert python(project, CALL) == ["2", "0"]


def test_a_reloaded_module_runs_its_new_code(project):
    assert python(project, RELOAD) == ["100"]
