"""Find the columns that count units: in a row, withdrawn at a time, or on test."""

import math
import re

import numpy as np

from wexp._checks import Floats
from wexp.reading.columns import Column, Roles
from wexp.reading.flags import NO_COLUMN, Answer, Options, Question, Remarks
from wexp.reading.status_codes import status_answers


def find_counts(roles: Roles, options: Options, remarks: Remarks) -> None:
    """Fill in the count, the withdrawals and the number on test, where no flag has."""
    counts = [c for c in roles.unused if c.says("count") and any(c.cells) and not options.count]
    if len(counts) > 1:
        raise Question("Several columns could count the units.", [{"count": c} for c in counts])
    whole = could_count(roles.unused) if options.count != NO_COLUMN else []
    failures = roles.count or _failures(whole) or next(iter(counts), None)
    statuses = [c for c in roles.unused if c.is_status and not (c in whole and c.has_outcome)]
    is_per_unit = statuses or options.event or options.failed or options.count == NO_COLUMN
    if roles.at_risk:
        roles.count = failures
    elif roles.removed or not is_per_unit:
        vars(roles).update(life_table(roles.time, whole, failures, roles.removed))
    has_flag = any(column.is_status for column in roles.unused)
    if not (
        statuses or options.failed or roles.event or roles.count or roles.survivors or options.count
    ):
        failures = None if options.event else failures
        _ask_about_table(roles.time, failures, [c for c in whole if c is not failures])
    if not (count := roles.count or next(iter(counts), None)):
        return
    roles.count, advice = count, "Name any survivors with --censored-times, --removed or --at-risk."
    if (
        "freq" in count.name.lower()
        and min(count.values) > 1
        and 2 * len(count.codes) <= len(count.seen)
    ):
        remarks.warnings.append(
            f"{count.label} counts units here. If it is in hertz, add --count none."
        )
    if is_per_unit or roles.survivors or has_flag:
        return
    if count.is_of_survivors or count.says("at risk"):
        raise ValueError(f"--count would take the units in {count.label} for failures. {advice}")
    if count.is_of_failures or any(0 in column.values for column in (count, *whole)):
        remarks.warnings.append(f"Every unit in {count.label} is taken to have failed. {advice}")


def could_count(columns: list[Column]) -> list[Column]:
    whole = (c for c in columns if c.is_whole and not c.says("covariate", "cumulative"))
    return [c for c in whole if c.has_outcome or c.says("at risk") or not c.is_row_label][:20]


def _failures(whole: list[Column]) -> Column | None:
    named = [column for column in whole if column.is_of_failures]
    return named[0] if len(named) == 1 else None


def life_table(
    time: Column, columns: list[Column], count: Column | None = None, removed: Column | None = None
) -> Answer:
    """The failures, withdrawals and number on test, if their names or their sums show them."""
    count = count or _failures(could_count(columns))
    others = [column for column in could_count(columns) if column is not count]
    removed = removed or next((c for c in others if _is_withdrawn(c, time, count, others)), None)
    for at_risk in others:
        beside, rest = None if removed is at_risk else removed, {*others} - {at_risk, removed}
        failures = count or (rest.pop() if len(rest) == 1 else None)
        # The name tells only if the failures are known; otherwise the sums must.
        enough = 1 if count and any(count.values > 1) and at_risk.says("at risk") else 2
        if failures and _adds_up(time, at_risk, failures, beside) >= enough:
            return {"count": failures, "removed": beside, "at_risk": at_risk}
    return {"count": count, "removed": removed} if removed else {}


def _is_withdrawn(column: Column, time: Column, count: Column | None, others: list[Column]) -> bool:
    if not count:  # a row for each failure, unless another column of small numbers counts them
        small = [c for c in others if min(c.filled) <= 10 and max(c.filled) > 1]
        is_named = column.says("removed") and not (column.is_flag and column.role == "status")
        is_named |= column.says("scheme") and is_lumpy(column)
        return is_named and time.rises and small == [column]
    # A 0/1 column may be a status, beside the ordinal of each of a unit's events.
    may_be_ordinal = min(count.values) == 1 and not re.search(r"(?i)s$|^n\W", count.name)
    if column.is_flag and may_be_ordinal and ("event" in count.name.lower() or not time.rises):
        return False
    return column.says("removed") and (any(count.values > 1) or not all(column.values <= 1))


