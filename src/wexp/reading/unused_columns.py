"""Question the columns left over that could change who failed, how many, or when."""

import numpy as np

from wexp.reading import unmodelled
from wexp.reading.columns import Column, Roles, glance, labels
from wexp.reading.flags import NO_COLUMN, Answer, Options, Question, Remarks, as_flags
from wexp.reading.status_codes import status_answers, survivor_code
from wexp.reading.status_column import own_statuses
from wexp.reading.units import Units
from wexp.reading.vocabulary import PLANNED, STATES

_ASK, _WARN = 2, 1
_WARNINGS = {
    "units": "seems to name the units, and some have several rows. Each row is taken as a new unit "
    "from age 0, which is wrong for repairs or repeated readings.",
    "status": "is not used. If it tells failed from censored units, add {event}; if not, add "
    "--event none.",
    "count": "is not used. If it counts the units in a row, add {count}; if those withdrawn or on "
    "test, name it with --removed or --at-risk; if neither, add --count none.",
    "entry": "may hold entry times, or the start of an interval. Late entry and interval censoring "
    "are not modelled: every unit is taken as watched from time 0.",
    "list": "is not used, and every unit is taken to have failed. If it lists the times of units "
    "that did not, name it with --censored-times. An interval of failure is not modelled.",
}


def check_unused(roles: Roles, units: Units, options: Options, remarks: Remarks) -> list[Column]:
    """Ask at a strong sign, and give one warning for each kind of weak one. Return the rest."""
    units = units.take(glance(np.unique(units.rows, return_index=True)[1]))
    time, whole = roles.time.take(units.rows), {c.take(units.rows): c for c in roles.unused}
    stated = bool(roles.event or roles.survivors or options.event)
    counted = options.count or roles.count or roles.removed or roles.at_risk
    for column in whole:
        unmodelled.refuse_by_codes(column, units.times, units.failed, remarks)
    counts = {column: _as_count(column, units) for column in whole if not counted}
    statuses = {column: _as_status(column, units) for column in whole if not stated}

    answers: list[Answer] = [{"count": column} for column in counts if counts[column] == _ASK]
    plain = {"count": NO_COLUMN} if answers else {}
    asked = [column for column in statuses if statuses[column] == _ASK]
    for column in dict.fromkeys(own_statuses(time, asked) + asked):
        answers, plain = answers + status_answers(column, units.times), plain | {"event": NO_COLUMN}
    if plain:
        raise Question("It is not evident how many units failed, and when.", [*answers, plain])

    repeated = [c for c in whole if len(whole[c].spellings) < len(whole[c].cells)]
    numeric = [c for c in whole if c.is_measured and not (c.is_row_label or roles.unit)]
    signs = {
        "units": [column for column in repeated if unmodelled.names_units(column, *units[:3])],
        "status": [column for column in statuses if statuses[column]],
        "count": [column for column in counts if counts[column]],
        "entry": unmodelled.entries(numeric, time, units.failed & stated),
        "list": [c for c in numeric if not stated and unmodelled.is_second_list(c, time)],
    }
    for kind, columns in signs.items():
        if found := [column for column in columns if whole.pop(column, None)]:
            flags = {"event": as_flags(event=found[0]), "count": as_flags(count=found[0])}
            more = f" The same goes for {labels(found[1:])}." * (len(found) > 1)
            remarks.warnings.append(
                f"Column {found[0].label} {_WARNINGS[kind].format(**flags)}{more}"
            )
    return list(whole.values())


def _as_status(column: Column, units: Units) -> int:
    """With no status every unit counts as failed, so a column that might be one matters."""
    found, times = column.codes, units.times
    is_planned = any(map(PLANNED.search, found))
    mentioned = {word for value in found for word in (value, *value.split()) if len(word) > 1}
    telling = is_planned or mentioned & {*STATES, "none"}
    is_label = column.is_row_label and (len(found) > 2 or not column.name)
    if not telling and (
        not found or is_label or column.role == "count" or column.says("covariate")
    ):
        return 0
    blank, is_text = column.holds({"", "none"}), not (column.is_numeric or column.says("note"))
    gapped = blank.any() and not blank.all() and not column.says("note")
    # A cause of failure is blank for the units that ran longest, or is called so.
    outlast = (times[blank][:, None] >= times[~blank]).mean() if gapped and blank.sum() > 1 else 0
    is_cause = column.says("cause") or outlast >= (1 if column.is_numeric else 0.8)
    is_reason = is_text and column.says("reason")
    marks_last = (len(found) < 3 or not column.is_numeric) and (times == times.max()).sum() > 1
    is_sure: object = is_cause and (gapped or is_planned)
    is_sure = is_sure or (is_reason and not column.says("failed"))
    is_sure = (
        is_sure or found & STATES - {"c", "d"} or (marks_last and survivor_code(column, times))
    )
    is_few = len(found) <= min(3, len(column.cells) - 1)
    return (
        _ASK
        if is_sure or column.is_flag
        else bool(telling or is_few or is_reason or (is_text and gapped))
    )


def _as_count(column: Column, units: Units) -> int:
    values, times, failed = column.values, units.times, units.failed
    is_label = column.is_row_label or (column.says("id") and column.role != "count")
    if is_label or column.says("entry", "covariate") or not (column.is_whole and any(values > 1)):
        return 0
    least, most = min(column.filled), max(column.filled)
    if column.says("only a count") and (least <= 10 or len(column.name) == 1):
        return _ASK
    # Counts save repeating a row, so with them few rows share a time and a status.
    grouped = len(set(zip(times, failed, strict=True))) > 0.8 * times.size and all(values >= 0)
    # Units fail a few at a time, and are taken off test in numbers.
    few, many = values[failed], values[~failed]
    if grouped and least and few.size and many.size and not column.may_be_time:
        is_larger = many.max() > few.max() * (1 if np.median(few) <= 8 else 20)
        if is_larger and many.mean() >= 3 * few.mean():
            return _ASK
    mostly_ones = most > 2 and least == 1 and 3 * (values == 1).sum() >= values.size
    is_sorted = all((np.diff(times[failed == status]) > 0).all() for status in (True, False))
    is_small = least <= 5 or (least <= 20 and 2 * len(set(values)) > values.size)
    tabulated = (
        is_sorted
        and is_small
        and most > 2 - failed.all()
        and sorted(values) != [*range(1, values.size + 1)]
    )
    is_named = (column.role == "count" or column.says("amount")) and not column.says("weight")
    is_named |= not column.name or (column.says("at risk") and all(np.diff(values) < 0))
    return _WARN * bool(is_named or (grouped and (mostly_ones or tabulated)))
