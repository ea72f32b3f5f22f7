import re
from pathlib import Path

import pytest
from numerics.cases import REFERENCE

import wexp

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/methods.md").read_text(encoding="utf-8")


def test_the_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    expected = REFERENCE["guinea_pigs"]["scheme1"]["mle"]["alpha"]
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", wexp.__all__)
def test_every_public_name_loads_and_is_documented(name):
    assert callable(getattr(wexp, name))
    assert f"`{name}" in PAGE