def is_lumpy(column: Column) -> bool:
    """Whether, as with withdrawals, most times have none, or the last has most."""
    *early, last = values = np.nan_to_num(column.values)
    leads = last > max(early, default=0) * (1 if 0 in early else 2) and values.min() <= 2
    is_count = values.max() > 1 and (min(column.filled) <= 10 or last > 0)
    return is_count and (leads or 2 * (values == 0).sum() >= values.size)


def withdrawals(times: Floats, at_risk: Floats, leaving: Floats) -> Floats:
    """The units that go, after each time, beyond those `leaving`; negative where none can.

    The number on test may be given before each time or after it, and starts afresh where the
    times do, as they do for a second group.
    """
    last = np.append(np.diff(times) < 0, True)
    before = at_risk - leaving - np.where(last, 0, np.roll(at_risk, -1))
    after = at_risk - np.where(last, 0, np.roll(at_risk + leaving, -1))
    return max(before, after, key=lambda gone: ((gone >= 0).all(), (gone[~last] == 0).sum()))


def _adds_up(time: Column, at_risk: Column, count: Column, removed: Column | None = None) -> int:
    """1 if a column could be the number on test, and 2 if it falls by just those that leave."""
    leaving = sum(np.nan_to_num(column.values) for column in (count, removed) if column)
    within, steps = np.diff(time.values) >= 0, np.diff(at_risk.values)
    gone = withdrawals(time.values, at_risk.values, np.asarray(leaving))
    exact = (gone[:-1] == 0)[within & (steps < 0)].sum() >= max(2, within.sum() / 2)
    is_serial = all(steps == -1) and not at_risk.says("at risk")  # which falls by one too
    return (
        1 + int(exact and not is_serial) if all(gone >= 0) and 2 * sum(within) >= within.size else 0
    )


def _is_inspected(time: Column, failures: Column, other: Column) -> bool:
    """Whether a column counts the units inspected, or found working, when failures were found."""
    covers = all(other.values >= failures.values) or np.ptp(other.values + failures.values) == 0
    return covers and not _adds_up(time, other, failures)


def table_answer(time: Column, count: Column, other: Column) -> Answer:
    return {"count": count, "at_risk" if _adds_up(time, other, count) else "removed": other}


def _ask_about_table(time: Column, failures: Column | None, others: list[Column]) -> None:
    """With no status, stop at whole numbers that may count failures or withdrawals at each time."""
    flags = [column for column in others if column.is_status]
    small = [c for c in others if min(c.filled) <= 10 and c.filled.any() and c not in flags]
    lumpy = [
        c for c in small if is_lumpy(c) and time.rises and len(time.seen) > 3 and len(others) < 4
    ]
    lumpy += [c for c in small if c.says("removed", "scheme") and (time.rises or is_lumpy(c))]
    answers: list[Answer] = [{"removed": column} for column in dict.fromkeys(lumpy) if not failures]
    # Most survivors leave at the end, and a test is read at round times.
    is_round = time.is_row_label or (time.is_whole and math.gcd(*map(int, time.filled)) > 1)
    if (
        not failures
        and len(others) > 1
        and (lumpy or (len(others) == 2 and is_round and time.rises))
    ):
        counts = [column for column in small if max(column.filled) > 1]
        failures = min(counts, key=lambda column: np.nan_to_num(column.values[-1]), default=None)
    elif failures and not (failures.is_of_failures and (flags or time.rises)):
        failures = None
    # Under a name such as "event", 1 and 2 are codes.
    if failures and max(failures.filled) > 1 + (failures.says("one is failure") and not flags):
        pairs = [
            table_answer(time, failures, c)
            for c in others
            if c is not failures and not _is_inspected(time, failures, c)
        ]
        answers = (
            [a for column in flags for a in status_answers(column, time.values)] + pairs + answers
        )
    elif not answers:
        return
    if answers or not failures:
        raise Question("The file may be a table of counts.", [*answers, {"count": NO_COLUMN}])
    raise ValueError(
        f"Column {failures.label} counts failures, but no column counts the units that did not "
        "fail. Add one named 'removed', or if all failed, rename this one 'count'. Failures found "
        "at inspections are interval-censored, which is not modelled. If the column holds codes, "
        "name the failure's with --failed; if it is none of these, add --count none."
    )
