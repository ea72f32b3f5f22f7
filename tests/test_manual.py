import doctest
import inspect
import re
import runpy
from pathlib import Path

import pytest
from reference.cases import REFERENCE

import wexp
from wexp import distribution

ROOT = Path(__file__).parents[1]
PUBLIC = {name: getattr(wexp, name) for name in wexp.__all__ if not name.startswith("__")}
PUBLIC |= {"Sample.hybrid": wexp.Sample.hybrid, "Sample.censor": wexp.Sample.censor}
PAGE = (ROOT / "docs/replication/methods.md").read_text(encoding="utf-8")
INTERFACE = (ROOT / "docs/development/interface.md").read_text(encoding="utf-8")


def test_the_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    expected = REFERENCE["guinea_pigs"]["scheme1"]["mle"]["alpha"]
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_is_in_the_manual(name):
    assert f"### `{name}`" in INTERFACE


def test_the_reference_of_the_interface_is_that_of_the_docstrings():
    script = "docs/development/make_interface.py"
    assert runpy.run_path(str(ROOT / script))["page"]() == INTERFACE, f"Run python {script}"


@pytest.mark.parametrize("name", PUBLIC)
def test_every_docstring_has_its_sections_and_names_each_argument(name):
    thing, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    sections = dict(re.findall(r"^(\w+)\n-+\n(.*?)(?=^\w+\n-+\n|\Z)", text, re.M | re.S))
    assert "Examples" in sections
    if not inspect.isclass(thing):
        assert "Returns" in sections
    if thing not in (wexp.ImproperPosterior, wexp.weighted_exponential):
        for argument in inspect.signature(thing).parameters:
            assert re.search(rf"^(\w+, )*\**{argument}\b", sections["Parameters"], re.M), argument


@pytest.mark.parametrize("name", [*PUBLIC, "distribution"])
def test_the_examples_in_every_docstring_are_right(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = PUBLIC.get(name, distribution).__doc__
    examples = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(verbose=False, optionflags=flags).run(examples)
    assert attempted
    assert not failed
