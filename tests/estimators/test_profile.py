import numpy as np
import pytest
from reference import cases, textbook
from reference.cases import REFERENCE, SCHEMES
from scipy import optimize, stats

import wexp
from wexp import distribution
from wexp.estimators.kernels.region import LikelihoodRegion

# Along the lower edge of its 95% region, lambda dips twice, to almost the same depth.
TWO_DIPS = """
0.004132 0.03577 0.07196 0.09152 0.09191 0.1163 0.1531 0.1605 0.1736 0.1816 0.2186 0.2272 0.2275
0.2298 0.2408 0.2419 0.2423 0.2651 0.2662 0.2817 0.3013 0.3118 0.3444 0.3513 0.3733 0.3767 0.3989
0.4049 0.4519 0.5064 0.5533 0.5716 0.6963 0.7225 0.7413 0.7451 0.8468 0.9803 1.009 1.401
"""
SAMPLES = {
    "two peaks": cases.two_peaks(),
    "boundary": cases.at_the_boundary(),
    "large": cases.randomly_censored(3, n=400, alpha=6),
}


def cutoff(sample, level):
    return wexp.mle(sample).loglik - stats.chi2(1).ppf(level) / 2


def height_with(sample, quantity, value):
    """The highest log-likelihood at which `quantity` has that value."""

    def height(log_alpha):
        alpha = np.exp(log_alpha)
        if quantity in ("beta", "lambda"):
            lam = value / (alpha if quantity == "beta" else 1)
        elif quantity == "mean":
            lam = (alpha + 2) / (alpha + 1) / value
        else:
            lam = distribution.quantile(quantity, alpha, 1) / value
        return textbook.fast_loglik(sample, alpha, lam)

    grid = np.linspace(-20, 25, 2000)
    best = grid[height(grid).argmax()]
    return -optimize.minimize_scalar(lambda at: -height(at), bounds=(best - 0.03, best + 0.03)).fun


@pytest.mark.parametrize("scheme", SCHEMES)
def test_profile_interval_for_alpha(scheme):
    expected = REFERENCE["guinea_pigs"][scheme]["profile_interval_alpha"]
    found = wexp.profile_interval(cases.guinea_pigs(scheme), "alpha")
    assert found == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize(
    ("scheme", "at_100_days", "b1"),
    [
        ("scheme1", (0.305591842, 0.484184068), (5.0302508, 8.41606439)),
        ("scheme2", (0.308296402, 0.489259406), (4.99764707, 8.38979079)),
    ],
)
def test_reliability_and_b1_against_brute_force(scheme, at_100_days, b1):
    region = LikelihoodRegion(cases.guinea_pigs(scheme))
    np.testing.assert_allclose(region.reliability([0, 100]), [(1, 1), at_100_days], rtol=1e-5)
    assert region.interval("b1") == pytest.approx(b1, rel=1e-5)


# At the level 0.6 the two peaks split the region in two.
@pytest.mark.parametrize("level", [0.6, 0.99])
@pytest.mark.parametrize("quantity", ["beta", "lambda", "mean", 0.1])
@pytest.mark.parametrize("name", SAMPLES)
def test_each_end_is_where_the_likelihood_has_dropped(name, quantity, level):
    sample = SAMPLES[name]
    low, high = wexp.profile_interval(sample, quantity, level=level)
    assert low < high
    for end, stand_in in ((low, 1e-6), (high, 1e8)):
        if 0 < end < np.inf:
            height = height_with(sample, quantity, end)
            assert height == pytest.approx(cutoff(sample, level), abs=1e-5)
        else:
            assert height_with(sample, quantity, stand_in) > cutoff(sample, level)


def test_the_deeper_of_two_dips_is_found():
    sample = wexp.Sample.hybrid(np.array(TWO_DIPS.split(), float), n=40, R=30, T=2)
    low, _ = wexp.profile_interval(sample, "lambda")
    assert height_with(sample, "lambda", low) == pytest.approx(cutoff(sample, 0.95), abs=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_every_accepted_point_lies_within_every_interval(seed):
    rng = np.random.default_rng(seed)
    sample = cases.randomly_censored(seed, n=rng.integers(2, 40), alpha=10 ** rng.uniform(-1, 2))
    sample, level = (cases.two_peaks(), 0.6) if seed == 0 else (sample, rng.uniform(0.3, 0.999))
    alpha, lam = np.meshgrid(np.geomspace(1e-3, 1e5, 150), np.geomspace(0.1, 100, 300))
    accepted = textbook.fast_loglik(sample, alpha, lam) >= cutoff(sample, level)
    alpha, lam, region = alpha[accepted], lam[accepted], LikelihoodRegion(sample, level)
    for values, (low, high) in (
        (alpha, region.interval("alpha")),
        (lam, region.interval("lambda")),
        (distribution.quantile(0.1, alpha, lam), region.interval("b10")),
        (distribution.sf(0.3, alpha, lam), region.reliability(0.3)),
    ):
        assert low <= values.min() <= values.max() <= high


@pytest.mark.parametrize("share", [1e-40, 1e-9, 0.1, 0.999999])
def test_a_vanishing_level_leaves_the_estimate(share):
    sample = cases.guinea_pigs("scheme1")
    fit = wexp.mle(sample)
    life = distribution.quantile(share, fit.alpha, fit.lam)
    found = wexp.profile_interval(sample, share, level=1e-12)
    assert found == pytest.approx((life, life), rel=1e-5, abs=0)


def test_the_band_of_reliability_is_the_band_of_the_lives():
    region = LikelihoodRegion(cases.two_peaks(), 0.9)
    (lower, _), (_, upper) = region.reliability(region.interval("b25"))
    assert (lower, upper) == pytest.approx((0.75, 0.75), rel=1e-8)
    with pytest.raises(ValueError, match="An age must be"):
        region.reliability([1, -1])


@pytest.mark.parametrize(("name", "share"), [("b10", 0.1), ("B0.5", 0.005), ("median", 0.5)])
def test_a_life_by_its_name(name, share):
    sample = cases.two_peaks()
    assert wexp.profile_interval(sample, name) == wexp.profile_interval(sample, share)


@pytest.mark.parametrize("quantity", ["b0", "b100", "b", "bnan", "b-1", "gamma", 10, 0])
def test_an_unknown_quantity_is_refused(quantity):
    with pytest.raises(ValueError, match=r"such as b10|between 0 and 1"):
        wexp.profile_interval(cases.two_peaks(), quantity)


def test_alpha_is_unbounded_when_the_exponential_is_not_ruled_out():
    sample = cases.two_peaks()
    exponential = sample.failures * (np.log(sample.failures / sample.total_time) - 1)
    assert exponential > cutoff(sample, 0.95)
    assert wexp.profile_interval(sample, "alpha")[1] == np.inf
