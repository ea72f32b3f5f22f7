import math
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from project_copy import ROOT

from wexp.study.audit import departures
from wexp.study.audit.numbers import judgement
from wexp.study.audit.numbers.judgement import Comparison, verdict
from wexp.study.audit.statements import in_words

SUMMARY, PAPER_WAY = "simulation/summary.csv", "paper_way/summary.csv"
_FILES = ("verdicts.csv", "claims.csv", "procedures.csv", "predictions.csv", "consistency.csv")
MEAN = "table1-R25-mle-lambda-mean"  # printed as 2.978


def simulated(method, parameter, measure):
    where = {"n": "40", "T": "1", "R": "25"}
    return where | {"method": method, "parameter": parameter, "measure": measure}


@pytest.mark.parametrize(
    ("replicated", "error", "expected"),
    [
        (2.0005, 0, "reproduced"),
        (2.0006, 0, "close"),
        (2.1, 0, "close"),
        (2.101, 0, "differs"),
        (2.18, 0.06, "reproduced"),
        (2.19, 0.06, "differs"),
        (2.18, 0.07, "inconclusive"),
        (2.22, 0.07, "differs"),
        (2.0, math.nan, "close"),
    ],
)
def test_the_edges_of_each_rule(replicated, error, expected):
    assert verdict(Comparison(2.0, 0.0005, 2.0, replicated, error)) == expected


@settings(derandomize=True, deadline=None)
@given(st.floats(1e-3, 1e3), st.floats(-5, 5), st.floats(0.1, 1e12))
def test_a_huge_monte_carlo_error_never_reproduces(printed, errors_away, relative_error):
    error, widest = printed * relative_error, judgement.WIDEST_ALLOWANCE_FOR_MSE
    found = Comparison(printed, 0.0005, printed, printed + errors_away * error, error, widest)
    assert verdict(found) != "reproduced"
    assert found.tolerance == 0.0005


def test_at_the_papers_settings_every_number_has_a_verdict_and_a_reason(full_study):
    rows = full_study.verdicts().values()
    assert len(rows) == 260
    assert {row["verdict"] for row in rows} <= set(judgement.VERDICTS)
    assert all(row["reason"].endswith(".") and "n/a" not in row["reason"] for row in rows)
    for row in rows:
        if row["verdict"] != "undefined":
            within = abs(float(row["replicated"]) - float(row["published"]))
            assert row["verdict"] != "reproduced" or within <= float(row["tolerance"])
        assert row["beyond_error"] == {"differs": "1", "inconclusive": "0"}.get(
            row["verdict"], row["beyond_error"]
        )
    undefined = [row["id"] for row in rows if row["verdict"] == "undefined"]
    assert len(undefined) == 72 + 18
    assert all("gibbs" in name and "informative" not in name for name in undefined)


@pytest.mark.parametrize(
    ("text", "expected"), [("0.0135", "reproduced"), ("0.0139", "close"), ("0.0150", "differs")]
)
def test_changing_a_published_value_changes_the_verdict(study, text, expected):
    name = "scheme1-mle-lambda-estimate"
    study.edit("published.csv", {"id": name}, published=text)
    assert study.verdicts()[name]["verdict"] == expected


@pytest.mark.parametrize(
    ("value", "mcse", "expected", "beyond_error"),
    [
        (3.0, 0.01, "reproduced", "0"),
        (3.1, 0.01, "close", "1"),
        (3.5, 0.01, "differs", "1"),
        (3.5, 100, "inconclusive", "0"),
        (2.978, 100, "inconclusive", "0"),
    ],
)
def test_changing_a_replicated_value_changes_the_verdict(
    full_study, value, mcse, expected, beyond_error
):
    full_study.edit(SUMMARY, simulated("em", "lambda", "mean"), value=value, mcse=mcse)
    full_study.edit(PAPER_WAY, simulated("em_interior", "lambda", "mean"), value=9, mcse=0.01)
    row = full_study.verdicts()[MEAN]
    assert (row["verdict"], row["beyond_error"]) == (expected, beyond_error)
    assert float(row["mc_error"]) == pytest.approx(mcse * math.sqrt(2))


@pytest.mark.parametrize(("median", "expected"), [(2.0, "differs"), (0.2, "inconclusive")])
def test_the_median_decides_where_the_mse_is_too_noisy(full_study, median, expected):
    for file, method in ((SUMMARY, "em"), (PAPER_WAY, "em_interior")):
        full_study.edit(file, simulated(method, "alpha", "mse"), value=5000, mcse=5000)
        error = simulated(method, "alpha", "median_absolute_error")
        full_study.edit(file, error, value=median, mcse=0.01)
    assert full_study.verdicts()["table1-R25-mle-alpha-mse"]["verdict"] == expected


def test_the_more_favourable_reading_decides(full_study):
    full_study.edit(SUMMARY, simulated("em", "lambda", "mean"), value=3.8, mcse=0.01)
    full_study.edit(PAPER_WAY, simulated("em_interior", "lambda", "mean"), value=2.98, mcse=0.01)
    row = full_study.verdicts()[MEAN]
    assert (row["verdict"], row["reading"]) == ("reproduced", "em_interior")
    assert "3.8000" in row["reason"]


