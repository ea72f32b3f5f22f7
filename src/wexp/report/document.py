"""From a template to Markdown that places the notebooks' exhibits, for the page and the PDF.

Values are escaped on the way in, and the PDF gets its tables as data, so no text becomes markup.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import digits
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from wexp.report import page
from wexp.report.pandoc import fenced
from wexp.report.table import Table, as_markdown_text, html
from wexp.report.verdict_tables import Judged, method_label, quantity
from wexp.study.audit.number_formats import listed
from wexp.study.audit.published import Number

_SOURCE = (
    'Source: <a href="{source}">{source}</a>, the mean of <code>{source_value}</code> where '
    "<code>{source_rows}</code>, computed by <code>{computed_by}</code>."
)


class Markdown(str):
    """Text that is markup on purpose."""


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure that a notebook showed. A figure's files are in base 64."""

    name: str
    notebook: str
    caption: str
    table: Table | None = None
    png: str = ""
    pdf: str = ""

    @property
    def kind(self) -> str:
        return "Table" if self.table else "Figure"


def exhibits_of(notebooks: Sequence[Path]) -> list[Exhibit]:
    found = []
    for path in notebooks:
        cells = json.loads(path.read_bytes())["cells"]
        for output in (output for cell in cells for output in cell.get("outputs", [])):
            if not (shown := output.get("metadata", {}).get("exhibit")):
                continue
            if "table" in shown:
                table = Table(**shown["table"])
                found.append(Exhibit(shown["name"], path.stem, table.caption, table))
            else:
                files = output["data"]["image/png"], shown["application/pdf"]
                found.append(Exhibit(shown["name"], path.stem, shown["caption"], None, *files))
    return found


def fill(template: Path, context: Mapping[str, Any]) -> str:
    environment = Environment(
        loader=FileSystemLoader(template.parent),
        undefined=StrictUndefined,
        finalize=lambda x: x if isinstance(x, Markdown) else as_markdown_text(str(x)),
        # Jinja's own mark for a comment is how Markdown gives a heading its id.
        comment_start_string="<!--",
        comment_end_string="-->",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    # A macro's values are escaped within it, and must not be escaped again.
    environment.filters["markup"] = Markdown
    return environment.get_template(template.name).render(context)


class Article:
    """What the template calls to place and cite exhibits. `placed` has them by label."""

    def __init__(
        self, exhibits: Sequence[Exhibit], template: Path, context: Mapping[str, Any]
    ) -> None:
        self._exhibits = exhibits
        self.placed: dict[str, Exhibit] = {}
        calls = {**context, "exhibit": self._place, "printed": _linked, "every_number": _entries}
        # The first pass numbers the exhibits, so that the second can refer ahead.
        fill(template, calls | {"see": lambda *names: ""})
        self.markdown = fill(template, calls | {"see": self._see})

    def _place(self, name: str, *, series: str = "R") -> Markdown:
        """What a notebook showed as `name`. R sets our numbering apart from the paper's own."""
        chosen = [x for x in self._exhibits if x.name == name]
        if not chosen:
            raise ValueError(
                f'No notebook shows "{name}". Restore it, or take it out of the article.'
            )
        return Markdown("".join(self._blocks(x, f"{x.kind} {series}") for x in chosen))

    def _blocks(self, exhibit: Exhibit, series: str) -> str:
        label = next((label for label, x in self.placed.items() if x is exhibit), None)
        label = label or f"{series}{1 + sum(x.rstrip(digits) == series for x in self.placed)}"
        self.placed[label], start = exhibit, f"<strong>{label}.</strong> "
        if exhibit.table:
            content = html(exhibit.table, label=start, verdicts="")
        else:
            content = page.picture(exhibit.png, exhibit.caption)
            content += f"<figcaption>{start}{escape(exhibit.caption)}</figcaption>"
        address = escape(f"notebooks/{exhibit.notebook}.html#{exhibit.name}")
        source = f'<p class="note">Notebook: <a href="{address}">{exhibit.notebook}</a></p>'
        anchor = _anchor(label)
        on_page = fenced(f'<figure id="{anchor}">{content}{source}</figure>', "{=html}")
        return on_page + fenced(f'#exhibit("{label}", <{anchor}>)', "{=typst}")

    def _see(self, name: str, kind: str = "") -> Markdown:
        labels = [y for y, x in self.placed.items() if x.name == name and kind in ("", x.kind)]
        links = [f"[{label.replace(' ', '&nbsp;')}](#{_anchor(label)})" for label in labels]
        return Markdown(listed(links))


def _anchor(label: str) -> str:
    return label.lower().replace(" ", "-")


def _linked(number: Number) -> Markdown:
    """A link on the page, and plain text in the PDF, which lacks what it leads to."""
    return Markdown(f'`<a href="#{escape(number.id)}">`{{=html}}{number.text}`</a>`{{=html}}')


def _entries(numbers: Sequence[Judged]) -> Markdown:
    """Where the link of each published number leads. The PDF leaves this to verdicts.csv."""

    def entry(number: Number, row: Mapping[str, Any]) -> str:
        where = f"R = {number.cell[2]}" if number.cell else number.sample
        name = escape(f"{number.place}, {where}, {method_label(number)}, {quantity(number)}")
        said = {key: escape(text) for key, text in row.items() if isinstance(text, str)}
        source = _SOURCE.format(**said) if "source" in said else "No value of ours."
        back = f'<a href="#at-{said["id"]}">{name}</a>'
        cells = (back, f"{number.text}: {said['verdict']}", f"{said['reason']}<br>{source}")
        return f'<tr id="{said["id"]}" tabindex="-1"><td>{"</td><td>".join(cells)}</td></tr>'

    head = "<thead><tr><th>Number</th><th>Printed</th><th>Reason and source</th></tr></thead>"
    table = f"<table>{head}{''.join(entry(*x) for x in numbers)}</table>"
    intro = "<p>The name of a number leads back to its place in the table.</p>"
    block = f'<h2 id="every-number">Every number</h2>{intro}<div class="words">{table}</div>'
    return Markdown(fenced(block, "{=html}"))
