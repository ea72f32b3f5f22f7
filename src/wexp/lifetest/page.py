"""A report as one self-contained HTML page."""

import base64
import io
from collections.abc import Callable
from importlib.metadata import version
from importlib.resources import files

import matplotlib.style
from jinja2 import Environment, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wexp.lifetest import plots
from wexp.lifetest.result import Analysis
from wexp.lifetest.sections import Section

_PLOTS = [
    (plots.survival, "Survival", "A good fit stays mostly inside the Kaplan-Meier band."),
    (plots.density, "Density", "The bars spread the Kaplan-Meier estimate over equal bins."),
    (plots.hazard, "Hazard", "The failure rate of a unit that has survived to each age."),
    (plots.profile, "Profile likelihood", "The data allow each alpha above the cut-off."),
]
_STYLE = {
    "svg.hashsalt": "wexp",  # the same data then give the same bytes
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-3, 6),
    "axes.formatter.useoffset": False,
    "legend.fontsize": 9,
}


def as_html(analysis: Analysis, sections: list[Section], title: str) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = files("wexp.lifetest").joinpath("page.html.j2").read_text(encoding="utf-8")
    figures = [
        {"svg": _svg(plot, analysis), "name": name, "caption": caption}
        for plot, name, caption in _PLOTS
    ]
    # On a page the warnings come before the plots; in a terminal the end is what stays in view.
    data, *rest = sections
    return environment.from_string(template).render(
        title=title,
        before=[data, *(section for section in rest if section.bullets)],
        figures=figures,
        after=[section for section in rest if not section.bullets],
        version=version("wexp"),
    )


def _svg(plot: Callable[[Axes, Analysis], None], analysis: Analysis) -> str:
    image = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(5, 3.5), layout="constrained")
        plot(figure.add_subplot(xlabel="time"), analysis)
        figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return base64.b64encode(image.getvalue()).decode()
