"""How every figure looks and is saved. Dashes and markers repeat what colour says."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

WIDTH = 6.5
GREY, PALE = "#666666", "#dddddd"
_LINES = (
    ("#000000", "solid", "o"),
    ("#0072b2", (0, (5, 2)), "s"),
    ("#d55e00", (0, (1, 1.2)), "^"),
    ("#009e73", (0, (6, 1.5, 1, 1.5)), "D"),
    ("#b8659a", (0, (2.5, 1.2)), "v"),
)
# STIX ships with Matplotlib, so no font of the machine reaches a figure.
_SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.fontsize": 9,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
}


def new_figure(height: float) -> Figure:
    mpl.rcParams.update(_SETTINGS)
    return Figure(figsize=(WIDTH, height), layout="constrained")


def line(index: int, *, marked: bool = False) -> dict[str, Any]:
    colour, dashes, marker = _LINES[index]
    style: dict[str, Any] = {"color": colour, "linestyle": dashes}
    return style | {"marker": marker, "markerfacecolor": "white"} if marked else style


def legend_below(figure: Figure, columns: int) -> None:
    """One legend for all panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def save(figure: Figure, name: str, targets: Iterable[str | Path]) -> bytes:
    """Write whichever of `targets` are called `name`, with no date in them; return the PNG."""
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=200, metadata={"Software": None})
    # Keep this layout for the PDF; finding it again would double the time.
    figure.set_layout_engine("none")
    for path in map(Path, targets):
        if path.name == f"{name}.png":
            path.write_bytes(png.getvalue())
        elif path.name == f"{name}.pdf":
            figure.savefig(path, metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"]))
    return png.getvalue()
