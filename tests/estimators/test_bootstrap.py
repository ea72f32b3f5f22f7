import numpy as np
import pytest
from reference import cases

import wexp
from wexp.estimators.bootstrap import Bootstrap


@pytest.mark.parametrize("sample", [cases.two_peaks(), cases.randomly_censored(4, n=15)])
def test_each_refit_is_the_global_fit_of_its_resample(sample):
    found = wexp.bootstrap(sample, resamples=400, rng=5)
    times = np.concatenate(cases.expanded(sample))
    chosen = (np.random.default_rng(5).random((400, sample.n)) * sample.n).astype(int)
    fits = [wexp.mle(wexp.Sample(times[rows], rows < sample.failures)) for rows in chosen]
    np.testing.assert_allclose(found.alpha, [fit.alpha for fit in fits], rtol=1e-7)
    np.testing.assert_allclose(found.lam, [fit.lam for fit in fits], rtol=1e-7)
    assert found.interval("alpha", 0.9) == pytest.approx(np.percentile(found.alpha, [5, 95]))


def test_resamples_without_a_failure_are_counted():
    found = wexp.bootstrap(wexp.Sample([1, 2], [1, 0], [1, 9]), resamples=4000, rng=1)
    assert found.undefined / 4000 == pytest.approx(0.9**10, abs=0.03)
    assert np.isfinite(found.interval("lambda")).all()


@pytest.mark.parametrize(
    "sample",
    [
        cases.randomly_censored(6, n=8000),
        wexp.Sample([0, 1, 2, 9, 9], [0, 1, 1, 1, 0], [1e12, 1e12, 5e11, 4e11, 1e11]),
    ],
)
def test_a_large_sample_agrees_with_asymptotic_theory(sample):
    found = wexp.bootstrap(sample, resamples=100, rng=1)
    theory = wexp.wald(sample)
    assert found.lam.mean() == pytest.approx(theory.lam, abs=theory.standard_error("lambda"))
    assert found.lam.std() == pytest.approx(theory.standard_error("lambda"), rel=0.25)


def test_the_sample_is_left_as_it_was():
    sample = cases.two_peaks()
    before = wexp.mle(sample)
    wexp.bootstrap(sample, resamples=5, rng=1)
    assert wexp.mle(sample) == before


@pytest.mark.parametrize(
    ("times", "name", "cause"),
    [
        ([3, 4, 5, 6, 7], "alpha", "200 of 200 resamples have their MLE at alpha = 0"),
        ([3, 4, 5, 6, 7], "beta", r"the interval for beta is \(0, 0\)"),
        ([5, 5, 5], "lambda", "hardly differ"),
    ],
)
def test_an_interval_with_no_width_is_remarked_on(times, name, cause):
    found = wexp.bootstrap(wexp.Sample(times), resamples=200, rng=1)
    with pytest.warns(RuntimeWarning, match=cause):
        low, high = found.interval(name)
    assert low == high


def test_no_interval_at_all_is_remarked_on():
    nothing = np.full(3, np.nan)
    with pytest.warns(RuntimeWarning, match="No resample held a failure"):
        assert np.isnan(Bootstrap(nothing, nothing, nothing).interval()).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("level", [0.5, 0.99])
def test_percentiles_leave_out_the_undefined_resamples(level):
    found = wexp.bootstrap(wexp.Sample([1, 25, 30], [1, 1, 0], [1, 1, 5]), resamples=301, rng=2)
    assert found.undefined > 0 < found.at_boundary == (found.beta == 0).sum()
    for name, values in (("alpha", found.alpha), ("beta", found.beta), ("lambda", found.lam)):
        expected = np.nanquantile(values, [(1 - level) / 2, (1 + level) / 2])
        assert found.interval(name, level) == pytest.approx(expected, rel=1e-12)
        assert found.remark(name, level) == ""
