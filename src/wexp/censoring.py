"""Right-censored samples, and the hybrid schemes that produce them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from wexp._checks import Floats, whole_number
from wexp._condense import condense

HybridKind = Literal["I", "II"]

# Beyond this ratio of times, squares of rates leave the range of a double.
_WIDEST_SPAN = 1e100
_MOST_UNITS = 1e12


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Sample:
    """A right-censored sample, validated once and stored as distinct times with counts.

    Parameters
    ----------
    times
        The time of failure or of censoring of each unit, or a `scipy.stats.CensoredData`.
    failed
        True or 1 for a failure, False or 0 for a censored unit. By default all failed.
    counts
        How many units share each row. By default one.
    """

    failure_times: Floats
    failure_counts: Floats
    censoring_times: Floats
    censoring_counts: Floats
    n: int
    failures: int

    def __init__(
        self, times: Any, failed: ArrayLike | None = None, counts: ArrayLike | None = None
    ) -> None:
        if hasattr(times, "num_censored"):
            times, failed = _unpack_censored_data(times, failed, counts)
        times = _column(times, "times")
        _reject(~np.isfinite(times), times, "times", "every time must be a finite number")
        _reject(times < 0, times, "times", "a time cannot be negative")
        status = _column(np.ones(times.size) if failed is None else failed, "failed", times.size)
        rule = "use True or 1 for a failure and False or 0 for a censored unit"
        _reject((status != 0) & (status != 1), status, "failed", rule)
        units = _column(np.ones(times.size) if counts is None else counts, "counts", times.size)
        whole = (units >= 0) & (units <= _MOST_UNITS) & (units == np.floor(units))
        _reject(~whole, units, "counts", f"a count is a whole number from 0 to {_MOST_UNITS:g}")
        is_failure, is_censored = (status == 1) & (units > 0), (status == 0) & (units > 0)
        rule = "the model gives a failure at time 0 no likelihood; correct or remove it"
        _reject(is_failure & (times == 0), times, "times", rule)
        if not units.any():
            raise ValueError("The sample is empty: give at least one time.")
        positive = times[(times > 0) & (units > 0)]
        if positive.size and positive.max() / _WIDEST_SPAN > positive.min():
            raise ValueError(
                f"The times span more than a factor of {_WIDEST_SPAN:g}: check them for a typo."
            )

        fields: dict[str, Any] = {"n": int(units.sum()), "failures": int(units[is_failure].sum())}
        for prefix, rows in (("failure", is_failure), ("censoring", is_censored)):
            distinct, group = np.unique(times[rows], return_inverse=True)
            tally = np.bincount(group, units[rows], distinct.size).astype(float)
            distinct.flags.writeable = tally.flags.writeable = False
            fields |= {f"{prefix}_times": distinct, f"{prefix}_counts": tally}
        self.__dict__.update(fields)

    @classmethod
    def hybrid(
        cls,
        failure_times: ArrayLike,
        *,
        n: int,
        R: int,
        T: float,
        kind: HybridKind = "II",
        counts: ArrayLike | None = None,
    ) -> Sample:
        """The sample from a hybrid test of `n` units in which `failure_times` were seen.

        A Type-II test stops at max(R-th failure, T) and a Type-I test at the minimum.
        Failures at the very moment it stops count as seen.
        """
        seen = cls(failure_times, counts=counts) if np.size(failure_times) else None
        times = seen.failure_times if seen else np.empty(0)
        tally = seen.failure_counts if seen else np.empty(0)
        _check_scheme(n, R, T, kind)
        observed = int(tally.sum())
        if observed > n:
            raise ValueError(f"There are {observed} failures but only n = {n} units: check n.")
        stop = _stopping_time(times, tally, R, T, kind)
        if math.isinf(stop):
            raise ValueError(
                f"A Type-II hybrid test runs until at least R = {R} units have failed, but there "
                f"are only {observed} failures: check R, or whether the test was Type-I hybrid."
            )
        if observed and times[-1] > stop:
            raise ValueError(
                f"A Type-{kind} hybrid test with R = {R} and T = {T:g} stops at {stop:g}, but "
                f"there is a failure at {times[-1]:g}: check R and T, or apply the scheme to "
                "the complete sample instead."
            )
        return cls._stopped(times, tally, n, stop)

    @classmethod
    def censor(
        cls,
        lifetimes: ArrayLike,
        *,
        R: int,
        T: float,
        kind: HybridKind = "II",
        counts: ArrayLike | None = None,
    ) -> Sample:
        """What a hybrid test would have seen of the complete sample `lifetimes`."""
        complete = cls(lifetimes, counts=counts)
        _check_scheme(complete.n, R, T, kind)
        times, tally = complete.failure_times, complete.failure_counts
        stop = _stopping_time(times, tally, R, T, kind)
        return cls._stopped(times[times <= stop], tally[times <= stop], complete.n, stop)

    @classmethod
    def _stopped(cls, times: Floats, tally: Floats, n: int, stop: float) -> Sample:
        failed = np.arange(times.size + 1) < times.size
        return cls(np.append(times, stop), failed, np.append(tally, n - tally.sum()))

    @property
    def censored(self) -> int:
        """The number of units still working when last seen."""
        return self.n - self.failures

    @property
    def total_time(self) -> float:
        """The total time on test, S."""
        failed = self.failure_times * self.failure_counts
        return float(failed.sum() + (self.censoring_times * self.censoring_counts).sum())

    @cached_property
    def _scaled(self) -> tuple[float, Floats, Floats]:
        """(unit, failures, censored) for the estimators: rows of times and of weights.

        Times are divided by `unit` = S / r, which frees every method from the unit of time.
        """
        if self.failures == 0:
            raise ValueError(
                "No estimate exists, because no unit failed: the likelihood keeps rising as the "
                "failure rate falls to 0. Run the test until at least one unit fails."
            )
        unit = self.total_time / self.failures
        informative = self.censoring_times > 0
        return (
            unit,
            condense(self.failure_times / unit, self.failure_counts),
            condense(self.censoring_times[informative] / unit, self.censoring_counts[informative]),
        )

    def __repr__(self) -> str:
        return f"Sample(n={self.n}, failures={self.failures}, censored={self.censored})"


def scaled(sample: Sample) -> tuple[float, Floats, Floats]:
    """The sample as the estimators use it: see `Sample._scaled`."""
    try:
        return sample._scaled
    except AttributeError:
        raise TypeError(
            f"Expected a Sample, not {type(sample).__name__}: use wexp.Sample(times, failed)."
        ) from None


def hybrid_case(sample: Sample, T: float) -> Literal["I", "II", "III"]:
    """The paper's case of a Type-II hybrid sample: I ran past T, III ended before it."""
    if sample.failure_times[-1] > T:
        return "I"
    return "II" if sample.censored else "III"


