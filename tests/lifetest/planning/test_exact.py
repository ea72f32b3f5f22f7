import itertools

import mpmath as mp
import numpy as np
import pytest
from reference import brute_force, textbook
from scipy import stats

import wexp


def exact(alpha, lam, n, R, T, kind="II"):
    return wexp.plan(alpha, lam, n=n, R=R, T=T, kind=kind, simulations=0)


def test_the_papers_design_against_values_found_by_brute_force():
    plan = exact(2.5, 3, 40, 35, 1)
    assert plan.expected_failures == pytest.approx(37.2964838, rel=1e-8)
    assert plan.expected_duration == pytest.approx(0.999621088, rel=1e-8)
    assert plan.cases == pytest.approx({"I": 0.0571374312, "II": 0.887260479, "III": 0.0556020901})


@pytest.mark.parametrize("kind", ["I", "II"])
@pytest.mark.parametrize(
    ("alpha", "lam", "n", "R", "T"),
    [(0.01, 2, 1, 1, 0.3), (2.5, 1e-3, 9, 4, 900), (1e4, 1, 6, 1, 2), (1, 5, 7, 7, 0.4)],
)
def test_against_the_binomial_sum_and_quadrature(alpha, lam, n, R, T, kind):
    def fewer_than(k, t):
        alive = textbook.sf(t, alpha, lam)
        return sum(mp.binomial(n, d) * (1 - alive) ** d * alive ** (n - d) for d in range(k))

    with mp.workdps(18):
        knots = [0, T / 1e4, T / 100, T]
        duration = mp.quad(lambda t: fewer_than(R if kind == "I" else n, t), knots)
        if kind == "II":
            duration += mp.quad(lambda t: fewer_than(R, t), [T, T + 5 / lam, T + 60 / lam])
    chances = stats.binom.pmf(range(n + 1), n, 1 - brute_force.sf(T, alpha, lam))
    failures = (np.minimum if kind == "I" else np.maximum)(range(n + 1), R)
    plan = exact(alpha, lam, n, R, T, kind)
    assert plan.expected_duration == pytest.approx(float(duration), rel=1e-8)
    assert plan.expected_failures == pytest.approx(chances @ failures, rel=1e-9)
    assert plan.chance_of_no_failure == pytest.approx(chances[failures == 0].sum())
    assert plan.cases["I"] == pytest.approx((chances[R:] if kind == "I" else chances[:R]).sum())


@pytest.mark.parametrize(("n", "R"), [(1, 1), (40, 25), (10**6, 3), (10**6, 10**6), (10**5, 50000)])
def test_the_exponential_limit_has_a_harmonic_duration(n, R):
    plan = exact(1e30, 2, n, R, None)
    assert plan.expected_duration == pytest.approx((0.5 / (n - np.arange(R))).sum(), rel=1e-8)
    assert (plan.expected_failures, plan.cases["I"], plan.T) == (R, 1, None)


def test_the_cases_add_up_and_the_two_kinds_bracket_the_plain_test():
    for alpha, n, share, T in itertools.product((0, 50), (2, 300), (0.5, 1), (1e-9, 1, 1e9)):
        R = int(share * n)
        early, late = (exact(alpha, 1, n, R, T, kind) for kind in ("I", "II"))
        plain = exact(alpha, 1, n, R, 0).expected_duration
        assert early.expected_duration <= min(T, plain) * (1 + 1e-9)
        assert late.expected_duration >= plain * (1 - 1e-9)
        assert early.expected_failures <= R <= late.expected_failures + 1e-9 <= n + 2e-9
        assert [sum(plan.cases.values()) for plan in (early, late)] == pytest.approx([1, 1])


def test_a_mean_life_stands_in_for_lambda():
    plan = wexp.plan(2.5, mean_life=700, n=5, R=2, T=100, simulations=0)
    assert plan.mean_life == pytest.approx(700)
    assert 1 / plan.lam + 1 / (3.5 * plan.lam) == pytest.approx(700)


@pytest.mark.parametrize(("T", "kind"), [(0, "II"), (0.8, "II"), (9, "II"), (1.2, "I")])
def test_the_range_of_the_duration(T, kind):
    rng = np.random.default_rng(0)
    lives = np.sort(rng.exponential(1, (20_000, 12)) + rng.exponential(1 / 3.5, (20_000, 12)))
    ends = np.minimum((np.minimum if kind == "I" else np.maximum)(lives[:, 5], T), lives[:, -1])
    found = exact(2.5, 1, 12, 6, T, kind).duration_range
    assert found == pytest.approx(np.quantile(ends, [0.05, 0.95]), rel=0.02)
