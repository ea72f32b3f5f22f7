import runpy
import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from project_copy import ROOT

TEXT = (ROOT / "environment.yml").read_text(encoding="utf-8")


def test_environment_yml_is_what_the_lock_gives():
    script = runpy.run_path(str(ROOT / "workflow/export_environment.py"))
    assert script["environment"]() == TEXT, "run workflow/export_environment.py"


def test_it_pins_every_dependency_within_its_declared_range():
    editable, *lines = yaml.safe_load(TEXT)["dependencies"][-1]["pip"]
    pins = [Requirement(line) for line in lines]
    assert editable == "-e ."
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        own = [pin for pin in pins if pin.name == canonicalize_name(needed.name)]
        assert own, needed
        assert all(spec.version in needed.specifier for pin in own for spec in pin.specifier)
