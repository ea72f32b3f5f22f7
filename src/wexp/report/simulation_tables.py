"""The simulation's results, the paper's way and the sound way."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from wexp.report import methods
from wexp.report.table import Table, TableSet
from wexp.study.audit.number_formats import (
    MISSING,
    SYMBOLS,
    count,
    figure,
    listed,
    span,
    weights,
    with_error,
)
from wexp.study.audit.published import Cell, paper_method
from wexp.study.results import Measured, Results

# An average has not settled while its Monte Carlo standard error exceeds this share of it.
UNSETTLED = 0.2
MEDIANS = (
    "† marks a median (of the squared error, for an MSE), shown where the mean does not settle: "
    f"its Monte Carlo error exceeds {UNSETTLED:.0%} of it"
)
_PARAMETERS = ("lambda", "alpha")
_OF_ESTIMATES = ("mean", "mse", "median")
_OF_INTERVALS = ("length", "median_length", "coverage")
_QUANTILES = ("q05", "q25", "q75", "q95")
# The letter over each count, and what it counts.
_COUNTS = {
    "boundary": ("B", "α = 0"),
    "undefined": ("U", "no estimate"),
    "unconverged": ("N", "no convergence"),
    "no_interval": ("X", "no interval"),
    "unbounded": ("I", "an infinite interval"),
}


class Way(NamedTuple):
    """A row of the tables. The paper's MLE takes estimates and intervals from two methods."""

    label: str
    detail: str
    method: str
    as_in_paper: bool = False

    def measure(self, results: Results, cell: Cell, parameter: str, name: str) -> Measured:
        method = self.method
        if self.as_in_paper:
            of_interval = name in (*_OF_INTERVALS, "no_interval", "unbounded")
            method = paper_method(method, parameter, "length" if of_interval else "mean")
        return results.measure(cell, method, parameter, name)

    def median(self, results: Results, cell: Cell, parameter: str, name: str) -> Measured:
        """What stands in for the mean, the MSE or the mean length."""
        if name != "mse":
            middle = {"mean": "median", "length": "median_length"}[name]
            return self.measure(results, cell, parameter, middle)
        value, mcse = self.measure(results, cell, parameter, "median_absolute_error")
        return Measured(value**2, 2 * value * mcse)

    def settled(
        self, results: Results, cell: Cell, parameter: str, name: str
    ) -> tuple[Measured, str]:
        """The measure and no mark, or its median and †. All cells go the same way."""
        everywhere = (self.measure(results, c, parameter, name) for c in results.cells)
        if name in ("mean", "mse", "length") and any(unsettled(*x) for x in everywhere):
            return self.median(results, cell, parameter, name), "†"
        return self.measure(results, cell, parameter, name), ""


def unsettled(value: float, mcse: float) -> bool:
    return math.isinf(value) or mcse > UNSETTLED * abs(value)


def paper_way(results: Results) -> TableSet:
    def bayes(method: str, detail: str) -> Way:
        improper = any(results.measure(c, method, "alpha", "improper").value for c in results.cells)
        label = f"{method.title()}{' (improper)' if improper else ''}"
        return Way(label, f"{detail}, w = {weights(results.weights(method))}", method, True)

    ways = [
        Way(
            "MLE",
            "the printed EM; Wald interval for λ, its bootstrap for α on a few samples",
            "mle",
            True,
        ),
        bayes("lindley", "around the printed EM"),
        bayes("gibbs", "sequential sweeps"),
    ]
    return _table_set(results, "The paper's way", ways)


def sound_way(results: Results) -> TableSet:
    prior = f"exact mean and HPD interval, w = {weights(results.weights('posterior'))}"
    ways = [Way("Global MLE", "profile interval", "mle"), Way("Posterior", prior, "posterior")]
    ways += [Way(method, "an added method", method) for method in methods.added(results)]
    return _table_set(results, "The sound way", ways)


def overview(results: Results) -> Table:
    """Every method in one row, by measures that a heavy tail cannot upset."""

    def over_cells(method: str, parameter: str, name: str) -> list[float]:
        return [results.measure(cell, method, parameter, name).value for cell in results.cells]

    def entries(method: str, parameter: str) -> Iterator[str]:
        for name, style in (("median_absolute_error", "figure"), ("coverage_of_all", "percent")):
            values = [x for x in over_cells(method, parameter, name) if not math.isnan(x)]
            yield span(values, style) if values else ""

    def row(method: str) -> list[str]:
        replicates, lacking = (over_cells(method, "alpha", x) for x in ("replicates", "undefined"))
        shares = span((1 - x / n for x, n in zip(lacking, replicates, strict=True)), "percent")
        improper = " (improper)" * any(x > 0 for x in over_cells(method, "alpha", "improper"))
        label = methods.label(method) + improper
        return [label, shares, *entries(method, "lambda"), *entries(method, "alpha")]

    papers = [paper_method(method, "alpha", "mean") for method in ("mle", "lindley", "gibbs")]
    others = [method for method in methods.simulated(results) if method not in papers]
    return Table(
        "The simulation: each method's lowest and highest result over the cells.",
        ["Method", "Has a value", *["Median error", "Coverage"] * 2],
        "lrrrrr",
        [["The paper's way"], *map(row, papers), ["Corrected and added"], *map(row, others)],
        f"{_design(results)} The median absolute error is over the samples that have a value, so "
        "rows that differ in that share are not on the same samples. A missing interval counts as "
        "a miss. The printed EM has the paper's Wald interval, and the global MLE a profile "
        "interval unless another is named.",
        [("", 2), ("λ", 2), ("α", 2)],
    )


