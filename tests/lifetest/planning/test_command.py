import json
import re
from pathlib import Path

import pytest

import wexp
from wexp.cli.main import main

GUESS = "--alpha 2.5 --lambda 3 "
TEST = GUESS + "--n 40 --R 35 --T 1 --simulations 20 "
SEARCH = GUESS + "--precision 2 --unit-cost 1 --time-cost 50 --simulations 20 --other-alphas 0 "


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(["plan", *line.split()]), *capsys.readouterr())


def test_the_json_is_pythons_result_and_repeats(command):
    printed = json.loads(command(TEST + "--json")[1])
    assert printed == wexp.plan(2.5, 3, n=40, R=35, T=1, simulations=20).to_dict()
    assert (printed["format_version"], printed["lambda"]) == (1, 3)
    assert printed["cases"]["II"] == pytest.approx(0.887260479)
    assert json.loads(command(TEST + "--json --seed 1")[1])["simulation"] != printed["simulation"]


def test_the_reference_names_every_flag_and_key(command, capsys):
    def keys(value):
        items = value.items() if isinstance(value, dict) else []
        inner = [item for _, item in items] + (value if isinstance(value, list) else [])
        return {key for key, _ in items}.union(*map(keys, inner))

    with pytest.raises(SystemExit):
        command("--help")
    names = set(re.findall(r"--[\w-]+", capsys.readouterr().out)) - {"--help"}
    names |= keys(json.loads(command(SEARCH + "--json")[1]))
    page = (Path(__file__).parents[3] / "docs/lifetest/planning.md").read_text(encoding="utf-8")
    assert not [name for name in names if f"`{name}" not in page]


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_the_plot(command, name, start):
    assert command(SEARCH + f"--plot {name}")[0] == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (TEST + "--mean-life 3", "either lambda or the mean life"),
        ("--alpha 1 --n 4 --R 2 --T 1", "either lambda or the mean life"),
        (TEST + "--alpha -1", "alpha must be a finite number of 0 or more"),
        (TEST + "--lambda nan", "lambda must be a finite number above 0"),
        (TEST + "--lambda 1e-200", "too extreme"),
        (TEST + "--R 41", "more than the n = 40"),
        (TEST + "--R 0", "R must be a whole number"),
        (TEST + "--n 2000000", "at most 1,000,000"),
        (TEST + "--T 0 --hybrid I", "T must be a finite number above 0"),
        (TEST + "--target alpha", "Unknown life"),
        (TEST + "--level 95", "between 0 and 1"),
        (TEST + "--simulations 3", "at least 20"),
        (TEST + "--assurance 0.5", "chance of reaching a precision"),
        (SEARCH + "--assurance 90", "between 0 and 1"),
        (SEARCH + "--assurance 0.99", "takes 500 simulations or more"),
        (TEST + "--seed -1", "--seed must be"),
        (TEST + "--plot a.png", "give --precision"),
        (GUESS + "--n 40", "Give n, R and T"),
        (GUESS + "--precision 2", "give a unit cost above 0 and a time cost"),
        (SEARCH + "--unit-cost 0", "give a unit cost above 0"),
        (SEARCH + "--time-cost -1", "time cost must be"),
        (SEARCH + "--precision 0.2", "a factor above 1"),
        (SEARCH + "--precision 1.0001", "No test with up to 100,000 units"),
        (SEARCH + "--n 5", "No test with n = 5 gives a precision of 2 for b10: the best reaches"),
        (SEARCH + "--n 30 --T 0.01 --hybrid I", "no unit might fail"),
        (SEARCH + "--R 3 --target mean --hybrid I", "No test with R = 3"),
        (SEARCH + "--plot a.csv", "ends in .png"),
        (SEARCH + "--plot no/a.png", "does not exist"),
    ],
)
def test_an_impossible_request_is_explained(command, line, message):
    status, out, err = command(line)
    assert (status, out) == (2, "") and message in err
