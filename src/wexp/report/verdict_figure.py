"""One square for each published number, by verdict and account."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from wexp.report.style import new_figure
from wexp.report.verdict_tables import ENDS, MEASURES, METHODS, judged
from wexp.study.audit.numbers.judgement import APART, NOT_ASSESSED
from wexp.study.audit.published import PARAMETERS
from wexp.study.results import Record, Results

# From dark to light within a hue, so that they stay apart in grey and for any colour vision.
_FILLS = {
    "reproduced": "#08519c",
    "close": "#4f9bd0",
    "explained": "#b5d9f0",
    "inconclusive": "#fdf0b8",
    "differs": "#e8853d",
    "undefined": "#c8c8c8",
    NOT_ASSESSED: "#f6f6f6",
}
_DOTS = {"reconstructed": "black", "matched, but counted apart": "white"}
_SAMPLES = {"complete": "complete", "scheme1": "1", "scheme2": "2"}
_PRIORS = {"": "", "flat": ", $w$ = 0", "informative": ", inform."}


def verdicts(results: Results) -> Figure:
    tables, data = [], []
    for x, row in judged(results):
        if x.cell:
            label = rf"{METHODS[x.method]}, $\{x.parameter}$ {MEASURES[x.measure]}"
            tables.append((label, "{}, {:g}, {}".format(*x.cell), row))
        else:
            column = f"{METHODS[x.method]}{_PRIORS[x.prior]}: {_SAMPLES[x.sample]}"
            data.append((rf"$\{x.parameter}$ {ENDS[x.measure]}", column, row))
    order = [rf"$\{name}$ {end}" for name in PARAMETERS for end in ENDS.values()]

    figure = new_figure(4.1)
    left, right = figure.subplots(1, 2, width_ratios=[12, 11])
    _grid(left, tables, [*dict.fromkeys(label for label, _, _ in tables)])
    _grid(right, sorted(data, key=lambda x: _place(x[1])), order)
    left.set(title="Tables 1-4", xlabel="Cell ($n$, $T$, $R$)")
    right.set(title="Data analysis, by method and scheme")

    seen = {row["verdict"] for row in results.rows("verdicts.csv")}
    handles: list[Patch | Line2D] = [
        Patch(facecolor=fill, label=word) for word, fill in _FILLS.items() if word in seen
    ]
    handles += [
        Line2D([], [], marker="o", ls="", mfc=fill, mec="black", mew=0.6, label=label)
        for label, fill in _DOTS.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=4, handlelength=1.2)
    return figure


def _place(column: str) -> tuple[int, bool]:
    return next(i for i, x in enumerate(METHODS.values()) if x in column), "inform" in column


def _grid(axes: Axes, squares: Sequence[tuple[str, str, Record]], labels: Sequence[str]) -> None:
    columns = [*dict.fromkeys(column for _, column, _ in squares)]
    places = [(columns.index(column), labels.index(label)) for label, column, _ in squares]
    rows = [row for _, _, row in squares]
    x, y = zip(*places, strict=True)
    axes.scatter(x, y, s=85, marker="s", c=[_FILLS[row["verdict"]] for row in rows], lw=0)
    for accounts, fill in zip((["reconstructed"], APART), _DOTS.values(), strict=True):
        marked = [
            place for place, row in zip(places, rows, strict=True) if row["account"] in accounts
        ]
        axes.scatter(
            [p[0] for p in marked], [p[1] for p in marked], s=16, c=fill, ec="black", lw=0.6
        )
    axes.set_xticks(range(len(columns)), columns, rotation=90, size=8)
    axes.set_yticks(range(len(labels)), labels, size=8)
    axes.set(xlim=(-0.6, len(columns) - 0.4), ylim=(len(labels) - 0.4, -0.6))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
