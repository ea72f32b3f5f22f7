"""A verdict on each statement that the paper makes in words, and on each of its theorems."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from wexp.study.audit import departures
from wexp.study.audit.numbers.judgement import NOT_ASSESSED, Finding
from wexp.study.audit.statements import conditions, in_words
from wexp.study.records import write_csv
from wexp.study.results import Results

_COLUMNS = ("id", "place", "statement", "verdict", "evidence", "conditions", "argument")


class Claim(NamedTuple):
    id: str
    place: str
    statement: str
    test: Callable[[Results], Finding]
    # What must match the paper: its tables (True), its data analysis (False), or nothing.
    needs_tables: bool | None = None


_CLAIMS = (
    Claim(
        "em-converges",
        "Section 2",
        "EM converges to the MLE from any start",
        in_words.em_converges,
    ),
    Claim(
        "derivatives",
        "Sections 2 and 4.1",
        "The score equations and Lindley's derivatives",
        conditions.derivatives,
    ),
    Claim(
        "theorem-4.1",
        "Section 4.2",
        "Theorem 4.1: the conditional of β is log-concave",
        conditions.log_concave,
    ),
    Claim(
        "theorem-4.2",
        "Section 4.2",
        "Theorem 4.2: the conditional of α has a finite maximum",
        conditions.finite_maximum,
    ),
    Claim(
        "corollary",
        "Section 4.2",
        "Corollary: α can be drawn by rejection from a WE density",
        conditions.corollary,
    ),
    Claim(
        "corollary-flat",
        "Sections 5 and 6",
        "The corollary's sampler also serves under w = 0",
        conditions.corollary_flat,
    ),
    Claim("mse-falls", "Section 5", "The MSE falls as R grows", in_words.mse_falls, True),
    Claim(
        "alike",
        "Section 5",
        "The MLE and the Bayes estimators perform alike",
        in_words.alike,
        True,
    ),
    Claim(
        "hpd-shorter",
        "Section 5",
        "HPD intervals are shorter than asymptotic ones",
        in_words.hpd_shorter,
        True,
    ),
    Claim(
        "bayes-costs-most",
        "Section 5",
        "The Bayes estimators cost most",
        in_words.bayes_costs_most,
        True,
    ),
    Claim(
        "scheme1-smaller",
        "Section 6",
        "Scheme 1 has smaller standard errors",
        in_words.scheme1_smaller,
        False,
    ),
    Claim(
        "priors-shorten",
        "Section 6",
        "Informative priors shorten the intervals",
        in_words.priors_shorten,
        False,
    ),
    Claim(
        "appendix-theorem",
        "Appendix A",
        "Theorem: an unseen lifetime has a truncated WE density",
        conditions.truncated,
    ),
)


def write(*, sources: Sequence[Path], claims: Path) -> None:
    write_csv(claims, _COLUMNS, assess(Results(sources)))


def assess(results: Results) -> Iterable[tuple[str, ...]]:
    for name, place, statement, test, needs_tables in _CLAIMS:
        reasons = [] if needs_tables is None else departures.of_run(results, tables=needs_tables)
        excuse = Finding(NOT_ASSESSED, f"This run cannot test it: {'; '.join(reasons)}.")
        yield name, place, statement, *(excuse if reasons else test(results))
