"""Divide the units into the groups that a column names, and see whether those differ."""

import math

import numpy as np
from numpy.typing import NDArray

from wexp.reading.columns import Column
from wexp.reading.flags import quoted
from wexp.reading.units import Units
from wexp.reading.vocabulary import is_missing

MOST_GROUPS = 50
_MOST_LEVELS, _MOST_COMPARED = 10, 4000


def rows_by_label(column: Column, units: Units) -> dict[str, NDArray[np.intp]]:
    """The rows that hold units under each label, in the order in which the labels appear."""
    index_of = {label: index for index, label in enumerate(column.spellings)}
    if len(index_of) > MOST_GROUPS:
        raise ValueError(
            f"Column {column.label} has {len(index_of):,} different values, and --by takes at "
            f"most {MOST_GROUPS}: name a column of groups, such as a batch or a stress level."
        )
    for label in filter(is_missing, index_of):
        raise ValueError(
            f"{column.where(column.cells.index(label))}: the group is missing. Give every row "
            "a label, or leave out --by."
        )
    indices = np.resize([index_of[cell] for cell in column.cells], units.times.size)
    indices[units.counts == 0] = -1
    rows = {label: np.flatnonzero(indices == index) for label, index in index_of.items()}
    rows = {label: at for label, at in rows.items() if at.size}
    if len(rows) == 1:
        raise ValueError(
            f"Column {column.label} puts every unit in one group, {quoted(next(iter(rows)))}: "
            "give --by another column, or leave it out."
        )
    return rows


def compare(
    column: Column, units: Units, strata: list[NDArray[np.intp]]
) -> tuple[float, bool] | None:
    """If a column names groups: the log-rank p-value within strata, and whether the gap is wide."""
    size = len(column.spellings)
    if not 1 < size <= min(_MOST_LEVELS, units.rows / 2):
        return None
    index_of = {label: index for index, label in enumerate(column.spellings)}
    excess, exposure, failures, sizes = np.zeros((4, size))
    variance, is_cause = np.zeros((size, size)), True
    for at in strata:
        if at.size > _MOST_COMPARED:
            at = np.random.default_rng(0).choice(at, _MOST_COMPARED, replace=False)
        group = np.array([index_of[column.cells[row]] for row in at % units.rows])
        failed, counts = units.failed[at], units.counts[at]
        # A cause of failure divides the units too, but no survivor shares its label.
        is_cause &= not failed.all() and not set(group[failed]) & set(group[~failed])
        distinct, when = np.unique(units.times[at], return_inverse=True)
        leaving, deaths = np.zeros((2, distinct.size, size))
        np.add.at(leaving, (when, group), counts)
        np.add.at(deaths, (when, group), counts * failed)
        at_risk = leaving[::-1].cumsum(axis=0)[::-1]
        n, d = at_risk.sum(axis=1), deaths.sum(axis=1)
        share, weight = at_risk / np.maximum(n, 1)[:, None], d * (n - d) / np.maximum(n - 1, 1)
        excess += deaths.sum(axis=0) - d @ share
        variance += np.diag(weight @ share) - share.T * weight @ share
        exposure += distinct @ leaving
        failures += deaths.sum(axis=0)
        sizes += at_risk[0]
    freedom = np.linalg.matrix_rank(variance, rtol=1e-10)
    if is_cause or not freedom:
        return None
    statistic = excess @ np.linalg.pinv(variance, rtol=1e-10) @ excess
    # Wilson and Hilferty's approximation to chi-squared, since SciPy is slow to import.
    spread = 2 / (9 * freedom)
    z = (np.cbrt(statistic / freedom) - 1 + spread) / math.sqrt(spread)
    lives, is_large = exposure / np.maximum(failures, 1), sizes >= 0.05 * sizes.sum()
    shortest = lives[is_large & (failures > 0)].min(initial=np.inf)
    # Groups that do not overlap score about 1 for each failure.
    is_wide = lives[is_large].max() >= 5 * shortest or statistic >= 0.6 * failures.sum()
    return math.erfc(z / math.sqrt(2)) / 2, bool(is_wide)