def test_lindley_is_judged_around_the_papers_em_and_not_the_global_mle(full_study):
    name = "table1-R25-lindley-lambda-mean"  # printed as 2.863
    full_study.edit(SUMMARY, simulated("lindley", "lambda", "mean"), value=2.863, mcse=0.01)
    full_study.edit(PAPER_WAY, simulated("lindley_em", "lambda", "mean"), value=3.4, mcse=0.01)
    row = full_study.verdicts()[name]
    assert (row["verdict"], row["replicated"]) == ("differs", "3.4")


@pytest.mark.parametrize(("least", "expected"), [(3.0, "differs"), (0.5, "inconclusive")])
def test_only_the_floor_decides_a_bootstrap_of_few_replicates(full_study, least, expected):
    full_study.edit("paper_way/bootstrap.csv", {"measure": "length"}, value=20, mcse=1e-3)
    full_study.edit("paper_way/bootstrap.csv", {"measure": "least_length"}, value=least)
    assert full_study.verdicts()["table1-R25-mle-alpha-length"]["verdict"] == expected


def test_section_6_marks_its_clipped_zeros_and_leaves_the_bootstrap_end_open(results):
    clipped = results.rows("verdicts.csv", clipped=1)
    assert [row["id"] for row in clipped] == ["scheme1-mle-beta-lower", "scheme2-mle-beta-lower"]
    assert {row["account"] for row in clipped} == {"clipped"}
    assert results.row("verdicts.csv", id="scheme1-mle-alpha-upper")["verdict"] == "inconclusive"


def test_a_deviation_must_explain_the_whole_calculation(study):
    names = [f"scheme1-lindley-informative-{p}-estimate" for p in ("alpha", "beta", "lambda")]
    before = study.verdicts()
    assert {before[name]["verdict"] for name in names} == {"explained"}
    assert all("prior reversed" in before[name]["reason"] for name in names)
    study.edit("published.csv", {"id": names[0]}, published="1.9000")
    after = study.verdicts()
    assert {after[name]["verdict"] for name in names} == {"differs"}


def test_the_quick_study_judges_the_data_analysis_and_not_the_tables(study):
    rows = study.rows("verdicts.csv")
    tables = Counter(row["verdict"] for row in rows if row["place"].startswith("Table"))
    assert tables == {"not assessed": 120, "undefined": 72}
    assert Counter(row["verdict"] for row in rows)["not assessed"] == 120


@pytest.mark.parametrize(
    ("key", "value", "open_rows", "cause"),
    [
        ("simulation.alpha", 1, 120, "true alpha is 1"),
        ("simulation.lambda", 2, 120, "true lambda is 2"),
        ("simulation.replicates", 999, 120, "999 replicates"),
        ("simulation.replicates", 5000, 0, ""),
        ("simulation.cells", [{"n": 40, "T": 1, "R": 25}], 110, "not simulated"),
        ("level", 0.9, 24 + 24, "level is 0.9"),
        ("methods.lindley.prior", "default", 48, "another prior"),
        ("methods.bootstrap.resamples", 100, 12, "resamples"),
        ("methods.em.max_iterations", 3, 120 + 16, "stop early"),
        ("priors.printed", [1, 1, 1, 1], 24, "informative"),
        ("guinea_pigs.schemes.scheme2", {"R": 30, "T": 100}, 24, "scheme 2"),
    ],
)
def test_a_departure_withholds_just_the_verdicts_it_affects(
    full_study, key, value, open_rows, cause
):
    full_study.configure(key, value)
    rows = [row for row in full_study.verdicts().values() if row["verdict"] == "not assessed"]
    assert len(rows) == open_rows
    assert all(cause in row["reason"] and not row["replicated"] for row in rows)


def test_a_prior_is_known_by_its_weights_and_not_its_name(study):
    before, priors = study.verdicts(), study.results().settings["priors"]
    swap = {"printed": "reversed", "reversed": "printed"}
    study.configure("priors", {swap.get(name, name): w for name, w in priors.items()})
    for method in ("lindley", "posterior"):
        study.edit(
            f"guinea_pigs/{method}.csv", {}, prior=lambda x: swap.get(x["prior"], x["prior"])
        )
    assert study.verdicts() == before


def test_the_page_on_verdicts_states_the_rules_in_force(study):
    page = " ".join((ROOT / "docs/replication/verdicts.md").read_text("utf-8").split())
    j, d = judgement, departures
    for phrase in (
        f"plus {j.STANDARD_ERRORS} Monte Carlo standard errors",
        f"plus {j.CLOSE:.0%} of the number",
        f"exceed {j.WIDEST_ALLOWANCE:.0%} of the number, or {j.WIDEST_ALLOWANCE_FOR_MSE:.0%}",
        f"come to {j.STANDARD_ERRORS * math.sqrt(2 * 2 / 1000):.0%}",
        f"at least {d.FEWEST_RESAMPLES:,} bootstrap",
        f"{d.LOOSEST_TOLERANCE} or less, and at least {d.FEWEST_ITERATIONS:,}",
        f"factor of {in_words.ALIKE}",
        *(f"`{column}`" for name in _FILES for column in study.rows(name)[0]),
        *(f"`{word}`" for word in (*j.VERDICTS, *j.ACCOUNTS, *j.APART)),
        *(f"`{row['procedure']}`" for row in study.rows("procedures.csv")),
        *(row["statement"] for row in study.rows("claims.csv")),
    ):
        assert phrase in page
