"""Markdown with LaTeX formulas, converted by the pandoc that is locked with the project."""

import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Literal

import pypandoc

_MARKDOWN = (
    "commonmark+attributes+fenced_divs+gfm_auto_identifiers+pipe_tables+raw_attribute+smart"
    "+tex_math_dollars"
)


@cache
def _program() -> str:
    # pypandoc's search would prefer a newer pandoc of the machine, whose output may differ.
    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("pypandoc-binary") or []:
            if file.name == "pandoc":
                return str(file.locate())
    return str(pypandoc.get_pandoc_path())


def convert(markdown: str, to: Literal["html", "typst"]) -> str:
    """A fragment with no header. In HTML the formulas are MathML, which needs no script."""
    options = ["--mathml", "--wrap=none", "--eol=lf", "--fail-if-warnings"]
    command = [_program(), f"--from={_MARKDOWN}", f"--to={to}", *options]
    done = subprocess.run(command, input=markdown, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise ValueError(f"pandoc cannot typeset this. Correct what it quotes:\n{done.stderr}")
    return done.stdout


def fenced(text: str, info: str) -> str:
    """A block that nothing in `text` can close. With `info` "{=html}", it passes through as is."""
    fence = "```"
    while fence in text:
        fence += "`"
    return f"\n{fence}{info}\n{text}\n{fence}\n"
