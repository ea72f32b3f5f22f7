"""docs/replication/equations.md names only what exists, and leaves nothing out."""

import inspect
import pkgutil
import re

import pytest
from project_copy import ROOT
from reference.cases import REFERENCE

import wexp.paper

FOLDER = ROOT / "docs/replication"
PAGE = (FOLDER / "equations.md").read_text("utf-8")
ROWS = [line[2:-2].split(" | ") for line in PAGE.splitlines() if "| `wexp.paper." in line]
PLACES, _, _, PLAIN, FAST, TESTS, _ = (" ".join(column) for column in zip(*ROWS, strict=True))


def names(text):
    return set(re.findall(r"`([\w.]+)`", text))


def test_every_numbered_equation_and_every_plain_function_has_a_row():
    assert {int(number) for number in re.findall(r"\((\d+)\)", PLACES)} == set(range(1, 19))
    modules = pkgutil.iter_modules(wexp.paper.__path__, "wexp.paper.")
    assert names(PLAIN) == {
        f"{function.__module__}.{name}"
        for module in modules
        for name, function in vars(pkgutil.resolve_name(module.name)).items()
        if inspect.isfunction(function) and function.__module__ == module.name
    }


def test_every_fast_function_exists_and_points_back():
    for name in names(FAST):
        found = re.findall(r"wexp\.paper\.\w+\.\w+", pkgutil.resolve_name(name).__doc__ or "")
        assert found, f"The docstring of {name} names no function of wexp.paper."
        assert all(callable(pkgutil.resolve_name(plain)) for plain in found)


def test_every_named_test_exists():
    defined = re.findall(r"^def (\w+)", (ROOT / "tests/paper/test_formulas.py").read_text(), re.M)
    assert names(TESTS) <= {*defined}
    assert "def test_the_two_implementations_agree(" in (
        (ROOT / "tests/study/audit/test_agreement.py").read_text("utf-8")
    )


def test_every_named_quantity_is_compared():
    source = (ROOT / "src/wexp/study/audit/evidence/comparisons.py").read_text("utf-8")
    assert {row[-1] for row in ROWS} <= {*re.findall(r'yield "(.*?)"', source)}


def test_every_link_leads_somewhere():
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGE):
        target = FOLDER / (path or "equations.md")
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in titles]


def test_the_example_runs_the_five_methods_on_plain_arrays(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.S)[1], found := {})
    assert "# {alpha:.4f}, {beta:.5f}, {lam:.5f}\n".format(**found) in PAGE
    low, high = found["percentile_interval"](found["refits"])
    assert (low, high) == pytest.approx((0, 4), abs=1.5)
    lam = (found["betas"] / found["alphas"]).mean()
    assert lam == pytest.approx(REFERENCE["guinea_pigs"]["scheme1"]["mle"]["lambda"], rel=0.1)
