"""Question each column left over that could change who failed, how many, or when."""

import numpy as np
from numpy.typing import NDArray

from wexp.reading import unmodelled, vocabulary
from wexp.reading.columns import Column, labels
from wexp.reading.flags import Options, Remarks, listed, quoted
from wexp.reading.groups import compare
from wexp.reading.roles import Roles
from wexp.reading.status import ANY, code, codes, is_flag, survivor_code
from wexp.reading.tallies import is_lumpy
from wexp.reading.units import Units
from wexp.reading.vocabulary import CENSORED_WORDS, FAILURE_WORDS, hints, role


def question_unused(
    roles: Roles, units: Units, strata: list[NDArray[np.intp]], options: Options, remarks: Remarks
) -> None:
    """Stop at a strong doubt, and warn of the first lesser one about each column."""
    has_status = bool(roles.status or roles.survivors)
    if roles.clock.unit and not has_status and options.event is None:
        remarks.warnings.append(
            f"Every date in {roles.clock.time.label} is taken for a failure. If some units were "
            "still running then, add a status column; if none was, say so with --event none."
        )
    comparisons = {}
    for column in roles.unused:
        _refuse_mixed_units(column)
        _refuse_left_censoring(column, units, remarks)
        doubt = None
        if options.count is None and not (roles.tallies.count or roles.tallies.removal):
            doubt = _as_count(column, units)
        if not has_status and options.event is None:
            doubt = _as_status(column, units) or doubt
        if not roles.clock.unit:
            stated = has_status or bool(options.event)
            doubt = doubt or _as_other_end(column, roles.clock.time, units, stated)
        if doubt := _as_unit_id(column, units) or doubt:
            remarks.warnings.append(f"Column {column.label} {doubt}")
        elif compared := compare(column, units, strata):
            comparisons[column] = compared
    differing = [
        column
        for column, (chance, is_large) in sorted(comparisons.items(), key=lambda item: item[1])
        if is_large and chance < 0.05 / len(comparisons)
    ]
    if differing:
        remarks.warnings.append(
            f"The lifetimes differ widely between the groups in {labels(differing)}, and the fit "
            f"pools them. Fit each group with --by {differing[0].argument}."
        )


def _refuse_mixed_units(column: Column) -> None:
    found = codes(column)
    if found <= vocabulary.TIME_UNITS and len({unit[0] for unit in found}) > 1:
        raise ValueError(
            f"Column {column.label} gives several units of time, "
            f"{listed([quoted(unit) for unit in sorted(found)])}: convert the times to one."
        )


def _refuse_left_censoring(column: Column, units: Units, remarks: Remarks) -> None:
    """A flag for failures found at the first look is set at the earliest time alone."""
    kinds = {"interval", "interval censored", "left censored"}
    found = codes(column)
    if not (is_flag(column) or found == {"x"} or found & kinds):
        return
    marked = _holds(column, {"x"} | vocabulary.YES)
    times, failed, _ = units.seen
    earliest = (
        1 < marked.sum() < 0.7 * marked.size and ((times == times.min()) & failed == marked).all()
    )
    if found & kinds or (marked.any() and hints(column.name, "left")) or earliest:
        remarks.refuse(
            f"Column {column.label} seems to mark units that failed at some unknown time before "
            f"the one given. {unmodelled.ELSEWHERE}"
        )


def _holds(column: Column, values: set[str] | frozenset[str]) -> NDArray[np.bool_]:
    spellings = {cell for cell in set(column.seen) if code(cell) in values}
    return np.array([cell in spellings for cell in column.seen])


def _as_status(column: Column, units: Units) -> str | None:
    """With no status every unit counts as failed, so a column that might be one is named."""
    found, times = codes(column), units.seen[0]
    mentioned = {word for value in found for word in (value, *value.split()) if len(word) > 1}
    telling = mentioned & (FAILURE_WORDS | CENSORED_WORDS | {"none"})
    if not telling and (
        not found
        or role(column.name) == "count"
        or hints(column.name, "covariate")
        or (column.is_row_label and (len(found) > 2 or not column.name))
    ):
        return None
    blank = _holds(column, {"", "none"})
    gapped = bool(blank.any() and not blank.all())
    survivor = survivor_code(column, times) if len(found) < 3 or not column.is_numeric else None
    # A cause of failure is blank for the units that ran longest, or is called so.
    outlast = (times[blank][:, None] >= times[~blank]).mean() if gapped and blank.sum() > 1 else 0
    is_cause = hints(column.name, "cause") or outlast >= (1 if column.is_numeric else 0.8)
    is_cause = is_cause and gapped and not hints(column.name, "note")
    failures = "VALUE"
    if gapped and found <= CENSORED_WORDS:
        failures = "''"
    elif (gapped and not is_flag(column)) or (
        len(found) > 2 and found & CENSORED_WORDS - {"c", "s"}
    ):
        failures = ANY
    elif survivor is not None and len(rest := found - {survivor}) == 1 and min(rest).isalnum():
        failures = min(rest)
    shown = [quoted(value) for value in sorted(found)] + ["blanks"] * ("" in column.seen)
    advice = f"--event {column.argument} --failed {failures}"
    worded = (found & (FAILURE_WORDS | CENSORED_WORDS)) - {"c", "d"}
    if is_flag(column) or worded or is_cause or (survivor and (times == times.max()).sum() > 1):
        raise ValueError(
            f"Column {column.label} looks like a status: it holds {listed(shown)}. If it is one, "
            f"name what means a failure, as in {advice}; if every unit failed, say so "
            "with --event none."
        )
    few = len(found) <= 3 and len(found) < len(column.cells)
    if telling or few or (gapped and not column.is_numeric and not hints(column.name, "note")):
        return (
            f"is not used. If it tells failed from censored units, "
            f"add {advice}; if not, --event none."
        )
    return None


