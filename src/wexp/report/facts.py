"""What the article's templates may ask of the results."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from wexp.report import verdict_tables
from wexp.report.document import Markdown
from wexp.report.table import as_markdown_text
from wexp.study.audit import consistency, departures, number_formats, published
from wexp.study.audit.numbers import judgement
from wexp.study.results import Record, Results

# alpha counts as learnt once this share of intervals exclude both ends of the family.
LEARNT = 0.9


class Run:
    """Questions about this run."""

    def __init__(self, results: Results) -> None:
        self.results = results
        self.replicates = results.settings["simulation"]["replicates"]

    def verdicts(self, **where: Any) -> list[Record]:
        """The verdicts on numbers with the given fields; `tables` picks a part of the paper."""
        return [
            row
            for number, row in verdict_tables.judged(self.results)
            if where.items() <= (vars(number) | {"tables": bool(number.cell)}).items()
        ]

    def tally(self, **where: Any) -> Mapping[str, int]:
        """How many have each verdict; also `all`, `judged`, and `agree` for the first three."""
        seen = Counter(row["verdict"] for row in self.verdicts(**where))
        agree = sum(seen[verdict] for verdict in ("reproduced", "close", "explained"))
        judged = agree + seen["differs"] + seen["inconclusive"]
        seen.update(all=seen.total(), agree=agree, judged=judged)
        return seen

    def lindley_digits(self, deviation: str, prior: str = "informative") -> int:
        """How many of section 6's Lindley estimates a deviation gives to the last digit."""
        paper = self.results.published
        return sum(
            round(x["value"], 4)
            == paper.value(x["sample"], "lindley", x["parameter"], "estimate", prior)
            for x in self.results.rows("evidence/lindley.csv", prior=prior, deviation=deviation)
        )

    def confirmed_elements(self) -> Markdown:
        """The elements of the paper's information matrices that agree with their definition."""
        right = sorted(
            f"${name[0]}_{{{name[1:]}}}$"
            for row in self.results.rows("evidence/formulas.csv")
            if re.fullmatch(r"[ab]\d\d", name := row["formula"])
            and math.isclose(row["printed"], row["definition"], rel_tol=1e-3)
        )
        return Markdown(number_formats.listed(right) or "none")

    def over_cells(self, method: str, parameter: str, measure: str) -> list[float]:
        cells = self.results.cells
        return [self.results.measure(cell, method, parameter, measure).value for cell in cells]

    def shares(self, method: str, parameter: str, counted: str) -> list[float]:
        return [value / self.replicates for value in self.over_cells(method, parameter, counted)]

    def fit_shares(self, column: str) -> list[float]:
        return [row[column] / row["replicates"] for row in self.results.rows("evidence/fits.csv")]

    def indefinite(self) -> float:
        """Replicates in which EM ends inside, yet the paper's information gives no interval."""
        lacking, at_zero = (self.over_cells("em", "lambda", x) for x in ("no_interval", "boundary"))
        return sum(x - y for x, y in zip(lacking, at_zero, strict=True) if not math.isnan(x))

    def coverage(self, method: str, parameter: str = "alpha") -> list[Record]:
        """An interval's coverage at each design of the study of small tests, lowest first."""
        where = {"method": method, "parameter": parameter, "measure": "coverage_of_all"}
        rows = self.results.rows("learning/coverage.csv", **where)
        return sorted(rows, key=lambda row: row["value"])

    def off_level(self, rows: Iterable[Record]) -> list[Record]:
        """The coverages that are further from the level than chance allows."""
        level, settings = self.results.settings["level"], self.results.settings["coverage"]
        reach = judgement.STANDARD_ERRORS * math.sqrt(level * (1 - level) / settings["replicates"])
        return [row for row in rows if abs(row["value"] - level) > reach]

    def by_size(self, measure: str) -> list[Record]:
        """A measure of the profile interval at the simulation's alpha, by growing n."""
        alpha = self.results.settings["simulation"]["alpha"]
        return self.results.learning("mle", measure, alpha=alpha)

    def units_to_learn(self) -> Record | None:
        """The smallest size tried from which on alpha is learnt, if there is one."""
        rows = self.by_size("two_sided_rate")
        enough = (i for i in range(len(rows)) if all(x["value"] >= LEARNT for x in rows[i:]))
        return next((rows[i] for i in enough), None)


def typeset(text: str) -> Markdown:
    """Our own numerals, with a form like 2.1e9 set as a power of ten."""

    def power(match: re.Match[str]) -> str:
        factor = "" if match[1] == "1" else rf"{match[1]} \times "
        return f"${factor}10^{{{match[2]}}}$"

    return Markdown(re.sub(r"([\d.]+)e(-?\d+)", power, text))


def formulas(text: str) -> Markdown:
    """The audit's own prose, in which what stands between dollars is LaTeX."""
    parts = enumerate(text.split("$"))
    return Markdown("$".join(part if i % 2 else as_markdown_text(part) for i, part in parts))


def tenths(rows: Iterable[Record]) -> str:
    """The range of some coverages, to a tenth of a per cent."""
    values = sorted(row["value"] for row in rows)
    return " to ".join(dict.fromkeys(f"{x:.1%}" for x in (values[0], values[-1])))


def how_many(part: int, whole: int) -> str:
    if whole == 1:
        return "the one" if part else "not the one"
    return f"{'none of the' if not part else 'all' if part == whole else f'{part} of the'} {whole}"


def context(results: Results) -> dict[str, Any]:
    return {
        "in_report": True,
        "results": results,
        "rows": results.rows,
        "row": results.row,
        "settings": results.settings,
        "paper": results.published,
        "run": Run(results),
        "departures": departures.of_run(results),
        "published": published,
        "consistency": consistency,
        "rules": judgement,
        "LEARNT": LEARNT,
        "SYMBOLS": number_formats.SYMBOLS,
        "how_many": how_many,
        "formulas": formulas,
        "tenths": tenths,
        "column": lambda rows, name: [row[name] for row in rows],
        "figure": lambda *args: typeset(number_formats.figure(*args)),
        "span": lambda *args, **options: typeset(number_formats.span(*args, **options)),
        **{
            name: getattr(number_formats, name)
            for name in ("count", "percent", "listed", "weights")
        },
    }
