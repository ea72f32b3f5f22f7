import math

import pytest
from reference import cases
from reference.cases import PARAMETERS, PRIORS, REFERENCE, SCHEMES

import wexp

PRINTED_ALPHA_AND_BETA = {"scheme1": (1.7715, 0.0239), "scheme2": (1.939, 0.0255)}


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("prior", PRIORS)
def test_guinea_pigs(scheme, prior):
    alpha, beta = PRINTED_ALPHA_AND_BETA[scheme]
    points = {"lindley_at_mle": None, "lindley_at_printed_estimate": (alpha, beta / alpha)}
    for key, point in points.items():
        found = wexp.lindley(cases.guinea_pigs(scheme), PRIORS[prior], at=point)
        expected = REFERENCE["guinea_pigs"][scheme][key][prior]
        assert {name: found[name] for name in PARAMETERS} == pytest.approx(expected, rel=1e-5)
        assert found.proper == (prior != "flat")


def test_it_supplies_the_first_correction_to_the_mle_in_a_large_sample():
    sample, prior = cases.randomly_censored(7, n=20_000), wexp.Prior(0.2, 2, 0.5, 3)
    fit, exact, found = wexp.mle(sample), wexp.posterior(sample, prior), wexp.lindley(sample, prior)
    for name in PARAMETERS:
        assert found[name] - fit[name] == pytest.approx(exact.mean(name) - fit[name], rel=0.05)


def test_it_says_that_it_fails_at_the_boundary():
    found = wexp.lindley(cases.at_the_boundary(), PRIORS["reversed"])
    assert not found.defined
    assert "boundary" in found.reason


def test_it_says_that_it_fails_where_the_likelihood_is_not_concave():
    found = wexp.lindley(cases.guinea_pigs("scheme1"), at=(1000, 0.01))
    assert "not concave" in found.reason
    assert math.isnan(found.alpha)
