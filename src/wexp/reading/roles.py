"""Give each column its role: from the flags first, and then from the table."""

from dataclasses import dataclass

import numpy as np

from wexp.reading import unmodelled, vocabulary
from wexp.reading.clock import Clock, find_clock
from wexp.reading.columns import Column, labels
from wexp.reading.dates import is_date
from wexp.reading.flags import EVERY_CELL, NO_COLUMN, Options, Remarks, quoted
from wexp.reading.status import code, codes, is_flag, is_in_words, is_status
from wexp.reading.tallies import Tallies, find_tallies
from wexp.reading.vocabulary import FAILURE_WORDS, NO, YES, hints, outcome, role, words


@dataclass(frozen=True)
class Roles:
    clock: Clock
    tallies: Tallies
    status: Column | None
    unused: list[Column]

    @property
    def survivors(self) -> str | None:
        """Where the censored units come from, if it is not a status."""
        clock, tallies = self.clock, self.tallies
        sources = [
            (clock.censored, "censored units have their times in"),
            (clock.upper, "a unit is censored if it has no end in"),
            (tallies.removed, "units withdrawn at each time are counted in"),
            (tallies.at_risk, "censored units follow from the number on test in"),
        ]
        return "; ".join(f"{text} {column.label}" for column, text in sources if column) or None


def assign_roles(columns: list[Column], options: Options, remarks: Remarks) -> Roles:
    wanted = {
        "--time": options.time,
        "--event": options.event,
        "--count": options.count,
        "--removed": options.removed,
        "--at-risk": options.at_risk,
        "--start": options.start,
        "--censored-times": options.censored_times,
    }
    given = {flag: found for flag in wanted if (found := named(columns, wanted[flag], flag))}
    if len(set(given.values())) < len(given):
        raise ValueError(f"{' and '.join(given)} must name different columns.")
    free = [column for column in columns if column not in given.values()]
    clock = find_clock(free, given, options, remarks)
    free = [column for column in free if column not in clock.columns]
    for column in (c for c in free if np.isfinite(c.values).any() and not clock.unit):
        unmodelled.refuse_ends(column, clock.time, remarks)
        unmodelled.refuse_ends(clock.time, column, remarks)
    tallies = Tallies(*map(given.get, ("--count", "--removed", "--at-risk")))
    tallies = find_tallies(clock.time, free, tallies, options)
    free = [column for column in free if column not in vars(tallies).values()]
    status = given.get("--event")
    if not (status or tallies.count or tallies.removal or len(clock.columns) > 1):
        unmodelled.question_curves(clock.time, free, remarks)
    if options.event is None:
        possible = [c for c in free if is_status(c)] if tallies.removal else free
        status = _find_status([c for c in possible if not hints(c.name, "left")], remarks)
    if status is None and options.failed is not None:
        raise ValueError("--failed needs a status column: name it with --event.")
    roles = Roles(clock, tallies, status, [column for column in free if column is not status])
    if tallies.count:
        _question_count(tallies.count, roles, remarks)
    return roles


def named(columns: list[Column], wanted: str | None, flag: str) -> Column | None:
    """The column that a flag gives by name or by position."""
    if wanted is None or (wanted == NO_COLUMN and flag in ("--event", "--count")):
        return None
    if wanted == EVERY_CELL and flag == "--time":
        return columns[0]
    found = (
        [column for column in columns if column.name == wanted]
        or [column for column in columns if column.name and words(column.name) == words(wanted)]
        or [column for column in columns if str(column.position) == wanted]
    )
    if len(found) > 1:
        positions = " or ".join(f"{flag} {column.position}" for column in found)
        raise ValueError(f"Several columns are named {quoted(wanted)}: use {positions}.")
    if columns and not found and flag in ("--start", "--censored-times") and is_date(wanted):
        return Column(wanted, 0, [wanted] * len(columns[0].rows), columns[0].rows)
    if not found:
        raise ValueError(
            f"There is no column {quoted(wanted)}: give {flag} one of {labels(columns)}."
        )
    return found[0]


