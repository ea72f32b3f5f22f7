"""Divide the units into the groups that a column names, and see whether those differ."""

import numpy as np

from wexp.reading.columns import Column, labels
from wexp.reading.flags import Remarks, as_flags, quoted
from wexp.reading.units import Units
from wexp.reading.vocabulary import code

MOST_GROUPS = 50
_MOST_LEVELS, _MOST_COMPARED = 10, 2000


def split_by(column: Column, units: Units) -> dict[str, Units]:
    """The units under each label, in the order in which the labels appear."""
    advice = "give --by a column of groups, such as a batch or a stress level, or leave it out"
    if (size := len(column.spellings)) > MOST_GROUPS:
        raise ValueError(
            f"{column.label} has {size:,} different values, over {MOST_GROUPS}: {advice}."
        )
    found = np.array(column.cells, object)[units.rows]
    groups = {label: units.take(found == label) for label in column.spellings if label in found}
    for where in (column.where(groups[label].rows[0]) for label in groups if not code(label)):
        raise ValueError(f"{where}: the group is missing. Give every row a label, or drop --by.")
    if len(groups) == 1:
        raise ValueError(
            f"{column.label} puts every unit in one group, {quoted(*groups)}: {advice}."
        )
    return groups


def warn_of_pooling(columns: list[Column], samples: list[Units], remarks: Remarks) -> None:
    """Name the columns of groups whose lives differ widely, and by more than chance."""
    columns = [c for c in columns if 1 < len(c.spellings) <= min(_MOST_LEVELS, len(c.cells) / 2)]
    tests = [(*log_rank(column, units), column) for column in columns for units in samples]
    tests.sort(key=lambda test: test[0])
    if differing := [c for chance, is_wide, c in tests if is_wide and chance < 0.01 / len(tests)]:
        remarks.warnings.append(
            f"The lifetimes differ widely between the groups in {labels(dict.fromkeys(differing))}"
            f", and the fit pools them. Fit each group with {as_flags(by=differing[0])}."
        )


def log_rank(column: Column, units: Units) -> tuple[float, bool]:
    """The p-value of the log-rank test, and whether the groups are far apart."""
    from scipy.special import chdtrc  # slow to import, and most files have no groups

    chosen = np.random.default_rng(0).permutation(units.rows.size)[:_MOST_COMPARED]
    times, failed, counts, rows = units.take(chosen)
    members = np.array([[column.cells[row] == label for label in column.spellings] for row in rows])
    # A cause of failure divides the units too, but no survivor shares its label.
    if not (failed.all() or np.any(members[failed].any(axis=0) & members[~failed].any(axis=0))):
        return 1.0, False
    members, (when, at) = members * counts[:, None], np.unique(times[failed], return_inverse=True)
    at_risk, deaths = (times >= when[:, None]) @ members, np.bincount(at, counts[failed])
    n, failures, sizes = at_risk.sum(axis=1), failed @ members, members.sum(axis=0)
    share, weight = at_risk / n[:, None], deaths * (n - deaths) / np.maximum(n - 1, 1)
    excess, variance = failures - deaths @ share, np.diag(weight @ share) - share.T * weight @ share
    statistic = excess @ np.linalg.pinv(variance, rtol=1e-10) @ excess
    lives, is_large = times @ members / np.maximum(failures, 1), sizes >= max(3, 0.05 * sizes.sum())
    shortest = lives[is_large & (failures > 0)].min(initial=np.inf)
    # Groups that do not overlap score about 1 for each failure.
    is_apart = all(is_large[sizes > 0]) and statistic >= 0.6 * failures.sum()
    is_wide = is_apart or lives[is_large].max(initial=0) >= 5 * shortest
    freedom = max(np.linalg.matrix_rank(variance, rtol=1e-10), 1)
    return float(chdtrc(freedom, max(statistic, 0))), bool(is_wide)
