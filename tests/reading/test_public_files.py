"""Published data sets as they are distributed. The expected fits were found by brute force."""

import csv

import pytest

import wexp
from wexp.reading.flags import Options
from wexp.reading.lifetimes import read_lifetimes

FITS = [
    ("aircondit7.csv", "", 24, 24, 41.8942388, 0.0159580998, -123.517093),
    ("leukemia.csv", "", 23, 18, 6.53271535, 0.0310325839, -82.0285222),
    ("cancer.csv", "--failed 2", 228, 165, 3.88762383, 0.00303332789, -1158.2239),
    ("genfan.csv", "", 70, 12, 69.2588548, 3.77157519e-05, -134.718197),
    ("capacitor.csv", "", 64, 32, 0.0, 0.00198183492, -254.528996),
    ("gehan.csv", "--failed 1", 42, 30, 13.059383, 0.0609735436, -115.717351),
    ("Fan.txt", "", 70, 12, 69.2588548, 3.77157519e-05, -134.718197),
]


@pytest.fixture
def folder(root):
    path = root.parent / "shared" / "data"
    if not path.is_dir():
        pytest.skip("the public data sets are not beside the checkout")
    return path


@pytest.mark.parametrize(("name", "flags", "n", "failures", "alpha", "lam", "loglik"), FITS)
def test_fit(command, folder, name, flags, n, failures, alpha, lam, loglik):
    outcome = command(folder / name, *flags.split(), "--json")
    assert (outcome.json["n"], outcome.json["failures"]) == (n, failures)
    expected = {"alpha": alpha, "beta": alpha * lam, "lambda": lam, "loglik": loglik}
    assert outcome.json["mle"] == pytest.approx(expected | {"boundary": alpha == 0}, rel=1e-5)
    assert "input" not in outcome.codes


@pytest.mark.parametrize("name", ["cancer.csv", "gehan.csv"])
def test_a_doubtful_coding_is_not_guessed(command, folder, name):
    outcome = command(folder / name)
    assert (outcome.status, outcome.out) == (2, "")
    assert "--failed" in outcome.err


def test_ordinary_files_fit_with_no_flag(folder):
    with (folder / "ordinary" / "expected.csv").open() as table:
        expected = list(csv.DictReader(table))
    assert expected
    for row in expected:
        sample, reading = read_lifetimes(str(folder / "ordinary" / row["file"]), Options())
        assert (sample.n, sample.failures) == (int(row["n"]), int(row["failures"])), row
        assert wexp.mle(sample).loglik == pytest.approx(float(row["loglik"]), abs=1e-4), row
        assert all("--by" in text or "--event" in text for text in reading.warnings), row


@pytest.mark.parametrize("name", ["V805tube.txt", "survival_cracks.csv", "survival_turbine.csv"])
def test_inspection_data_are_refused(command, folder, name):
    outcome = command(folder / "not_plain" / name)
    assert outcome.status == 2 and "interval-censored" in outcome.err


def test_repairs_are_questioned(read, folder):
    assert "'id' seems to name the units" in read(folder / "not_plain/survival_valveSeat.csv")[1]
