"""Decide which rows are failures, and refuse to guess when the coding is in doubt."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from wexp._checks import Floats
from wexp.reading import vocabulary
from wexp.reading.columns import Column, labels
from wexp.reading.flags import Options, Remarks, listed, quoted
from wexp.reading.vocabulary import CENSORED_WORDS, FAILURE_WORDS, NO, YES

ANY = "any"

_MOST_CODES = 50
_NOT_RIGHT_CENSORING = {"left", "interval"}


@dataclass(frozen=True)
class Status:
    failed: NDArray[np.bool_]
    failure_codes: list[str]
    censoring_codes: list[str]


@lru_cache(maxsize=4096)
def code(cell: str) -> str:
    """One spelling for "Failed", "FAILED." and the like, and for 1, 1.0 and 1,00."""
    if vocabulary.is_missing(cell):
        return ""
    try:
        return f"{float(cell.replace(',', '.')):.15g}"
    except ValueError:
        return " ".join(vocabulary.words(cell.casefold())) or cell


def codes(column: Column) -> set[str]:
    """The distinct codes in a column, up to a number that no status column reaches."""
    return {code(cell) for cell in column.spellings[:_MOST_CODES]} - {""}


def is_in_words(found: set[str]) -> bool:
    # F alone could as well be "false".
    return bool(found) and found != {"f"} and found <= FAILURE_WORDS | CENSORED_WORDS


def is_flag(column: Column) -> bool:
    found = codes(column)
    return bool(found) and (
        found <= YES | NO or found in ({"1", "2"}, {"0", "1", "2"}, {"-1", "1"})
    )


def is_status(column: Column) -> bool:
    """Whether a column plainly says of each row if it failed, whichever way round."""
    found = codes(column)
    if vocabulary.role(column.name) == "status" and found:
        return (
            not column.is_numeric
            or (is_flag(column) and "2" not in found)
            or (not vocabulary.outcome(column.name))
        )
    return is_in_words(found) and max(map(len, found)) > 1


def survivor_code(column: Column, times: Floats) -> str | None:
    """The code of the censored units, where the name or the end of the test shows it."""
    coded = np.array([code(cell) for cell in column.seen])
    last = times == times.max()
    # Units that share the longest time, and a code that no others have, outlasted the test.
    if last.sum() > 1 and not last.all() and ((coded == coded[last][0]) == last).all():
        return str(coded[last][0])
    yes = YES & codes(column) if vocabulary.hints(column.name, "survived") else set()
    return min(yes, default=None)


def merge_group_statuses(columns: list[Column], remarks: Remarks) -> list[Column]:
    """Turn a status column for each group into one column of statuses and one of groups."""
    parts = [
        column
        for column in columns
        if "" in column.spellings[:_MOST_CODES] and column.name
        and not vocabulary.outcome(column.name)
        and codes(column) and (codes(column) <= YES | NO or is_in_words(codes(column)))
    ]  # fmt: skip
    others = [column for column in columns if column not in parts]
    if len(parts) < 2 or len(set().union(*map(codes, parts))) < 2 or any(map(is_status, others)):
        return columns
    filled = np.array([[bool(cell) for cell in column.cells] for column in parts])
    if (filled.sum(axis=0) != 1).any():
        return columns
    owners = [parts[index] for index in filled.argmax(axis=0)]
    statuses = [column.cells[row] for row, column in enumerate(owners)]
    remarks.notes.append(f"The columns {labels(parts)} are read as 'status' and 'group'.")
    return [
        *others,
        Column("status", parts[0].position, statuses, parts[0].rows),
        Column("group", parts[1].position, [column.name for column in owners], parts[0].rows),
    ]


def read_status(column: Column, times: Floats, options: Options, remarks: Remarks) -> Status:
    """Which rows failed. `times` are those of the rows seen."""
    spellings = Counter(column.cells)
    code_of = {cell: code(cell) for cell in spellings}
    tally: Counter[str] = Counter()
    for cell, rows in spellings.items():
        tally[code_of[cell]] += rows
    coded = [code_of[cell] for cell in column.cells]
    stated = options.failed
    if stated == ANY and ANY not in tally:
        causes = set(tally) - (CENSORED_WORDS - {"c", "s"}) - {"", "none", "0"}
        failed = np.fromiter((value in causes for value in coded), bool, len(coded))
        return Status(failed, sorted(causes)[:_MOST_CODES], sorted(set(tally) - causes))
    if "" in tally and not _blank_is_a_code(spellings, tally, stated):
        remedy = "Say whether the unit failed or was censored"
        if len(tally) == 1:
            remedy = "The whole column is empty: fill it in, or use --event none if all failed"
        elif len(tally) == 2 and "" in spellings:
            other = max(tally)
            likely = other if other in FAILURE_WORDS and other.isalnum() else "VALUE"
            likely = "''" if other in CENSORED_WORDS else likely
            remedy += f". If blank ('') is a code, name the failure's, as in --failed {likely}"
        elif not set(tally) & (NO | CENSORED_WORDS - {"c", "s"}):
            remedy += f". If it is blank for just the units still running, use --failed {ANY}"
        raise ValueError(f"{column.where(coded.index(''))}: the status is missing. {remedy}.")
    for value in tally:
        if _NOT_RIGHT_CENSORING & set(value.split()) and ("cens" in value or " " not in value):
            raise ValueError(
                f"{column.where(coded.index(value))}: the status is {quoted(value)}, but only "
                "right censoring is supported. Use a program for left- or interval-censored data."
            )
    if stated is None:
        failures = _evident_failures(column, tally, coded, times, options, remarks)
    else:
        failures = _stated_failures(column, tally, stated, remarks)
    if survivor_code(column, times) in failures and not is_in_words(set(tally)) and len(tally) > 1:
        remarks.warnings.append(
            f"The code taken for a failure in {column.label} seems to mark the units that "
            "outlasted the test. Check it, and name the right one with --failed."
        )
    return Status(
        np.fromiter((value in failures for value in coded), bool, len(coded)),
        sorted(failures & set(tally)),
        sorted(set(tally) - failures),
    )


def _blank_is_a_code(spellings: Counter[str], tally: Counter[str], stated: str | None) -> bool:
    """Whether --failed sets blank cells against all the others, as in a column of ticks."""
    if stated is None or any(cell and not code(cell) for cell in spellings):
        return False
    named = {code(part.strip()) for part in stated.split(",")}
    return len(tally) == 2 if named == {""} else named == set(tally) - {""}


def _evident_failures(
    column: Column,
    tally: Counter[str],
    coded: list[str],
    times: Floats,
    options: Options,
    remarks: Remarks,
) -> frozenset[str]:
    found, in_name = set(tally), vocabulary.legend(column.name)
    if is_in_words(found):
        return FAILURE_WORDS
    if in_name and len(found | set(in_name)) <= 2 and any(in_name.values()):
        return frozenset(value for value, is_failure in in_name.items() if is_failure)
    above = vocabulary.legend("\n".join(remarks.preamble))
    if found <= {"0", "1"} and (above.get("0", False) or not above.get("1", True)):
        cause = "the text above the table suggests that 1 does not mean a failure"
    elif found <= YES | NO and found != {"f"}:
        if vocabulary.one_means_failure(column.name) or (
            options.event is not None and not vocabulary.casts_doubt(column.name)
        ):
            return YES
        cause = "under that name either value may mean a failure"
    elif len(found) > 2:
        unknown = found - FAILURE_WORDS - CENSORED_WORDS
        odd = min(unknown - {"0", "1"} or unknown, key=lambda value: (tally[value], value))
        cause = f"{quoted(odd)} in row {column.rows[coded.index(odd)]} has no evident meaning"
    else:
        cause = "that coding does not show which means a failure"
    rest = found - {survivor_code(column, times)}
    likely = min(rest) if len(rest) == 1 < len(found) and min(rest).isalnum() else "VALUE"
    kinds = ""
    if len(found) > 2 and column.is_numeric:
        kinds = (
            " Codes for left or interval censoring cannot be fitted. If the column counts "
            "failures, count the survivors in one named 'removed'."
        )
    raise ValueError(
        f"The status column {column.label} holds {_summary(tally)}, and {cause}. Name the value "
        f"that means a failure with --failed {likely}, or choose another column (or none) with "
        f"--event.{kinds}"
    )


def _stated_failures(
    column: Column, tally: Counter[str], stated: str, remarks: Remarks
) -> frozenset[str]:
    values = [stated] if code(stated) in tally else [part.strip() for part in stated.split(",")]
    for value in values:
        if code(value) not in tally:
            raise ValueError(
                f"No row has the status {quoted(value)}: column {column.label} holds "
                f"{_summary(tally)}. Check --failed; if no unit failed, no estimate exists."
            )
    failures = frozenset(map(code, values))
    rest = Counter({value: rows for value, rows in tally.items() if value not in failures})
    if len(rest) > 1 or "" in rest or (set(rest) & FAILURE_WORDS and set(tally) != {"t", "f"}):
        remarks.warnings.append(
            f"Every other status counts as censored: {_summary(rest)}. If one of them is a "
            "failure too, list it in --failed, with commas between the values."
        )
    return failures


def _summary(tally: Counter[str]) -> str:
    return listed(
        [f"{quoted(value)} ({n:,} row{'s' * (n > 1)})" for value, n in sorted(tally.items())]
    )
