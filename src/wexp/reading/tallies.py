"""Find the columns that count units: in a row, withdrawn at a time, or on test."""

import math
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from wexp._checks import Floats
from wexp.reading import vocabulary
from wexp.reading.columns import Column, labels
from wexp.reading.flags import NO_COLUMN, Options
from wexp.reading.status import is_flag, is_status
from wexp.reading.vocabulary import hints, outcome, words


@dataclass(frozen=True)
class Tallies:
    count: Column | None = None
    removed: Column | None = None
    at_risk: Column | None = None

    @property
    def removal(self) -> bool:
        """Whether the survivors are counted apart, so that the rows themselves are failures."""
        return bool(self.removed or self.at_risk)


def withdrawals(times: Floats, at_risk: Floats, leaving: Floats) -> Floats:
    """The units that go, after each time, beyond those `leaving`; negative where none can.

    The number on test may be given before each time or after it, and starts afresh where the
    times do, as they do for a second group.
    """
    last = np.append(np.diff(times) < 0, True)
    before = at_risk - leaving - np.where(last, 0, np.roll(at_risk, -1))
    after = at_risk - np.where(last, 0, np.roll(at_risk + leaving, -1))
    return max(before, after, key=lambda gone: ((gone >= 0).all(), (gone[~last] == 0).sum()))


def find_tallies(
    time: Column, free: list[Column], given: Tallies, options: Options, guessed: bool = False
) -> Tallies:
    """Complete what the flags have `given`. With a `guessed` time, advice names that too."""
    certain = [c for c in free if " ".join(words(c.name)) in vocabulary.COUNT and any(c.cells)]
    if len(certain) > 1 and options.count is None:
        raise ValueError(f"Choose the count column among {labels(certain)} with --count.")
    plain = replace(given, count=certain[0]) if certain and options.count is None else given
    tallies = [
        column
        for column in free
        if column.is_tally
        and (outcome(column.name) or hints(column.name, "at risk") or not column.is_row_label)
        and not (hints(column.name, "covariate") or hints(column.name, "cumulative"))
    ]
    named = [c for c in tallies if outcome(c.name) == "failed"]
    failures = given.count or (named[0] if len(named) == 1 else plain.count)
    removed = given.removed
    if given.at_risk or (removed and options.count == NO_COLUMN):
        return replace(given, count=None if options.count == NO_COLUMN else failures)
    others = [column for column in tallies if column is not failures]
    if not removed:
        survivors = [column for column in others if hints(column.name, "removed")]
        stated = options.event or options.failed is not None or options.count == NO_COLUMN
        if stated or any(is_status(c) for c in free if c not in (failures, *survivors)):
            return plain
        removed = next((column for column in survivors if _is_count(column, failures)), None)
    for at_risk in others:
        beside = None if removed is at_risk else removed
        rest = [c for c in others if c not in (at_risk, removed)]
        count = failures or (rest[0] if len(rest) == 1 else None)
        # The name tells only if the failures are known; otherwise the sums must.
        enough = 1 if failures and _is_count(failures) and hints(at_risk.name, "at risk") else 2
        if count and _evidence_at_risk(time, at_risk, count, beside) >= enough:
            return Tallies(count, beside, at_risk)
    if given.removed or (removed and failures):
        return Tallies(failures, removed)
    if time.rises and not given.count:
        is_bare = all(c in tallies or c.is_row_label or hints(c.name, "covariate") for c in free)
        if not failures and len(others) == 3:  # the number on test, beside the two that matter
            trios = permutations(others)
            others = next(
                (two for n, *two in trios if _evidence_at_risk(time, n, *two) > 1), others
            )
        time_flag = f"--time {time.argument} " * guessed
        if failures in named or (is_bare and len(others) == 2 and not failures):
            _ask_about_life_table(time, failures, others, time_flag)
        elif not failures:
            return Tallies(None, _withdrawn(others, is_bare, time_flag))
    return plain


def _is_count(column: Column, beside: Column | None = None) -> bool:
    """Whether a column holds more than a yes or a no, alone or as a tick beside another."""
    if beside and np.isnan(column.values).any():
        return True
    return any(np.nanmax(c.values, initial=0) > 1 for c in (column, beside) if c)


def is_lumpy(column: Column) -> bool:
    """Whether, as with withdrawals, most times have none, or the last has most."""
    *early, last = values = np.nan_to_num(column.values)
    if not _is_count(column) or (np.nanmin(column.values) > 10 and np.isnan(column.values[-1])):
        return False  # a flag, or the shorter of two lists
    leads = last > max(early, default=0) * (1 if 0 in early else 2) and values.min() <= 2
    return bool(leads or 2 * (values == 0).sum() >= values.size)


