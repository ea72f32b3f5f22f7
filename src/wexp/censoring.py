"""Right-censored samples, and the hybrid schemes that produce them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from wexp._checks import Floats, whole_number
from wexp._condense import WORTH_CONDENSING, condense
from wexp._tally import FAULTS, tally

HybridKind = Literal["I", "II"]

# Beyond this ratio of times, squares of rates leave the range of a double.
_WIDEST_SPAN = 1e100
_SMALLEST_UNIT = 1e-150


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

    n: int
    failures: int
    # The total time on test, S.
    total_time: float
    # Distinct times over their counts, failures first; and both parts in the unit S / r.
    _grouped: Floats
    _in_unit: tuple[Floats, Floats]

    def __init__(
        self, times: Any, failed: ArrayLike | None = None, counts: ArrayLike | None = None
    ) -> None:
        if hasattr(times, "num_censored"):
            times, failed = _unpack_censored_data(times, failed, counts)
        times = _column(times, "times")
        rows = np.empty((3, times.size))
        rows[0] = times
        rows[1] = 1 if failed is None else _column(failed, "failed", times.size)
        rows[2] = 1 if counts is None else _column(counts, "counts", times.size)
        position, fault, grouped, failures, censored, r, n, total, span = tally(
            rows, times.argsort()
        )
        if position >= 0:
            name, rule = FAULTS[fault]
            value = rows[("times", "failed", "counts").index(name), position]
            raise ValueError(f"{name}[{position}] is {value:g}: {rule}.")
        if n == 0:
            raise ValueError("The sample is empty: give at least one time.")
        if span > _WIDEST_SPAN:
            raise ValueError(
                f"The times span more than a factor of {_WIDEST_SPAN:g}: check them for a typo."
            )
        if r and not _SMALLEST_UNIT < total / r < 1 / _SMALLEST_UNIT:
            raise ValueError("The times are too extreme to compute with: use another unit of time.")
        self.__dict__.update(
            n=int(n),
            failures=int(r),
            total_time=total,
            _grouped=grouped,
            _in_unit=(failures, censored),
        )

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
        units = seen.failure_counts if seen else np.empty(0)
        _check_scheme(n, R, T, kind)
        observed = int(units.sum())
        if observed > n:
            raise ValueError(f"There are {observed} failures but only n = {n} units: check n.")
        stop = _stopping_time(times, units, R, T, kind)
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
        return cls._stopped(times, units, n, stop)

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
        times, units = complete.failure_times, complete.failure_counts
        stop = _stopping_time(times, units, R, T, kind)
        return cls._stopped(times[times <= stop], units[times <= stop], complete.n, stop)

    @classmethod
    def _stopped(cls, times: Floats, units: Floats, n: int, stop: float) -> Sample:
        failed = np.arange(times.size + 1) < times.size
        return cls(np.append(times, stop), failed, np.append(units, n - units.sum()))

    @property
    def censored(self) -> int:
        """The number of units still working when last seen."""
        return self.n - self.failures

    @property
    def failure_times(self) -> Floats:
        """The distinct failure times, in order."""
        return self._parts[0][0]

    @property
    def failure_counts(self) -> Floats:
        return self._parts[0][1]

    @property
    def censoring_times(self) -> Floats:
        """The distinct censoring times, in order."""
        return self._parts[1][0]

    @property
    def censoring_counts(self) -> Floats:
        return self._parts[1][1]

    @cached_property
    def _parts(self) -> tuple[Floats, Floats]:
        self._grouped.setflags(write=False)
        split = self._in_unit[0].shape[1]
        return self._grouped[:, :split], self._grouped[:, split:]

    @cached_property
    def _condensed(self) -> tuple[Floats, Floats]:
        return condense(self._in_unit[0]), condense(self._in_unit[1])

    def __repr__(self) -> str:
        return f"Sample(n={self.n}, failures={self.failures}, censored={self.censored})"


def scaled(sample: Sample, *, condensed: bool = True) -> tuple[float, Floats, Floats]:
    """(unit, failures, censored) for the estimators: rows of times and of weights.

    Times are divided by `unit` = S / r, which frees every method from the unit of time.
    """
    if not isinstance(sample, Sample):
        raise TypeError(
            f"Expected a Sample, not {type(sample).__name__}: use wexp.Sample(times, failed)."
        )
    if sample.failures == 0:
        raise ValueError(
            "No estimate exists, because no unit failed: the likelihood keeps rising as the "
            "failure rate falls to 0. Run the test until at least one unit fails."
        )
    large = condensed and sample.n > WORTH_CONDENSING
    failures, censored = sample._condensed if large else sample._in_unit
    return sample.total_time / sample.failures, failures, censored


def hybrid_case(sample: Sample, T: float) -> Literal["I", "II", "III"]:
    """The paper's case of a Type-II hybrid sample: I ran past T, III ended before it."""
    if sample.failure_times[-1] > T:
        return "I"
    return "II" if sample.censored else "III"


def _stopping_time(times: Floats, units: Floats, R: int, T: float, kind: HybridKind) -> float:
    position = np.searchsorted(np.cumsum(units), R)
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
    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries: remove those rows first.")
    raw = np.asarray(values)
    if raw.dtype.kind in "mMc":
        raise ValueError(f"{name} has type {raw.dtype}: convert it to plain numbers, e.g. hours.")
    if raw.ndim != 1:
        raise ValueError(f"{name} must be one column of values, not of shape {raw.shape}.")
    if size is not None and raw.size != size:
        raise ValueError(f"{name} has {raw.size} values but times has {size}: give one a row.")
    try:
        return raw.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers only, with none missing: {error}.") from None


def _unpack_censored_data(data: Any, failed: Any, counts: Any) -> tuple[Floats, Any]:
    if failed is not None or counts is not None:
        raise ValueError("CensoredData already says what failed: leave out failed and counts.")
    # SciPy offers no public accessor for these.
    exact, right = data._uncensored, data._right
    if exact.size + right.size != len(data):
        raise ValueError("Only right censoring is supported, not left or interval censoring.")
    return np.concatenate([exact, right]), np.arange(len(data)) < exact.size
