"""Look at the longest times, which may be the end of the test or a code, and no lifetimes."""

import re

import numpy as np

from wexp.reading.flags import Remarks, as_flags
from wexp.reading.units import Units

_CODE = re.compile(r"(9{2,}[789]?|8{3,}|7{3,})(\.9+)?")


def warn_of_run_outs(units: Units, remarks: Remarks) -> None:
    """For a file with no status. Two equal times mean little where others are tied too."""
    times, at = np.unique(units.times, return_inverse=True)
    *others, last = np.bincount(at, units.counts)
    if units.failed.all() and others and (last > 2 or last > max(others)):
        remarks.warnings.append(
            f"{last:,.0f} units share the largest time, {times[-1]:g}, and are taken for failures. "
            f"If the test stopped then, add {as_flags(stopped_at=float(times[-1]))}; if they did "
            "fail, add --event none."
        )


def warn_of_codes(units: Units, remarks: Remarks) -> None:
    times = np.unique(units.times[units.times > 0])
    for top in range(max(times.size - 3, 2), times.size):
        gap, beyond = times[top] / times[top - 1], units.times >= times[top]
        is_like_code = all(_CODE.fullmatch(f"{time:.15g}") for time in times[top:])
        # Survivors may well share a late time, but seldom with failures.
        is_mixed = top == times.size - 1 and len(set(units.failed[beyond])) > 1
        if (is_like_code and gap > (1.5 if beyond.sum() > 1 else 5)) or (is_mixed and gap > 5):
            return remarks.warnings.append(
                f"{beyond.sum():,} row(s) have the time {times[top]:.15g} or more, far beyond the "
                f"next, {times[top - 1]:g}. If that is a code for a missing time, write NA in its "
                "place and add --skip-unusable."
            )


def stopped(units: Units, stop: float, remarks: Remarks) -> Units:
    """Censor at `stop` every unit that reached it."""
    reached, later = (units.counts[at].sum() for at in (units.times >= stop, units.times > stop))
    text = f"{reached:,.0f} unit(s) reached the stop at {stop:g} and are censored there"
    if later or not reached:
        doubt = f"{later:,.0f} have later times" if later else "the file lists no survivor"
        remarks.warnings.append(f"{text}, but {doubt}: check --stopped-at.")
    remarks.notes.append(f"{text}.")
    return Units(np.minimum(units.times, stop), units.failed & (units.times < stop), *units[2:])
