"""Small tables for the notebooks: the paper's numbers for a scheme beside ours."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from wexp.report.table import Table
from wexp.study.audit.number_formats import MISSING, SYMBOLS, figure
from wexp.study.audit.published import PARAMETERS, PRIORS, SCHEMES, Published


class Printed:
    """What the paper prints for one scheme: None where it has no such scheme, method or prior."""

    def __init__(self, published: Published, *, R: int, T: float) -> None:
        self._published = published
        self._sample = next((x for x in SCHEMES if SCHEMES[x] == {"R": R, "T": T}), "")

    @property
    def mle(self) -> tuple[float, float] | None:
        """The printed MLE as (alpha, lambda)."""
        return self._published.estimate(self._sample) if self._sample else None

    def estimate(self, method: str, prior: Iterable[float] = ()) -> dict[str, str] | None:
        return self._texts(method, prior, "estimate")

    def interval(self, method: str, prior: Iterable[float] = ()) -> dict[str, str] | None:
        low, high = (self._texts(method, prior, end) for end in ("lower", "upper"))
        return low and high and {name: f"({low[name]}, {high[name]})" for name in PARAMETERS}

    def _texts(self, method: str, prior: Iterable[float], measure: str) -> dict[str, str] | None:
        named = next((name for name, w in PRIORS.items() if w == tuple(prior)), "")
        found = [self._published.find(self._sample, method, x, measure, named) for x in PARAMETERS]
        return {number.parameter: number.text for number in found if number} or None


def compare(caption: str, rows: Mapping[str, Callable[[str], Any] | Any]) -> Table:
    """A row is an estimate, a mapping or a function of a parameter's name; None is left out."""
    body = [
        [label, *(_text(name, row(name) if callable(row) else row[name]) for name in PARAMETERS)]
        for label, row in rows.items()
        if row is not None
    ]
    return Table(caption, ["", *(SYMBOLS[name] for name in PARAMETERS)], "lrrr", body)


def numbers(caption: str, header: Iterable[str], rows: Iterable[Iterable[Any]]) -> Table:
    """Any other small table, with floats to five figures."""
    body = [[figure(x, 5) if isinstance(x, float) else str(x) for x in row] for row in rows]
    labels = list(header)
    return Table(caption, labels, "l".ljust(len(labels), "r"), body)


def _text(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        ends = ", ".join(_text(name, end) for end in value)
        return MISSING if math.isnan(value[0]) else f"({ends})"
    # One decimal more than the paper for a rate, so that its rounding can be checked.
    decimals = 4 if name == "alpha" else 5
    return f"{value:.{decimals}f}" if 1e-5 <= abs(value) < 1e4 else figure(value, 2)
