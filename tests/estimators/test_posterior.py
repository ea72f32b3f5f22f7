import itertools

import numpy as np
import pytest
from reference import cases, textbook
from reference.cases import PARAMETERS, PRIORS, REFERENCE, SCHEMES
from scipy import stats

import wexp
from wexp import Prior
from wexp.estimators.prior import DEFAULT_PRIOR, has_mean, why_improper

FEW = wexp.Sample([0.2, 1.0, 1.1, 3.0], [1, 1, 1, 0], [1, 1, 1, 2])
HARD = {
    "two peaks": (cases.two_peaks(), Prior(0, 0, 0.005, 1)),
    "boundary": (cases.at_the_boundary(), DEFAULT_PRIOR),
    "pole at 0": (FEW, Prior(0, 0, 0.1, 0.5)),
    "no rate for alpha": (FEW, Prior(1, 1, 0, 0)),
    "prior outweighs data": (FEW, Prior(0, 0, 2, 8)),
    "one failure": (wexp.Sample([1, 2], [1, 0], [1, 20]), DEFAULT_PRIOR),
}


def on_a_plain_grid(sample, prior):
    """Each parameter's value and the posterior mass at a million points."""
    alpha = np.exp(np.linspace(-45, 20, 1601))[:, None]
    lam = np.exp(np.linspace(-18, 4, 701)) * sample.failures / sample.total_time
    height = textbook.log_posterior(sample, prior, alpha, lam)
    mass = np.exp(height - height.max())
    values = np.broadcast_arrays(alpha, alpha * lam, lam)
    return dict(zip(PARAMETERS, values, strict=True)), mass / mass.sum()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("prior", ["printed", "reversed"])
def test_guinea_pigs(scheme, prior):
    found = wexp.posterior(cases.guinea_pigs(scheme), PRIORS[prior])
    for name, expected in REFERENCE["guinea_pigs"][scheme]["posterior"][prior].items():
        low, high = expected["hpd"]
        assert found.mean(name) == pytest.approx(expected["mean"], rel=1e-4)
        assert found.hpd(name) == pytest.approx((low, high), abs=0.005 * (high - low))


@pytest.mark.parametrize("case", HARD)
def test_means_match_a_plain_grid(case):
    found, (values, mass) = wexp.posterior(*HARD[case]), on_a_plain_grid(*HARD[case])
    for name in PARAMETERS:
        assert found.mean(name) == pytest.approx((values[name] * mass).sum(), rel=1e-5)


@pytest.mark.parametrize("case", HARD)
def test_independent_draws_agree_with_the_medians_and_intervals(case):
    found = wexp.posterior(*HARD[case])
    draws = found.draws(100_000, rng=1)
    for name, values in zip(PARAMETERS, (draws.alpha, draws.beta, draws.lam), strict=True):
        low, high = found.hpd(name, 0.9)
        assert (values < found.median(name)).mean() == pytest.approx(0.5, abs=0.006)
        assert ((low <= values) & (values <= high)).mean() == pytest.approx(0.9, abs=0.004)
        ordered = np.sort(values)
        assert high - low < 1.03 * (ordered[90_000:] - ordered[:10_000]).min()
    assert abs(stats.spearmanr(draws.lam[1:], draws.lam[:-1]).statistic) < 0.013


def test_the_default_prior_is_free_of_the_unit():
    found = wexp.posterior(cases.two_peaks())
    other = wexp.posterior(cases.rescaled(cases.two_peaks(), 1e9))
    assert other.hpd("alpha") == pytest.approx(found.hpd("alpha"), rel=1e-6)
    assert other.mean("lambda") * 1e9 == pytest.approx(found.mean("lambda"), rel=1e-8)


def test_a_large_sample_gives_the_profile_intervals():
    sample = cases.randomly_censored(8, n=100_000)
    for name in PARAMETERS:
        expected = wexp.profile_interval(sample, name)
        assert wexp.posterior(sample).hpd(name) == pytest.approx(expected, rel=1e-3)


def test_an_improper_posterior_is_refused_with_the_reason():
    with pytest.raises(wexp.ImproperPosterior, match=r"falls to 0.*grows without limit"):
        wexp.posterior(cases.guinea_pigs("scheme1"), PRIORS["flat"])