def _question_count(count: Column, roles: Roles, remarks: Remarks) -> None:
    values = count.values
    if "freq" in count.name.casefold() and values.min() > 1 and 2 * len(set(values)) <= values.size:
        remarks.warnings.append(
            f"Column {count.label} is taken for the number of units in a row. If it is "
            "a test condition, such as a frequency in hertz, use --count none."
        )
    if roles.status or roles.survivors:
        return
    if outcome(count.name) == "survived" or hints(count.name, "at risk"):
        raise ValueError(
            f"--count would take the units in {count.label} for failures. Name the times of "
            "censored units with --censored-times, their numbers with --removed, or the number "
            "on test with --at-risk."
        )
    if outcome(count.name) == "failed" or any(
        column.is_tally and 0 in column.values for column in (count, *roles.unused)
    ):
        remarks.warnings.append(
            f"Column {count.label} counts failures and no unit is taken to have survived. If some "
            "did, count them in a column and name it with --removed or --at-risk, or give --n."
        )


def _find_status(columns: list[Column], remarks: Remarks) -> Column | None:
    found = {column: codes(column) for column in columns}
    named = [column for column in columns if role(column.name) == "status"]
    # Words that say "failed" and "censored" outright are a status under any name.
    spelt_out = [
        column
        for column in columns
        if is_in_words(found[column]) and (max(map(len, found[column])) > 1 or not column.name)
    ]
    filled = [column for column in named if found[column]]
    if filled:  # a column that says "ok" throughout does not compete with one named "status"
        spelt_out = [column for column in spelt_out if len(found[column]) > 1 or column in named]
    binary = [column for column in filled if len(found[column]) <= 2 or column in spelt_out]
    candidates = list(dict.fromkeys((binary or filled) + spelt_out)) or named[:1]
    if not candidates:
        return None
    evident = [
        column
        for column in candidates
        if column in spelt_out or (is_flag(column) and vocabulary.one_means_failure(column.name))
    ]
    status = (evident or candidates)[0]
    others = [column for column in candidates if column is not status]
    # A second column does not compete if it says the same, or holds text such as failure modes.
    if others and not (
        evident
        and all(
            _says_the_same(status, column)
            if column in evident
            else _is_opposite(status, column) or not (is_flag(column) or column.is_numeric)
            for column in others
        )
    ):
        raise ValueError(
            f"Several columns could be the status: choose among {labels(candidates)} with "
            "--event. If they count the units failed and withdrawn at each time, name the first "
            "with --count and the second with --removed instead."
        )
    for column in filled:
        if column is not status and not _splits_alike(status, column) and not column.is_tally:
            remarks.warnings.append(
                f"Column {column.label} is not used; if it is the status, say so with --event."
            )
    return status


def _pairs(first: Column, second: Column) -> set[tuple[str, str]]:
    spellings = set(zip(first.cells, second.cells, strict=True))
    return {(code(left), code(right)) for left, right in spellings}


def _splits_alike(first: Column, second: Column) -> bool:
    """Whether two columns divide the rows into the same two groups."""
    pairs = _pairs(first, second)
    return len(pairs) == 2 and all(len(set(side)) == 2 for side in zip(*pairs, strict=True))


def _failure_codes(column: Column) -> frozenset[str]:
    return FAILURE_WORDS if is_in_words(codes(column)) else YES


def _is_opposite(status: Column, other: Column) -> bool:
    """Whether `other` says yes for just the censored units, as "censored" beside "event" does."""
    failures = _failure_codes(status)
    opposed = all((left in failures) != (right in YES) for left, right in _pairs(status, other))
    return opposed and codes(other) <= YES | NO


def _says_the_same(first: Column, second: Column) -> bool:
    mine, theirs = _failure_codes(first), _failure_codes(second)
    agree = all((left in mine) == (right in theirs) for left, right in _pairs(first, second))
    return agree and codes(second) != {"1", "2"}
