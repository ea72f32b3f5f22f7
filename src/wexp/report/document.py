"""From a Markdown template to blocks of plain text, which the page and the PDF both set.

Values are escaped on the way in and are data on the way out, so no text can become markup.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from wexp.report.table import Table, as_markdown_text

Block = dict[str, Any]


class _Markdown(str):
    """Text that is markup on purpose."""


def fill(template: Path, context: Mapping[str, Any]) -> str:
    environment = Environment(
        loader=FileSystemLoader(template.parent),
        undefined=StrictUndefined,
        finalize=lambda x: x if isinstance(x, _Markdown) else as_markdown_text(str(x)),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template.name).render(context)


def compose(template: Path, context: Mapping[str, Any]) -> list[Block]:
    """The template may call `table(key, Table)`, `picture(name, caption)` and `see(key)`."""
    placed: dict[str, Block] = {}

    def place(key: str, block: Block) -> _Markdown:
        if key not in placed:
            number = 1 + sum(other["kind"] == block["kind"] for other in placed.values())
            # R sets them apart from the paper's own tables and figures.
            placed[key] = block | {"name": key, "label": f"{block['kind'].title()} R{number}"}
        return _Markdown(f"\n```{key}\n```\n")

    calls = {
        "table": lambda key, table: place(key, _table(table)),
        "picture": lambda key, text: place(key, {"kind": "figure", "caption": text}),
    }
    # The first pass numbers the exhibits, so that the second can refer ahead.
    fill(template, {**context, **calls, "see": str})
    text = fill(template, {**context, **calls, "see": lambda key: placed[key]["label"]})
    tree = SyntaxTreeNode(MarkdownIt("commonmark", {"html": False}).enable("table").parse(text))
    return [placed[x.info] if x.type == "fence" else _block(x) for x in tree.children]


def _block(node: SyntaxTreeNode) -> Block:
    if node.type == "heading":
        anchor = re.sub(r"\W+", "-", _text(node).lower())
        return {"kind": "heading", "level": int(node.tag[1]), "text": _text(node), "id": anchor}
    if node.type in ("paragraph", "blockquote"):
        return {"kind": node.type, "spans": list(_spans(node))}
    if node.type == "bullet_list":
        return {"kind": "list", "entries": [list(_spans(item)) for item in node.children]}
    if node.type == "table":
        header, *rows = (row.children for part in node.children for row in part.children)
        align = "".join("r" if "right" in str(x.attrs.get("style")) else "p" for x in header)
        return _table(Table("", [*map(_text, header)], align, [[*map(_text, x)] for x in rows]))
    raise ValueError(f"The report cannot set a Markdown {node.type}: use a paragraph or a list.")


def _table(table: Table) -> Block:
    return {"kind": "table", "name": "", "label": "", **vars(table)}


def _spans(node: SyntaxTreeNode, style: str = "plain") -> Iterator[dict[str, str]]:
    if node.type == "code_inline":
        yield {"style": "code", "text": node.content}
    elif node.type in ("text", "softbreak"):
        yield {"style": style, "text": node.content if node.type == "text" else " "}
    for child in node.children:
        yield from _spans(child, node.type if node.type in ("strong", "em") else style)


def _text(node: SyntaxTreeNode) -> str:
    return "".join(span["text"] for span in _spans(node))
