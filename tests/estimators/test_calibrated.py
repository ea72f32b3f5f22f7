import doctest
import math

import numpy as np
import pytest
from reference import brute_force

import wexp
from wexp.estimators import calibrated

HOURS = np.array([310, 420, 560, 640, 790, 880, 1010, 1150, 1320, 1480.0])
SAMPLE = wexp.Sample.hybrid(HOURS, n=14, R=8, T=1500)


def test_the_example():
    assert doctest.testmod(calibrated) == (0, 5)


@pytest.mark.parametrize(
    ("R", "T", "kind", "level"), [(8, 1500, "II", 0.95), (12, 1500, "I", 0.8), (10, 0, "II", 0.9)]
)
def test_an_end_is_where_a_brute_force_test_starts_to_reject(R, T, kind, level):
    lives, stop = np.append(HOURS, [math.inf] * 4), T or HOURS[-1]
    sample = wexp.Sample(np.minimum(lives, stop), lives <= stop)
    _, end = wexp.calibrated_interval(sample, R=R, T=T or None, kind=kind, level=level)
    lam = brute_force.profile(lives, stop, end)[1][0]
    tests = zip(*brute_force.run_tests(3000, end, lam, 14, R, T, kind), strict=True)
    ratios = np.array([brute_force.likelihood_ratio(*test, end) for test in tests])
    accepted = np.mean(ratios <= brute_force.likelihood_ratio(lives, stop, end))
    assert accepted == pytest.approx(level, abs=3.5 * math.sqrt(level * (1 - level) / 2000))


@pytest.mark.parametrize("alpha", [0.25, 100])
def test_the_returned_interval_covers_where_the_profile_interval_is_too_wide(alpha):
    covered = []
    for lives in brute_force.run_tests(1000, alpha, 1, 10, 6, 1, "II")[0]:
        sample = wexp.Sample.censor(lives, R=6, T=1)
        both = wexp.calibrated_interval(sample, R=6, T=1), wexp.profile_interval(sample, "alpha")
        covered.append([low <= alpha <= high for low, high in both])
    ours, profiles = np.mean(covered, 0)
    assert 0.93 < ours < 0.97 and profiles > ours + 0.005


def test_one_table_serves_a_design_in_any_unit_of_time():
    steps = []
    options = dict(R=8, draws=200, seed=5, progress=lambda *step: steps.append(step))
    first = wexp.calibrated_interval(SAMPLE, T=1500, **options)
    assert steps == [(done + 1, len(steps)) for done in range(len(steps))] != []
    steps.clear()
    in_days = wexp.Sample.hybrid(HOURS / 24, n=14, R=8, T=62.5)
    assert wexp.calibrated_interval(in_days, T=62.5, **options) == pytest.approx(first)
    assert not steps
    calibrated._table.cache_clear()
    wexp.calibrated_interval(wexp.Sample.hybrid(HOURS[:8], n=14, R=8, T=1), T=1, **options)
    assert wexp.calibrated_interval(SAMPLE, T=1500, **options) == first
    assert wexp.calibrated_interval(SAMPLE, T=1500, **options | {"seed": 6}) != first


def test_any_small_test_gets_an_interval_around_its_estimate():
    rng = np.random.default_rng(3)
    for _ in range(60):
        n, kind = int(rng.integers(2, 8)), str(rng.choice(["I", "II"]))
        lives = np.exp(rng.normal(0, rng.choice([0.1, 1, 6]), n))
        scheme = dict(R=int(rng.integers(1, n + 1)), T=lives.min() * 10 ** rng.uniform(0, 3))
        sample = wexp.Sample.censor(lives, kind=kind, **scheme)
        low, high = wexp.calibrated_interval(sample, kind=kind, draws=100, **scheme)
        assert 0 <= low <= wexp.mle(sample).alpha <= high > low


def test_large_tests():
    lives = wexp.weighted_exponential.rvs(2.5, size=10**6, random_state=1)
    many = wexp.Sample.censor(lives, R=1000, T=1)
    assert wexp.calibrated_interval(many, R=1000, T=1) == wexp.profile_interval(many, "alpha")
    few = wexp.Sample.censor(lives, R=20, T=1, kind="I")
    low, high = wexp.calibrated_interval(few, R=20, T=1, kind="I", draws=200)
    assert low <= wexp.mle(few).alpha <= high


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (dict(R=8, T=1600), "stops at 1600, but a unit was censored at 1500"),
        (dict(R=8, T=1400), "there is a failure at 1480"),
        (dict(R=11, T=1500), "only 10 failures"),
        (dict(R=8, T=1500, kind="I"), "stops at 1150"),
        (dict(R=10), "stops at 1480, but a unit was censored at 1500"),
        (dict(R=11), "Without T"),
        (dict(R=15, T=1500), "more than the n = 14"),
        (dict(R=8, T=-1), "T must be"),
        (dict(R=8, T=1500, kind="III"), "kind must be"),
        (dict(R=8, T=1500, level=0.9999), "too few"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        wexp.calibrated_interval(SAMPLE, **options)
