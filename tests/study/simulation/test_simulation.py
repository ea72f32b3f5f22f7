import numpy as np
import pytest
from scipy import stats

import wexp
from wexp.study.records import read_csv, write_csv
from wexp.study.simulation import estimation, samples, summary
from wexp.study.streams import stream

TRUTH, CELL = {"alpha": 2.5, "lambda": 3}, {"n": 40, "T": 0.7, "R": 32}


def simulate(path, first, last):
    samples.simulate(samples=path, seed=1, truth=TRUTH, **CELL, chunk=f"{first}-{last}")
    return list(read_csv(path))


def test_the_cases_occur_with_their_binomial_probabilities(tmp_path):
    survival = np.exp(-3 * 0.7) * (3.5 - np.exp(-7.5 * 0.7)) / 2.5
    failures = stats.binom(40, 1 - survival)
    shares = np.diff([0, failures.cdf(31), failures.cdf(39), 1])
    seen = [row["case"] for row in simulate(tmp_path / "samples.csv", 1, 3000)]
    counts = [seen.count(case) for case in ("I", "II", "III")]
    assert stats.chisquare(counts, 3000 * shares).pvalue > 1e-3


def test_a_replicate_does_not_depend_on_its_chunk(tmp_path):
    assert simulate(tmp_path / "a.csv", 1, 9)[6:] == simulate(tmp_path / "b.csv", 7, 9)


def test_a_stored_sample_reads_back_exactly(tmp_path):
    simulate(tmp_path / "samples.csv", 1, 20)
    for label, sample in samples.read_samples(tmp_path / "samples.csv"):
        drawn = samples.simulated(1, "n40-T0.7-R32", int(label), TRUTH | CELL)
        assert wexp.mle(sample) == wexp.mle(drawn)


@pytest.mark.parametrize(
    "other", [(2, "c", 1, "m"), (1, "d", 1, "m"), (1, "c", 2, "m"), (1, "c", 1, "n")]
)
def test_seed_cell_replicate_and_method_each_change_the_stream(other):
    own = stream(1, "c", 1, "m").random(2000)
    assert own.tolist() == stream(1, "c", 1, "m").random(2000).tolist()
    assert abs(np.corrcoef(own, stream(*other).random(2000))[0, 1]) < 0.08


def test_a_type_I_cell_counts_its_own_cases_and_its_samples_without_a_failure(tmp_path):
    cell, drawn = {"n": 5, "T": 0.15, "R": 2, "hybrid": "I"}, tmp_path / "samples.csv"
    samples.simulate(samples=drawn, seed=1, truth=TRUTH, **cell, chunk="1-400")
    options = {"parameters": ["alpha", "lambda"], "level": 0.95, "resamples": 5}
    fits = {"method": "bootstrap", "seed": 1, "cell": "c", "options": options}
    estimation.estimate_each(samples=drawn, estimates=tmp_path / "fits.csv", **fits)
    summary.collect(
        sample_chunks=[drawn],
        estimate_chunks=[tmp_path / "fits.csv"],
        samples=tmp_path / "a.csv",
        estimates=[tmp_path / "b.csv"],
        summary=tmp_path / "summary.csv",
        truth=TRUTH,
        **cell,
    )
    found = {row["measure"]: float(row["value"]) for row in read_csv(tmp_path / "summary.csv")}
    failures = stats.binom(5, 1 - np.exp(-3 * 0.15) * (3.5 - np.exp(-7.5 * 0.15)) / 2.5)
    counts = [found["no_failure"], found["case_II"] - found["no_failure"], found["case_I"]]
    assert stats.chisquare(counts, 400 * np.diff([0, *failures.cdf([0, 1]), 1])).pvalue > 1e-3
    assert (found["replicates"], found["undefined"]) == (400, found["no_failure"])
    assert found["boundary_rate"] == pytest.approx(found["boundary"] / (400 - found["undefined"]))


def test_a_sample_censored_at_several_times_reads_back_exactly(tmp_path):
    whole = wexp.Sample([3, 0, 5, 2.5, 9], [1, 0, 1, 0, 0], [2, 1, 1, 10**9, 4])
    samples.write_cuts(tmp_path / "samples.csv", whole, {})
    ((label, read),) = samples.read_samples(tmp_path / "samples.csv")
    assert (label, read.n, wexp.mle(read)) == ("complete", whole.n, wexp.mle(whole))


def test_a_method_that_refuses_real_data_says_so_under_that_prior_alone():
    sample = wexp.Sample([2, 5, 7, 9, 14, 21, 38, 40])
    options = {"parameters": ["lambda"], "priors": {"j": "jeffreys", "w": [0, 0, 0.1, 1]}}
    refused, fitted = estimation.named("lindley", options, may_refuse=True)(sample, None)
    assert np.isnan(refused.estimate) and "gamma priors" in refused.note
    assert (fitted.prior, fitted.estimate) == ("w", wexp.lindley(sample).lam)
    with pytest.raises(ValueError, match="gamma priors"):
        [*estimation.named("lindley", options)(sample, None)]


def test_under_jeffreys_prior_the_median_stands_in_for_an_infinite_mean():
    sample = wexp.Sample([2, 5, 7, 9, 14, 21, 38, 40])
    options = {"parameters": ["alpha", "lambda"], "level": 0.95, "priors": {"j": "jeffreys"}}
    alpha, lam = estimation.named("posterior", options)(sample, None)
    exact = wexp.posterior(sample, "jeffreys")
    assert (alpha.estimate, lam.estimate) == (exact.median("alpha"), exact.mean("lambda"))
    assert "median" in alpha.note and not lam.note


def test_numpys_scalars_are_written_as_pythons(tmp_path):
    values = [np.True_, np.float32(0.5), np.float32("nan"), np.int64(3), np.array(2.5)]
    write_csv(tmp_path / "row.csv", "abcde", [values])
    assert (tmp_path / "row.csv").read_text().splitlines()[1] == "1,0.5,,3,2.5"
