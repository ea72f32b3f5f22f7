import numpy as np
import pytest
from scipy import stats

import wexp
from wexp.study.records import read_csv
from wexp.study.simulation import samples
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