def in_threes(cells: Sequence[Cell]) -> Iterator[list[Cell]]:
    """The cells of one table: they share n and T, and at most three fit across a page."""
    for _, group in groupby(sorted(cells), lambda cell: cell[:2]):
        same = list(group)
        yield from (same[start : start + 3] for start in range(0, len(same), 3))


def _table_set(results: Results, title: str, ways: Sequence[Way]) -> TableSet:
    """The tables in the paper's layout, then one in detail for lambda and one for alpha."""
    tables = [_compact(results, title, ways, cells) for cells in in_threes(results.cells)]
    tables += [_detailed(results, title, ways, parameter) for parameter in _PARAMETERS]
    measures = [*_OF_ESTIMATES, *_QUANTILES, *_OF_INTERVALS]
    counts = ["replicates", *_COUNTS, "improper"]
    columns = [name for measure in measures for name in (measure, f"{measure}_mcse")]

    def record(way: Way, cell: Cell, parameter: str) -> list[Any]:
        values = [x for name in measures for x in way.measure(results, cell, parameter, name)]
        tallies = [way.measure(results, cell, parameter, name).value for name in counts]
        whole = [None if math.isnan(tally) else int(tally) for tally in tallies]
        return [cell[0], f"{cell[1]:.12g}", cell[2], way.label, parameter, *values, *whole]

    records = [record(w, c, p) for c in sorted(results.cells) for w in ways for p in _PARAMETERS]
    return TableSet(tables, ["n", "T", "R", "method", "parameter", *columns, *counts], records)


def _design(results: Results) -> str:
    simulation = results.settings["simulation"]
    return (
        f"{count(simulation['replicates'])} replicates a cell at α = {simulation['alpha']:g} and "
        f"λ = {simulation['lambda']:g}, with {100 * results.settings['level']:g}% intervals."
    )


def _compact(results: Results, title: str, ways: Sequence[Way], cells: Sequence[Cell]) -> Table:
    def entry(way: Way, cell: Cell, parameter: str) -> str:
        shown = (way.settled(results, cell, parameter, name) for name in ("mean", "mse", "length"))
        mean, mse, length = (mark + figure(measured.value) for measured, mark in shown)
        return f"{mean} ({mse}) {length}".removesuffix(f" {MISSING}")

    rows = [
        [way.label * (name == "lambda"), SYMBOLS[name], *(entry(way, c, name) for c in cells)]
        for way in ways
        for name in _PARAMETERS
    ]
    n, T, _ = cells[0]
    caption = f"{title}, n = {n} and T = {T:g}: mean (MSE) and mean length of the interval."
    note = f"{_design(results)} {MEDIANS} in some cell."
    header = ["Method", "", *(f"R = {R}" for *_, R in cells)]
    return Table(caption, header, "ll" + "r" * len(cells), rows, note)


def _detailed(results: Results, title: str, ways: Sequence[Way], parameter: str) -> Table:
    def seen(name: str) -> bool:
        tallies = (way.measure(results, c, parameter, name) for way in ways for c in results.cells)
        return any(tally.value > 0 for tally in tallies)

    columns = {"mean": "Mean", "mse": "MSE", "length": "Length", "coverage": "Coverage"}
    shown, rows = [name for name in _COUNTS if seen(name)], []
    for way in ways:
        rows.append([f"{way.label}: {way.detail}"])
        for cell in sorted(results.cells):
            values = (way.settled(results, cell, parameter, name) for name in columns)
            entries = (
                mark + with_error(*x) if not math.isnan(x.value) else "" for x, mark in values
            )
            tallies = (way.measure(results, cell, parameter, name).value for name in shown)
            label = "{}, {:g}, {}".format(*cell)
            rows.append([label, *entries, *("" if math.isnan(x) else count(x) for x in tallies)])
    key = listed("{1} ({0})".format(*_COUNTS[name]) for name in shown)
    absent = listed(meaning for name, (_, meaning) in _COUNTS.items() if name not in shown)
    note = [
        _design(results),
        f"Monte Carlo standard errors are in brackets. {MEDIANS} in some cell.",
        f"The last columns count replicates with {key}." if key else "",
        f"The count is 0 throughout for {absent}." if absent else "",
        "A measure uses the replicates that have a value; a mean length, those with a finite one.",
    ]
    header = ["n, T, R", *columns.values(), *(_COUNTS[x][0] for x in shown)]
    align = "l" + "r" * (len(header) - 1)
    return Table(
        f"{title}: {SYMBOLS[parameter]}.", header, align, rows, " ".join(filter(None, note))
    )
