import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import wexp
from wexp.cli.main import main


def test_the_version_is_the_projects(capsys):
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    assert wexp.__version__ == project["version"]
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    assert (stop.value.code, capsys.readouterr().out) == (0, f"wexp {project['version']}\n")


def test_starting_the_command_loads_nothing_heavy():
    code = "import sys, wexp.cli.main; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "wexp.cli.main" in loaded.split()
    assert not {"importlib.metadata", "numpy"} & set(loaded.split())
