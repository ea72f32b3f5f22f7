"""A table of plain text, and its Markdown and LaTeX."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from wexp.study.records import write_csv


@dataclass(frozen=True)
class Table:
    """`align` has a letter for each column: l, c or r, or p for text that may wrap.

    A row of one cell is a heading across the table. `groups` are (label, width) above `header`.
    """

    caption: str
    header: Sequence[str]
    align: str
    rows: Sequence[Sequence[str]]
    note: str = ""
    groups: Sequence[tuple[str, int]] = ()

    def flat_header(self) -> list[str]:
        above = [label for label, width in self.groups for _ in range(width)]
        above = above or [""] * len(self.header)
        return [" ".join(pair).strip() for pair in zip(above, self.header, strict=True)]


class TableSet(NamedTuple):
    """Tables to read, and the same numbers in full for a CSV file."""

    tables: Sequence[Table]
    columns: Sequence[str]
    records: Sequence[Sequence[Any]]

    def markdown(self) -> str:
        return "\n".join(map(markdown, self.tables))

    def save(self, name: str, targets: Iterable[str | Path]) -> None:
        """Write whichever of `targets` are called `name`, each in the format of its suffix."""
        for path in map(Path, targets):
            if path.name == f"{name}.csv":
                write_csv(path, self.columns, self.records)
            elif path.name == f"{name}.md":
                path.write_bytes(self.markdown().encode())
            elif path.name == f"{name}.tex":
                path.write_bytes("\n".join([_NEEDS, *map(latex, self.tables)]).encode())


def as_markdown_text(text: str) -> str:
    """`text` on one line, with nothing in it that Markdown would read as markup."""
    return re.sub(r"[\\`*_\[\]<>|&~$#]", r"\\\g<0>", " ".join(text.splitlines()))


def markdown(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        texts = [as_markdown_text(cell) for cell in cells]
        if len(texts) < len(table.header):
            texts = [f"**{texts[0]}**", *[""] * (len(table.header) - 1)]
        return f"| {' | '.join(texts)} |"

    rule = "|".join({"c": ":-:", "r": "--:"}.get(letter, "---") for letter in table.align)
    body = "\n".join([line(table.flat_header()), f"|{rule}|", *map(line, table.rows)])
    blocks = [as_markdown_text(table.caption), body, as_markdown_text(table.note)]
    return "\n\n".join(filter(None, blocks)) + "\n"


_NEEDS = "% Needs \\usepackage{booktabs,longtable} and a text width of 17 cm."
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " "}
    | {"α": r"$\alpha$", "β": r"$\beta$", "λ": r"$\lambda$"}
)


def latex(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        texts = [cell.translate(_LATEX) for cell in cells]
        if len(texts) < len(table.header):
            return rf"\multicolumn{{{len(table.header)}}}{{l}}{{\textbf{{{texts[0]}}}}} \\*"
        return " & ".join(texts) + r" \\"

    columns = table.align.replace("p", "p{4cm}")
    head = [r"\toprule", line(table.flat_header()), r"\midrule"]
    lines = [
        r"\begingroup\footnotesize\setlength{\LTcapwidth}{\textwidth}",
        rf"\setlength{{\tabcolsep}}{{{3 if len(table.header) > 5 else 6}pt}}",
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption{{{f'{table.caption} {table.note}'.strip().translate(_LATEX)}}} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        *map(line, table.rows),
        r"\bottomrule",
        r"\end{longtable}\endgroup",
    ]
    return "\n".join(lines) + "\n"
