from collections import Counter

import numpy as np
import pytest
from project_copy import ROOT

from wexp import Prior, em, lindley, mle
from wexp.likelihood import loglik
from wexp.study.audit import crosschecks
from wexp.study.audit.evidence.common import FLAT, REVERSED, paper_samples
from wexp.study.audit.published import Published
from wexp.study.audit.reconstruction import one_evaluation, short_em, stopping_rule, window
from wexp.study.audit.reconstruction.procedure import OUTCOMES, Procedure, assess, samples

PAPER = Published(ROOT / "data/published.csv")
SCHEME_1 = paper_samples(ROOT / "data/guinea_pigs.txt")["scheme1"]
CELL = (40, 1.0, 35)


def evidence(predictions):
    return {key for key, row in predictions.items() if row["outcome"] == "reconstructed"}


@pytest.mark.parametrize("factor", [0.8, 1.25])
def test_a_reconstruction_is_lost_when_its_printed_numbers_are_perturbed(full_study, factor):
    found = evidence(full_study.predictions())
    assert {"stopping-rule", "window-tables"} <= {name for name, _ in found}
    rows = full_study.verdicts()
    assert found == {(x["reconstruction"], k) for k, x in rows.items() if x["reconstruction"]}

    for _, name in found:
        full_study.edit(
            "published.csv",
            {"id": name},
            published=f"{float(rows[name]['published']) * factor:.4f}",
        )
    assert not found & evidence(full_study.predictions())
    rows = full_study.verdicts()
    assert all(rows[name]["account"] != "reconstructed" for _, name in found)


def test_a_reconstruction_never_changes_a_verdict(full_study):
    full_study.predictions()
    before = full_study.verdicts()
    row = before["table4-R40-gibbs-alpha-mse"]
    assert (row["verdict"], row["account"]) == ("undefined", "reconstructed")
    full_study.edit("predictions.csv", {}, outcome="missed")
    after = full_study.verdicts()
    assert all(after[name]["verdict"] == before[name]["verdict"] for name in before)
    assert not any(row["reconstruction"] for row in after.values())


@pytest.mark.parametrize(
    ("matched", "null_gets", "knobs", "expected"),
    [
        (12, 0, 0, {"reconstructed": 12}),
        (12, 12, 0, {"null": 12}),
        (12, 0, 3, {"knob": 3, "reconstructed": 9}),
        (6, 0, 0, {"reconstructed": 6, "missed": 6}),
        (5, 0, 0, {"stray": 5, "missed": 7}),
        (12, 11, 0, {"null": 11, "stray": 1}),
    ],
)
def test_what_counts_as_evidence(matched, null_gets, knobs, expected):
    cells = PAPER.cells
    keys = [(cell, "mle", "lambda", "length", "") for cell in cells]
    values = {key: PAPER.value(*key) * (1 if k < matched else 2) for k, key in enumerate(keys)}
    guess = Procedure("", "", "", dict, sets_knob=lambda x: x.cell in cells[:knobs])
    made = assess(guess, values, lambda x: x.value * (x.cell in cells[:null_gets]), PAPER)
    assert Counter(x.outcome for x in made) == expected


def test_a_procedure_that_misses_most_of_its_numbers_is_no_evidence_for_the_rest():
    measures = {"length": 1, "mean": 2, "mse": 9}
    keys = [(cell, "mle", "lambda", measure, "") for cell in PAPER.cells for measure in measures]
    values = {key: PAPER.value(*key) * measures[key[3]] for key in keys}
    made = assess(Procedure("", "", "", dict), values, lambda x: -1, PAPER)
    assert Counter(x.outcome for x in made) == {"stray": 12, "missed": 24}


def test_a_quick_run_reconstructs_section_6_alone_and_its_counts_add_up(results):
    assert all(row["id"].startswith("scheme") for row in results.rows("predictions.csv"))
    for row in results.rows("procedures.csv"):
        made = results.rows("predictions.csv", procedure=row["procedure"])
        assert row["numbers"] == len(made) == sum(row[name] for name in OUTCOMES)


def test_scheme_1_alone_chooses_the_stopping_rule_and_scheme_2_confirms_it(results):
    def fitting(scheme, printed):
        rows = results.rows("evidence/literal.csv", sample=scheme)
        return {x["tolerance"] for x in rows if abs(x["alpha"] - printed) < 3.5e-4}

    assert fitting("scheme1", 1.7715) == fitting("scheme2", 1.939) == {stopping_rule.TOLERANCE}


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


def test_with_the_true_time_on_test_one_evaluation_is_lindleys_formula():
    fit = mle(SCHEME_1)
    found = one_evaluation.lindley(SCHEME_1, fit.alpha, fit.beta, SCHEME_1.total_time)
    expected = lindley(SCHEME_1, Prior(0, 0, 0, 0))
    assert found == pytest.approx({name: expected[name] for name in found})


def test_with_enough_rounds_the_short_em_is_the_printed_em(results):
    fits = ((x, em(x, m_step="printed", start=(2.5, 3)).alpha) for x in samples(results, CELL))
    tests, alphas = zip(*[pair for pair in fits if 2 < pair[1] < 6][:3], strict=True)
    assert short_em.alternate(tests, 2000)["alpha"] == pytest.approx(alphas, rel=1e-3)


def test_the_consistency_checks_find_both_misprints_and_follow_their_repair(study):
    checks = {check.id: check for check in crosschecks.checks(PAPER)}
    assert "Table 3, R = 45" in checks["misprint-mle-alpha"].finding
    assert checks["misprint-mle-alpha"].finding.endswith("2.563.")
    assert checks["misprint-gibbs-length"].finding.endswith("0.752.")
    assert "26 equal" in checks["squared-bias"].finding
    assert "29 and 4" in checks["squared-bias"].finding
    assert "t = -8.9" in checks["uniform-gibbs"].finding

    study.edit("published.csv", {"id": "table3-R45-mle-alpha-mean"}, published="2.563")
    study.edit("published.csv", {"id": "table2-R25-gibbs-alpha-length"}, published="0.752")
    agreeing = {x.id: x.agreeing for x in crosschecks.checks(study.results().published)}
    assert agreeing["misprint-mle-alpha"] == agreeing["misprint-gibbs-length"] == 12
    assert agreeing["lindley-follows-mle"] == checks["lindley-follows-mle"].agreeing + 1 == 11
