"""Decide which rows are failures, and refuse to guess when the coding is in doubt."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wexp.reading import vocabulary
from wexp.reading.options import Options, Remarks, listed, quoted
from wexp.reading.table import Column
from wexp.reading.vocabulary import CENSORED_WORDS, FAILURE_WORDS, NO, YES

_MOST_CODES = 50
_NOT_RIGHT_CENSORING = {"left", "interval"}


@dataclass(frozen=True)
class Status:
    failed: NDArray[np.bool_]
    failure_codes: list[str]
    censoring_codes: list[str]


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
    found: dict[str, str] = {}
    for cell in column.cells:
        if cell not in found:
            found[cell] = code(cell)
            if len(found) > _MOST_CODES:
                break
    return set(found.values()) - {""}


def is_in_words(found: set[str]) -> bool:
    # F alone could as well be "false".
    return bool(found) and found != {"f"} and found <= FAILURE_WORDS | CENSORED_WORDS


def read_status(column: Column, options: Options, remarks: Remarks) -> Status:
    spellings = Counter(column.cells)
    code_of = {cell: code(cell) for cell in spellings}
    tally: Counter[str] = Counter()
    for cell, rows in spellings.items():
        tally[code_of[cell]] += rows
    coded = [code_of[cell] for cell in column.cells]
    if "" in tally and not _blank_is_a_code(spellings, tally, options.failed):
        remedy = "Say whether the unit failed or was censored, or remove the row"
        if len(tally) == 1:
            remedy = "The whole column is empty: fill it in, or use --event none if all failed"
        elif len(tally) == 2 and "" in spellings:
            remedy += ". If blank cells are a code, name the failure's with --failed ('' is blank)"
        raise ValueError(f"{column.where(coded.index(''))}: the status is missing. {remedy}.")
    for value in tally:
        if _NOT_RIGHT_CENSORING & set(value.split()) and ("cens" in value or " " not in value):
            raise ValueError(
                f"{column.where(coded.index(value))}: the status is {quoted(value)}, but only "
                "right censoring is supported. Use a program for left- or interval-censored data."
            )
    if options.failed is None:
        failures = _evident_failures(column, tally, coded, options, remarks)
    else:
        failures = _stated_failures(column, tally, options.failed, remarks)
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
    column: Column, tally: Counter[str], coded: list[str], options: Options, remarks: Remarks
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
    other = "choose another column (or none) with --event"
    if len(found) > 2 and all(map(str.isdigit, found)):
        other = f"use --count {column.argument} if it is the number of failures at each time"
    raise ValueError(
        f"The status column {column.label} holds {_summary(tally)}, and {cause}. Name the value "
        f"that means a failure with --failed VALUE, or {other}."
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
