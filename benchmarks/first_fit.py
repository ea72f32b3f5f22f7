"""The wait for `wexp fit` on 2 cores: the first time, when it compiles, and later."""

from statistics import median

from benchmarks.measure import duration, table
from benchmarks.runs import scratch_copy

FIT = ("-m", "wexp", "fit", "examples/pumps.csv")


def run() -> bool:
    first, later = [], []
    with scratch_copy(quick=False) as copy:
        for _ in range(3):
            copy.remove("cache")
            first.append(copy.python(*FIT))
            later += [copy.python(*FIT) for _ in range(3)]
    rows = [["the first", duration(median(first))], ["a later one", duration(median(later))]]
    table("`wexp fit examples/pumps.csv`", ["Run", "Time"], rows)
    return True