def _as_count(column: Column, units: Units) -> str | None:
    name, values = column.name, column.values[np.isfinite(column.values)]
    is_label = column.is_row_label or (hints(name, "id") and role(name) != "count")
    if not column.is_tally or values.max() <= 1 or is_label or hints(name, "entry"):
        return None
    times, failed, _ = units.seen
    least, called = values.min(), role(name) == "count" or hints(name, "count")
    if failed.all() and (hints(name, "removed") or hints(name, "scheme")) and is_lumpy(column):
        raise ValueError(
            f"Column {column.label} may count the units withdrawn at each failure: use --removed "
            f"{column.argument} if so, or --count none if it counts no units."
        )
    if hints(name, "at risk") and (np.diff(values) < 0).all():
        return f"is not used. If it is the number on test, add --at-risk {column.argument}."
    # Counts save repeating a row, so with them few rows share a time and a status.
    grouped = len(set(zip(times, failed, strict=True))) > 0.8 * times.size
    grouped &= values.size == times.size and not hints(name, "covariate")
    likely = called and vocabulary.names_only_a_count(name) and (least <= 10 or len(name) == 1)
    if grouped and least > 0 and 0 < failed.mean() < 1 and not hints(name, "time"):
        # Units fail a few at a time, and are taken off test in numbers.
        few, many = values[failed], values[~failed]
        likely |= np.median(few) <= 8 and many.mean() >= 3 * few.mean() and many.max() > few.max()
        likely |= few.size > 2 and np.ptp(few) > 0 and many.max() > 20 * few.max()
    remedy = f"add --count {column.argument} if so, or --count none if each row is one unit."
    if likely:
        raise ValueError(f"Column {column.label} may be the number of units in a row: {remedy}")
    distinct = np.unique(values).size
    mostly_ones = least == 1 and values.max() > 2 and 3 * (values == 1).sum() >= values.size
    is_sorted = all((np.diff(times[failed == status]) > 0).all() for status in (True, False))
    is_small = least <= 5 or (least <= 20 and 2 * distinct > values.size)
    is_position = distinct == values.size == values.max()
    tabulated = is_sorted and is_small and not is_position and (failed.all() or values.max() > 2)
    if not (called or not name or (grouped and (mostly_ones or tabulated))):
        return None
    if failed.all() and not called:
        return (
            f"is not used. If it counts the units withdrawn at each failure, add --removed "
            f"{column.argument}; if the units in a row, --count {column.argument}; if neither, "
            "--count none."
        )
    return f"is not used, but may be the number of units in a row: {remedy}"


def _as_other_end(column: Column, time: Column, units: Units, has_status: bool) -> str | None:
    """A second time in each row, always on one side of the first, changes what that one means."""
    values = column.values[np.isfinite(column.values)]
    if not values.size or not time.is_numeric:
        return None
    varied = 2 * np.unique(values[values > 0]).size > (values > 0).sum() > 1
    alike = (
        varied
        and not (column.is_row_label or hints(column.name, "derived"))
        and unmodelled.is_same_scale(column, time)
    )
    # The time of another event, unlike an entry, is often missing or equal to the time of failure.
    is_event = has_status and not (column.values < time.values)[units.seen[1]].all()
    before = alike and not is_event and unmodelled.is_before(column, time)
    if before or hints(column.name, "entry"):
        return (
            "may hold entry times, or the start of an interval. Late entry "
            "and interval censoring are not modelled: every unit is taken as watched from time 0."
        )
    if not has_status and not column.is_row_label and not hints(column.name, "covariate"):
        ragged = values.size < column.values.size and unmodelled.is_same_scale(column, time)
        if ragged or (alike and unmodelled.is_before(time, column)):
            return (
                "is not used, and every unit is taken to have failed. If it "
                "lists the times of units that did not, name it with --censored-times; if it ends "
                "an interval of failure, the fit is wrong, as that is not modelled."
            )
    return None


def _as_unit_id(column: Column, units: Units) -> str | None:
    """A unit that has several rows was repaired or seen again, and the rows are not lifetimes."""
    cells = [cell for cell in column.seen if cell]
    distinct = len(set(cells))
    if distinct < 2 or len(cells) < len(column.seen) or is_flag(column):
        return None
    times, failed, counts = units.seen
    index = np.unique(cells, return_inverse=True)[1]
    latest = np.zeros(distinct)
    np.maximum.at(latest, index, times)
    # In a history, each unit ends with one row that is no failure.
    closing = np.bincount(index, counts * ~failed)
    is_closed = closing.max() == 1 and closing.mean() > 0.7
    is_closed = is_closed and (times == latest[index])[~failed].all()
    # Or its rows stand together and in order of age, and are fewer than a group's would be.
    same = np.diff(index) == 0
    together = (~same).sum() < distinct
    in_turn = together and (np.diff(times)[same] > 0).all() and (np.diff(times) < 0).sum() > 0
    in_turn = in_turn and distinct >= max(3, len(cells) / 3) and np.ptp(np.bincount(index)) > 0
    is_history = (in_turn or (is_closed and (together or distinct > 4))) and distinct <= 0.8 * len(
        cells
    )
    is_history = is_history and not hints(column.name, "group")
    coded = all(cell[0].isalpha() and cell[-1].isdigit() for cell in cells)
    coded = coded and distinct > max(3, len(cells) / 3)
    named = hints(column.name, "id") and not hints(column.name, "group")
    if (named or is_history or coded) and len(column.spellings) < len(column.cells):
        return (
            "seems to name the units, and some have several rows. Each row "
            "is taken as a new unit from age 0, which is wrong for repairs or repeated readings."
        )
    return None
