"""Recognise data that are not right-censored lifetimes: intervals, late entry, repairs, curves."""

from itertools import permutations

import numpy as np

from wexp._checks import Floats
from wexp.reading.columns import Column, Mask
from wexp.reading.dates import date_unit
from wexp.reading.flags import Remarks
from wexp.reading.vocabulary import TIME_UNIT, YES, words

ELSEWHERE = "Only right censoring is modelled: use a program for left- or interval-censored data"


def open_ends(lower: Floats, upper: Floats) -> Mask:
    """Where an upper end is none: a blank, a word, -1 or 0, or a huge number such as 9999."""
    longest = np.nanmax(lower, initial=0)
    nines = np.isin(upper, 10.0 ** np.arange(3, 13) - 1) & (upper > longest)
    return ~(upper > 0) | nines | (upper > 1e6 * longest)


def is_right_censoring(lower: Column, upper: Column) -> bool:
    """Whether two ends are equal in some rows, and the upper one is open in all the others."""
    equal, is_open = lower.values == upper.values, open_ends(lower.values, upper.values)
    gapped = is_open.any() or upper.says("upper")
    return bool(gapped and equal.any() and (equal | is_open).all() and _stands_after(upper, lower))


def _stands_after(upper: Column, lower: Column) -> bool:
    """Equal ends with a gap in one are right- or left-censored according to which is which."""
    is_later = upper.says("upper") or upper.is_of_failures or upper.position > lower.position
    return is_later and not (upper.says("lower") or lower.says("upper"))


def _is_before(lower: Column, upper: Column) -> bool:
    """Whether one column never exceeds the other, and sometimes falls short of it."""
    closed = ~open_ends(lower.values, upper.values)
    low, high = np.nan_to_num(lower.values[closed]), upper.values[closed]
    return bool(lower.filled.any() and all((low >= 0) & (low <= high)) and any(low < high))


def is_same_scale(first: Column, second: Column) -> bool:
    """Whether two columns could be in one unit. If not, their order is evidence of nothing."""
    low, high = sorted((first.filled, second.filled), key=np.max)
    return bool(low.max() >= high.min() or 2 * np.median(low) >= np.median(high))


def is_second_list(column: Column, time: Column) -> bool:
    """Whether a column is like the time, and is shorter or ends an interval that the time opens."""
    is_like = not column.says("covariate", "weight", "derived") and is_same_scale(column, time)
    return is_like and (column.filled.size < time.filled.size or _is_before(time, column))


def is_entry(column: Column, time: Column, failed: Mask, tried: int) -> bool:
    """Whether a column, of several `tried`, is always below the time by name or beyond chance."""
    if not _is_before(column, time) or column.says("derived") or date_unit(column):
        return False
    # The chance that the order would hold if the rows were paired at random.
    values, rank = -np.sort(-np.nan_to_num(column.values)), np.arange(failed.size)
    chance = np.prod(((time.values >= values[:, None]).sum(axis=1) - rank) / (rank[::-1] + 1))
    is_near = 2 * np.median(values) >= np.median(time.values) and tried < 5
    is_odd = chance < 0.05 / tried or (is_near and not column.says("covariate", "weight"))
    # The time of another event, unlike an entry, is often missing or equal to the failure's.
    is_named = column.says("entry") and not column.says("covariate")
    return bool(is_named or (is_odd and all((column.values < time.values)[failed])))


def refuse_any_pair(columns: list[Column], named: list[Column], remarks: Remarks) -> None:
    """With no evident time, stop if any two columns bound a failure or the time under watch."""
    for lower, upper in permutations([column for column in columns if column.is_measured][:20], 2):
        is_entry = lower.says("entry") and named != [upper] and len(named) < 2
        if is_entry and _is_before(lower, upper) and is_same_scale(lower, upper):
            remarks.refuse(
                f"Columns {lower.label} and {upper.label} seem to give the ages at which a unit "
                "came under watch and left it. Late entry is not modelled. If they are readings "
                "of a clock that ran before the unit was new, name them with --start and --time."
            )
        # Among many columns, some two may fit the pattern by chance.
        if len(columns) < 5 or abs(upper.position - lower.position) == 1:
            refuse_intervals(lower, upper, remarks)