def _stopping_time(times: Floats, tally: Floats, R: int, T: float, kind: HybridKind) -> float:
    position = np.searchsorted(np.cumsum(tally), R)
    rth_failure = float(times[position]) if position < times.size else math.inf
    return max(rth_failure, T) if kind == "II" else min(rth_failure, T)


def _check_scheme(n: int, R: int, T: float, kind: str) -> None:
    if kind not in ("I", "II"):
        raise ValueError(f"kind must be 'I' or 'II', not {kind!r}.")
    if whole_number(R, "R") > whole_number(n, "n"):
        raise ValueError(f"R = {R} is more than the n = {n} units on test: lower R.")
    if not 0 < T < math.inf:
        raise ValueError(f"T must be a positive, finite time, not {T}.")


def _column(values: ArrayLike, name: str, size: int | None = None) -> Floats:
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries: remove those rows first.")
    raw = np.asarray(values)
    if raw.dtype.kind in "mMc":
        raise ValueError(f"{name} has type {raw.dtype}: convert it to plain numbers, e.g. hours.")
    if raw.ndim != 1:
        raise ValueError(f"{name} must be one column of values, not of shape {raw.shape}.")
    if size is not None and raw.size != size:
        raise ValueError(f"{name} has {raw.size} values but times has {size}: give one a row.")
    try:
        return raw.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers only, with none missing: {error}.") from None


def _reject(bad: Any, values: Floats, name: str, rule: str) -> None:
    if bad.any():
        position = int(np.argmax(bad))
        raise ValueError(f"{name}[{position}] is {values[position]:g}: {rule}.")


def _unpack_censored_data(data: Any, failed: Any, counts: Any) -> tuple[Floats, Any]:
    if failed is not None or counts is not None:
        raise ValueError("CensoredData already says what failed: leave out failed and counts.")
    # SciPy offers no public accessor for these.
    exact, right = data._uncensored, data._right
    if exact.size + right.size != len(data):
        raise ValueError("Only right censoring is supported, not left or interval censoring.")
    return np.concatenate([exact, right]), np.arange(len(data)) < exact.size
