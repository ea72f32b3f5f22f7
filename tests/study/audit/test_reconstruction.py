import numpy as np
import pytest
from project_copy import ROOT

from wexp.likelihood import loglik
from wexp.study.audit import consistency
from wexp.study.audit.evidence.common import FLAT, REVERSED, paper_samples
from wexp.study.audit.published import Published
from wexp.study.audit.reconstruction import predictions, window

PAPER = Published(ROOT / "data/published.csv")
SCHEME_1 = paper_samples(ROOT / "data/guinea_pigs.txt")["scheme1"]


def test_a_guess_stops_matching_when_the_printed_number_changes(full_study):
    keys = [
        ("stopping-rule", "scheme2-mle-alpha-estimate"),
        ("window-tables", "table4-R40-gibbs-alpha-length"),
    ]
    before = full_study.predictions()
    for key in keys:
        assert before[key]["outcome"] == "matched"
        changed = f"{float(before[key]['published']) * 1.1:.4f}"
        full_study.edit("published.csv", {"id": key[1]}, published=changed)
    after = full_study.predictions()
    assert [after[key]["outcome"] for key in keys] == ["missed", "missed"]


def test_a_guess_never_changes_a_verdict(study):
    before = study.verdicts()
    assert before["scheme2-mle-alpha-estimate"]["reconstruction"] == "stopping-rule"
    study.edit("predictions.csv", {}, outcome="missed")
    blank = {"reconstruction": "", "reconstructed": ""}
    assert study.verdicts() == {name: row | blank for name, row in before.items()}


def test_a_quick_run_guesses_at_section_6_alone_and_its_counts_add_up(results):
    assert all(row["id"].startswith("scheme") for row in results.rows("predictions.csv"))
    for row in results.rows("procedures.csv"):
        made = [x["outcome"] for x in results.rows("predictions.csv", procedure=row["procedure"])]
        assert (row["numbers"], row["missed"]) == (len(made), made.count("missed"))


def test_scheme_1_alone_chooses_the_stopping_rule_and_scheme_2_confirms_it(results):
    def fitting(scheme, printed):
        rows = results.rows("evidence/literal.csv", sample=scheme)
        return {x["tolerance"] for x in rows if abs(x["alpha"] - printed) < 3.5e-4}

    assert fitting("scheme1", 1.7715) == fitting("scheme2", 1.939) == {predictions.STOP}


@pytest.mark.parametrize(
    ("prior", "limits", "columns"), [(FLAT, (2.1, 2.9), 10), (REVERSED, (1, 3), 100)]
)
def test_the_window_posterior_against_draws_from_a_plain_grid(prior, limits, columns):
    alpha = np.linspace(*limits, 301)[1::2, None]
    beta = np.linspace(0.005, 0.07, 500)
    height = loglik(SCHEME_1, alpha, beta / alpha) + (prior.w4 - 1) * np.log(alpha)
    height += (prior.w2 - 1) * np.log(beta) - prior.w3 * alpha - prior.w1 * beta
    mass = np.exp(height - height.max()).ravel()
    picks = np.random.default_rng(1).choice(mass.size, 200_000, p=mass / mass.sum())
    a, b = alpha[picks // beta.size, 0], beta[picks % beta.size]

    found = window.held(SCHEME_1, prior, limits, columns)
    found["unpaired"] = window.unpaired(found["alpha"], found["beta"])
    for name, draws in {"alpha": a, "beta": b, "lambda": b / a, "unpaired": b / a[::-1]}.items():
        lower, upper = found[name].hpd()
        ordered = np.sort(draws)
        assert found[name].mean() == pytest.approx(draws.mean(), rel=0.003)
        assert found[name].mean_square(draws.mean()) == pytest.approx(draws.var(), rel=0.04)
        assert upper - lower == pytest.approx(min(ordered[190_000:] - ordered[:10_000]), rel=0.02)


def test_the_consistency_checks_find_both_misprints_and_follow_their_repair(study):
    checks = {check.id: check for check in consistency.checks(PAPER)}
    assert "Table 3, R = 45" in checks["misprint-mle-alpha"].finding
    assert checks["misprint-mle-alpha"].finding.endswith("2.563.")
    assert checks["misprint-gibbs-length"].finding.endswith("0.752.")
    assert (checks["squared-bias"].agreeing, checks["squared-bias"].of) == (33, 36)

    study.edit("published.csv", {"id": "table3-R45-mle-alpha-mean"}, published="2.563")
    study.edit("published.csv", {"id": "table2-R25-gibbs-alpha-length"}, published="0.752")
    agreeing = {x.id: x.agreeing for x in consistency.checks(study.results().published)}
    assert agreeing["misprint-mle-alpha"] == agreeing["misprint-gibbs-length"] == 12
