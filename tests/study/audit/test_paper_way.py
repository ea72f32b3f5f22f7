import numpy as np
import pytest
from project_copy import ROOT

from wexp import Prior, Sample, em, lindley, mle
from wexp.distribution import draw
from wexp.study.audit.paper_way.em_bootstrap import refits
from wexp.study.simulation.samples import read_samples
from wexp.study.streams import stream

CELL = (40, 1.0, 35)


def test_iterating_h_ends_at_the_fixed_point_that_the_root_finder_gives(results):
    rows = results.rows("evidence/literal.csv", tolerance=1e-12)
    assert [x["alpha"] for x in rows] == pytest.approx([x["fixed_point"] for x in rows], rel=1e-7)
    assert [round(x["alpha"], 4) for x in rows] == [1.774, 1.774, 1.9414, 1.9414]


def test_lindley_around_em_and_em_beside_it_use_the_same_samples(results):
    fits = [
        (x, em(x, m_step="printed")) for _, x in read_samples(results.replicates(CELL, "samples"))
    ]
    both = [(fit.lam, lindley(x, Prior(0, 0, 0, 0), at=fit).lam) for x, fit in fits]
    kept = np.array([pair for pair in both if np.isfinite(pair[1])])
    assert 0 < len(kept) < len(both)
    found = [
        results.measure(CELL, m, "lambda", "mean") for m in ("em_beside_lindley", "lindley_em")
    ]
    assert [x.value for x in found] == pytest.approx(kept.mean(0))


def test_a_step_in_R_puts_the_same_lifetimes_on_test(results):
    settings, errors = results.settings, []
    for k in range(1, settings["simulation"]["replicates"] + 1):
        lifetimes = draw(2.5, 3, 40, rng=stream(settings["seed"], "n40-T1-R35", k, "simulate"))
        fits = (em(Sample.censor(lifetimes, R=R, T=1), m_step="printed") for R in (25, 35))
        errors.append([(fit.lam - 3) ** 2 for fit in fits])
    fall = results.measure(CELL, "step_in_R", "lambda", "em_mse_fall").value
    assert fall != 0
    assert fall == pytest.approx(-np.diff(errors).mean())


def test_the_bootstrap_refits_by_the_printed_em():
    lifetimes = np.loadtxt(ROOT / "data/guinea_pigs.txt")
    times, failed, rng = np.minimum(lifetimes, 150), lifetimes <= 150, np.random.default_rng(1)
    plain = [Sample(times[k], failed[k]) for k in rng.integers(72, size=(600, 72))]
    by_em = np.mean([em(x, m_step="printed").alpha == 0 for x in plain])
    found = np.mean(np.array(refits(Sample(times, failed), rng, 600, {})) == 0)
    assert found == pytest.approx(by_em, abs=0.08)
    assert found > np.mean([mle(x).boundary for x in plain]) + 0.1


@pytest.mark.parametrize(
    ("file", "method", "measure"),
    [("lindley", "lindley_em", "mean"), ("bootstrap", "bootstrap_em", "length")],
)
def test_the_replicates_give_the_summary(results, file, method, measure):
    rows = results.rows(f"paper_way/{file}_replicates.csv", cell="n40-T1-R35", parameter="alpha")
    values = [x["estimate"] if measure == "mean" else x["upper"] - x["lower"] for x in rows]
    assert np.nanmean(values) == pytest.approx(
        results.measure(CELL, method, "alpha", measure).value
    )