@pytest.mark.parametrize(
    "prior", [Prior(*w) for w in itertools.product([0, 1], [0, 1], [0, 1], [0, 1, 2, 3])]
)
def test_the_conditions_for_propriety_and_a_mean_match_the_growth_of_the_integrals(prior):
    lam = np.exp(np.arange(-60, 6, 0.2))

    def integrals(reach):
        alpha = np.exp(np.arange(-reach, reach + 0.1, 0.25))[:, None]
        mass = np.exp(textbook.log_posterior(FEW, prior, alpha, lam))
        return np.array([mass.sum(), (alpha * mass).sum()])

    mass_settles, mean_settles = integrals(40) / integrals(20) < 1.001
    assert mass_settles == (not why_improper(prior, FEW.failures))
    if mass_settles:
        assert mean_settles == has_mean("alpha", prior, FEW.failures)
        assert mean_settles == np.isfinite(wexp.posterior(FEW, prior).mean("alpha"))


@pytest.mark.parametrize("method", [wexp.posterior, wexp.gibbs, wexp.lindley])
def test_every_method_takes_a_prior_in_each_form_and_has_the_default(method):
    def mean(*prior):
        sample = cases.guinea_pigs("scheme1")
        found = method(sample, *prior, **({"rng": 1} if method is wexp.gibbs else {}))
        return found.alpha if method is wexp.lindley else found.mean("alpha")

    assert mean() == mean((0, 0, 0.1, 1)) == mean(np.array([0, 0, 0.1, 1])) == mean(DEFAULT_PRIOR)
    assert mean([1, 2, 3, 4]) == mean(Prior(w1=1, w2=2, w3=3, w4=4)) != mean()
    for wrong in (None, 1.0, (1, 2, 3), "flat", {1, 2, 3, 4}, dict.fromkeys("abcd", 1)):
        with pytest.raises(ValueError, match="four numbers"):
            mean(wrong)


def test_a_vague_prior_puts_most_of_the_mass_at_alpha_near_zero():
    # Below alpha = 1e-6 the likelihood is flat, so the cdf goes as alpha ** (w2 + w4).
    found = wexp.posterior(FEW, (0.001,) * 4)
    alpha = found.draws(20_000, rng=1).alpha
    assert (alpha < 1e-106).mean() / (alpha < 1e-6).mean() == pytest.approx(10**-0.2, abs=0.015)
    assert found.mean("lambda") == pytest.approx(
        wexp.posterior(FEW, (0, 0, 1e6, 1)).mean("lam"), 0.02
    )


def test_a_seed_repeats_the_draws():
    found = wexp.posterior(FEW)
    assert found.draws(5, rng=1).lam.tolist() == found.draws(5, rng=1).lam.tolist()


def test_an_interval_starts_at_zero_where_the_density_is_highest_there():
    assert wexp.posterior(*HARD["pole at 0"]).hpd("alpha")[0] == 0
    # With one failure and w3 = 0, lambda's density is highest at 0 too.
    assert wexp.posterior(wexp.Sample([1]), (1, 1, 0, 0.5)).hpd("lambda")[0] == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda found: found.hpd("alpha", 95), "such as 0.95"),
        (lambda found: found.median("sample"), "Unknown parameter"),
        (lambda found: found.draws(0), "size must be a whole number"),
        (lambda found: wexp.gibbs(found.sample, draws=2), "draws must be a whole number"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(wexp.posterior(FEW))


def test_a_negative_weight_is_named():
    with pytest.raises(ValueError, match="w3"):
        Prior(0, 0, -1, 1)


def test_the_default_prior_misses_lambda_at_small_alpha_and_the_profile_does_not():
    life, covered = wexp.weighted_exponential(0.25), []
    end = life.ppf(0.3)
    for seed in range(200):
        sample = wexp.Sample.censor(life.rvs(40, random_state=seed), T=end)
        intervals = wexp.posterior(sample).hpd("lambda"), wexp.profile_interval(sample, "lambda")
        covered.append([low <= 1 <= high for low, high in intervals])
    credible, profile = np.mean(covered, 0)
    assert credible == pytest.approx(0.43, abs=0.1)
    assert profile > 0.93