def _evidence_at_risk(time: Column, at_risk: Column, count: Column, removed: Column | None) -> int:
    """1 if a column could be the number on test, and 2 if it falls by just those that leave."""
    leaving = np.nan_to_num(count.values) + (np.nan_to_num(removed.values) if removed else 0)
    within = np.diff(time.values) >= 0
    gone = withdrawals(time.values, at_risk.values, leaving)
    if not (gone >= 0).all() or 2 * within.sum() < within.size:
        return 0
    exact = (gone[:-1] == 0)[within & (np.diff(at_risk.values) < 0)].sum()
    # A serial number, too, may fall by one in each row.
    is_serial = (np.diff(at_risk.values) == -1).all() and not hints(at_risk.name, "at risk")
    return 1 + int(exact >= max(2, within.sum() / 2) and not is_serial)


def _withdrawn(tallies: list[Column], is_bare: bool, time_flag: str) -> Column | None:
    """The column of withdrawals in a table with a row for each failure, if there is one."""
    for column in tallies:
        by_word, by_letter = hints(column.name, "removed"), hints(column.name, "scheme")
        if by_word and np.nanmin(column.values) > 10:
            raise ValueError(
                f"If column {column.label} lists the times of units that did not fail, use "
                f"{time_flag}--censored-times {column.argument}; if it counts the units "
                f"withdrawn at each failure, --removed {column.argument}."
            )
        # Under a name such as "censored", 0, 1 and 2 are more likely codes.
        is_code = vocabulary.role(column.name) == "status" and is_flag(column)
        if not is_code and ((by_word and _is_count(column)) or (by_letter and is_lumpy(column))):
            return column
        is_alone = is_bare and len(tallies) == 1 and vocabulary.role(column.name) != "status"
        shaped = (
            is_alone
            and column.values.size > 3
            and (is_lumpy(column) or set(column.values) == {0, 1, 2})
        )
        is_small = column.values.any() and np.nanmin(column.values) <= 10
        if shaped or ((by_word or by_letter) and is_small and not is_code):
            raise ValueError(
                f"Column {column.label} may count the units withdrawn at each failure, as in "
                f"progressive censoring: use {time_flag}--removed {column.argument} if so. If it "
                "counts the failures at each time, add a column 'removed' for the survivors; if "
                "it is a status, name it with --event; if it is none of these, use --count none."
            )
    return None


def _ask_about_life_table(
    time: Column, failures: Column | None, others: list[Column], time_flag: str
) -> None:
    """Stop at a table that has a row for each time, where the counts' roles are not evident."""
    if failures is None:
        # Most survivors leave at the end, and a test is read at round times.
        failures, other = sorted(others, key=lambda column: np.nan_to_num(column.values[-1]))
        is_round = time.is_row_label or (time.is_tally and math.gcd(*map(int, time.values)) > 1)
        is_lump = is_lumpy(other) and other.values[-1] == np.nanmax(other.values)
        if not (is_round or is_lump) or np.nanmin(failures.values) > 10 or not _is_count(failures):
            return
        others = [other]
    elif np.nanmax(failures.values) <= 1 + vocabulary.one_means_failure(failures.name):
        return  # a status
    if not others:
        raise ValueError(
            f"Column {failures.label} counts failures, but no column counts the units that did "
            "not fail. Add one named 'removed' for those withdrawn at each time, or if all "
            "failed, rename this one 'count'. Failures found at inspections are interval-"
            "censored, which is not modelled. If it holds codes, name the failure's with --failed."
        )
    other = max(others, key=lambda column: (bool(outcome(column.name)), is_lumpy(column)))
    meaning, flag = "withdrawn unfailed", "--removed"
    if _evidence_at_risk(time, other, failures, None):
        meaning, flag = "on test", "--at-risk"
    elif (other.values >= failures.values).all() or np.ptp(other.values + failures.values) == 0:
        raise ValueError(
            f"Column {failures.label} seems to count the failures found among the units in "
            f"{other.label}. Such inspection data are left- or interval-censored, which is not "
            "modelled. If that column counts units withdrawn, name it 'removed'."
        )
    raise ValueError(
        f"This looks like a life table. If {failures.label} counts the failures at each time and "
        f"{other.label} the units {meaning}, use {time_flag}--count {failures.argument} {flag} "
        f"{other.argument}. If each row is one unit, say so with --count none."
    )
