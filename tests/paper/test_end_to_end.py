"""The paper's methods on its own data, with plain arrays and `wexp.paper` alone."""

import numpy as np
import pytest
from project_copy import ROOT
from reference.cases import REFERENCE
from scipy import stats

from wexp.paper.section1_model import censor
from wexp.paper.section2_1_em import em
from wexp.paper.section4_1_lindley import lindley
from wexp.paper.section4_posterior import bayes_estimates

DAYS = np.loadtxt(ROOT / "data/guinea_pigs.txt")
SCHEME_1 = censor(DAYS, 60, 300)


def test_em_reaches_the_mle_of_a_complete_sample_and_ends_beside_it_under_censoring():
    best = REFERENCE["guinea_pigs"]
    whole = em(*censor(DAYS, 60, 400), (1, 0.02))
    assert whole.alpha == pytest.approx(best["complete"]["mle"]["alpha"], rel=1e-5)
    assert 0.001 < 1 - em(*SCHEME_1, (1, 0.02)).alpha / best["scheme1"]["mle"]["alpha"] < 0.01


def test_em_stops_at_the_boundary_and_at_its_limit():
    assert em(*SCHEME_1, (0.01, 0.02)).alpha == 0
    assert em(*SCHEME_1, (1.6, 0.014), most_passes=7).passes == 7


def test_em_is_not_upset_by_a_very_early_failure():
    ends = [em(*censor(np.array([t, *DAYS[1:]]), 60, 300), (1, 0.02)).alpha for t in (1e-3, 1e-12)]
    assert ends[1] == pytest.approx(ends[0], rel=1e-4)


def test_lambda_at_zero_is_the_mle_of_a_gamma_with_shape_two():
    x, n, c = SCHEME_1
    _, _, scale = stats.gamma.fit(stats.CensoredData(x, right=[c] * (n - len(x))), fa=2, floc=0)
    assert em(*SCHEME_1, (0.01, 0.02)).lam == pytest.approx(1 / scale, rel=1e-5)


def test_lindley_around_the_printed_mle_gives_the_printed_estimates():
    found = lindley(1.7715, 0.0239, *SCHEME_1, (0, 0, 0, 0))
    assert np.round(found, 4).tolist() == [1.5019, 0.0198, 0.0147]


def test_the_posterior_mean_is_that_of_brute_force_integration():
    assert bayes_estimates(*SCHEME_1, (1, 0.01, 1.5, 3))[0] == pytest.approx(1.88907, rel=1e-4)