def refuse_intervals(lower: Column, upper: Column, remarks: Remarks) -> None:
    """Stop if two columns bound the time of failure."""
    # Counts stand beside each other, or beside weeks 1, 2, 3.
    are_counts = lower.is_whole and all(c.has_outcome or c.is_row_label for c in (lower, upper))
    if are_counts or not upper.is_measured or not _is_before(lower, upper):
        return
    low, high = np.nan_to_num(lower.values), upper.values
    closed = ~open_ends(low, high)
    # Units inspected on one schedule fail in intervals that touch and do not overlap.
    spans = np.unique(np.array([low, high])[:, closed & (low < high)], axis=1)
    gaps = spans[0, 1:] - spans[1, :-1]
    scheduled = gaps.size > 1 and gaps.min() >= 0 and 2 * (gaps == 0).sum() >= gaps.size
    # Ends that would be right censoring, but for some rows.
    gapped = not closed.all() or np.isnan(lower.values).any()
    mixed = gapped and (low == high)[closed].mean() > 0.2 and _stands_after(upper, lower)
    shaped = (scheduled or (mixed and not upper.may_be_time)) and not lower.is_flag
    named = lower.says("lower") and upper.says("upper")
    named &= len(words(lower.name)) == len(words(upper.name))
    if shaped or named or lower.says("inspected"):
        pair = f"Columns {lower.label} and {upper.label}"
        remarks.refuse(f"{pair} give an interval in which each unit failed. {ELSEWHERE}.")


def refuse_by_codes(column: Column, times: Floats, failed: Mask, remarks: Remarks) -> None:
    """Stop at several units of time, or at a flag for the failures found at the first look."""
    if all(map(TIME_UNIT.fullmatch, column.codes)) and len({v[0] for v in column.codes}) > 1:
        raise ValueError(f"Column {column.shown} gives several units of time: convert them to one.")
    marked = column.holds(YES | {"x"}) & (column.is_flag or column.codes == {"x"})
    is_first = all(marked == failed & (times == times.min())) and 1 < sum(marked) < 0.7 * times.size
    is_spelt = column.codes & {"interval", "interval censored", "left censored"}
    if is_spelt or is_first or (marked.any() and column.says("left")):
        remarks.refuse(f"Column {column.label} may mark failures before their times. {ELSEWHERE}.")


def names_units(column: Column, times: Floats, failed: Mask, counts: Floats) -> bool:
    """Whether a column's labels are those of single units, and not of groups."""
    labels, index = np.unique(column.cells, return_inverse=True)
    if labels.size < 2 or "" in labels or column.is_flag or column.says("group"):
        return False
    # In a history, a unit's rows stand together, in order of age, and only its last is censored.
    same, many = np.diff(index) == 0, labels.size >= max(3, index.size / 3)
    in_turn = sum(~same) < labels.size <= 0.8 * index.size and all(np.diff(times)[same] > 0)
    is_closed = all(failed[:-1][same]) and 0.7 * labels.size < sum(counts[~failed]) <= labels.size
    is_ragged = many and any(np.diff(times) < 0) and np.ptp(np.bincount(index)) > 0
    coded = many and labels.size > 3 and all(v[0].isalpha() and v[-1].isdigit() for v in labels)
    return bool(column.says("id") or coded or (in_turn and (is_closed or is_ragged)))


def refuse_curves(time: Column, others: list[Column], remarks: Remarks) -> None:
    """A share or a number that only falls, or only rises, as time goes on is a curve."""
    named = {c for c in others if c.says("curve", "at risk", "survived") and not c.is_flag}
    named |= {column for column in others if column.says("cumulative") and not column.may_be_time}
    is_per_unit = any(c.is_status or c.role == "count" for c in {*others} - named)
    if is_per_unit or time.values.size < 3 or not all(np.diff(time.values) > 0):
        return
    ticks = time.values / np.diff(time.values).min()
    regular = np.allclose(ticks, ticks.round()) and ticks[-1] <= 4 * ticks.size
    for column in (c for c in others if c in named or not (c.is_row_label or c.is_flag)):
        steps, is_named = np.diff(column.values), column in named
        falls = all(steps <= 0) and (is_named or column.values[0] <= 100)
        # Ranks and plotting positions move by the same step for each unit.
        ranks = np.abs(steps - steps.mean()).max() <= 0.3 * abs(steps.mean()) and not regular
        if (falls or (is_named and all(steps >= 0))) and any(steps) and not ranks:
            is_sure = regular or (is_named and (falls or column.has_outcome))
            return (remarks.refuse if is_sure else remarks.warnings.append)(
                f"Column {column.label} looks like a survival curve, or its complement, which "
                "cannot be fitted. Give each unit's time, or the numbers failed and withdrawn."
            )
