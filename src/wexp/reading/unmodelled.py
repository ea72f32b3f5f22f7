"""Recognise data that are not right-censored lifetimes: intervals, late entry and curves."""

import numpy as np
from numpy.typing import NDArray

from wexp._checks import Floats
from wexp.reading.columns import Column
from wexp.reading.flags import Remarks
from wexp.reading.status import is_flag, is_status
from wexp.reading.vocabulary import hints, outcome, role, words

ELSEWHERE = "Only right censoring is modelled: use a program for left- or interval-censored data."


def open_ends(lower: Floats, upper: Floats) -> NDArray[np.bool_]:
    """Where an upper end is none: a blank, a word, -1 or 0, or a huge number such as 9999."""
    longest = np.nanmax(lower, initial=0)
    nines = np.isin(upper, 10.0 ** np.arange(3, 13) - 1) & (upper > longest)
    return ~(upper > 0) | nines | (upper > 1e6 * longest)


def is_right_censoring(lower: Column, upper: Column) -> bool:
    """Whether two ends are equal in some rows, and the upper one is open in all the others."""
    equal, is_open = lower.values == upper.values, open_ends(lower.values, upper.values)
    gapped = is_open.any() or hints(upper.name, "upper")
    return bool(gapped and equal.any() and (equal | is_open).all() and _stands_after(upper, lower))


def _stands_after(upper: Column, lower: Column) -> bool:
    """Equal ends with a gap in one are right- or left-censored according to which is which."""
    if hints(upper.name, "lower") or hints(lower.name, "upper"):
        return False
    named = hints(upper.name, "upper") or outcome(upper.name) == "failed"
    return named or upper.position > lower.position


def is_before(lower: Column, upper: Column) -> bool:
    """Whether one column never exceeds the other, and sometimes falls short of it."""
    closed = ~open_ends(lower.values, upper.values)
    low, high = np.nan_to_num(lower.values[closed]), upper.values[closed]
    return bool((low >= 0).all() and (low <= high).all() and (low < high).any())


def is_same_scale(first: Column, second: Column) -> bool:
    """Whether two columns could be in one unit. If not, their order is evidence of nothing."""
    low, high = sorted((c.values[np.isfinite(c.values)] for c in (first, second)), key=np.max)
    return bool(low.max() >= high.min() or 2 * np.median(low) >= np.median(high))


def refuse_ends(lower: Column, upper: Column, remarks: Remarks, entry: bool = False) -> None:
    """Stop if two columns bound the time of failure, or with `entry`, the time under watch."""
    if is_flag(upper) or not is_before(lower, upper):
        return
    counted = [bool(outcome(column.name)) for column in (lower, upper)]
    if (
        lower.is_tally
        and any(counted)
        and (all(counted) or lower.is_row_label or upper.is_row_label)
    ):
        return  # counts, beside each other or beside weeks 1, 2, 3
    pair = f"Columns {lower.label} and {upper.label}"
    if entry and is_same_scale(lower, upper):
        remarks.refuse(
            f"{pair} seem to give the ages at which each unit came under watch and left it, or "
            "an interval of its life. Late entry and interval censoring are not modelled. If "
            "they are readings of a clock that ran before the unit was new, give their difference "
            "in a column named 'time'."
        )
    low, high = np.nan_to_num(lower.values), upper.values
    closed = ~open_ends(low, high)
    # Units inspected on one schedule fail in intervals that touch and do not overlap.
    spans = np.unique(np.array([low, high])[:, closed & (low < high)], axis=1)
    gaps = spans[0, 1:] - spans[1, :-1]
    scheduled = gaps.size > 1 and gaps.min() >= 0 and 2 * (gaps == 0).sum() >= gaps.size
    # Ends that would be right censoring, but for some rows.
    gapped = not closed.all() or np.isnan(lower.values).any()
    mixed = gapped and (low == high)[closed].mean() > 0.2 and _stands_after(upper, lower)
    shaped = (scheduled or (mixed and not hints(upper.name, "time"))) and not is_flag(lower)
    named = hints(lower.name, "lower") and hints(upper.name, "upper")
    named = named and len(words(lower.name)) == len(words(upper.name))
    if shaped or named or hints(lower.name, "inspected"):
        remarks.refuse(
            f"{pair} give an interval in which each unit failed, as inspections do. {ELSEWHERE}"
        )


def question_curves(time: Column, others: list[Column], remarks: Remarks) -> None:
    """A share or a number that only falls, or only rises, as time goes on is a curve."""
    is_per_unit = any(
        is_status(column) or role(column.name) == "count"
        for column in others
        if not _is_named_curve(column)
    )
    if time.rises and (np.diff(time.values) > 0).all() and not is_per_unit:
        for column in others:
            _question_curve(time, column, remarks)


def _is_named_curve(column: Column) -> bool:
    totals = hints(column.name, "cumulative") and not hints(column.name, "time")
    kinds = ("curve", "at risk", "survived")
    return not is_flag(column) and (totals or any(hints(column.name, kind) for kind in kinds))


def _question_curve(time: Column, column: Column, remarks: Remarks) -> None:
    steps = np.diff(column.values)
    if steps.size < 2 or not column.values.min() >= 0 or is_flag(column) or not steps.any():
        return
    named, falls = _is_named_curve(column), (steps <= 0).all()
    if not (named and (falls or (steps >= 0).all())) and not (falls and column.values[0] <= 100):
        return
    ticks = time.values / np.diff(time.values).min()
    regular = np.allclose(ticks, ticks.round()) and ticks[-1] <= 4 * ticks.size
    # Ranks and plotting positions move by the same step for each unit.
    ranks = np.abs(steps - steps.mean()).max() <= 0.3 * abs(steps.mean())
    if ranks and not regular and not hints(column.name, "at risk"):
        return
    message = (
        f"Column {column.label} looks like a survival curve, or its complement, given as a table: "
        f"the times in {time.label} would then be no lifetimes. A curve cannot be fitted. Give "
        "each unit's time, or the numbers failed and withdrawn at each time."
    )
    if (named and not ranks and (falls or outcome(column.name))) or (
        regular and (named or not column.is_row_label)
    ):
        remarks.refuse(message)
    elif not column.is_row_label or named:
        remarks.warnings.append(message)
