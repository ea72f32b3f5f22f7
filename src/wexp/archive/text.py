"""The words in a result file, whatever its type."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image
from pypdf import PdfReader

_EMBEDDED = re.compile(r"base64,[A-Za-z0-9+/=\s]+")


def text_of(path: Path) -> str:
    """All the text that a file shows or carries as metadata, less embedded pictures."""
    if path.suffix == ".pdf":
        document = PdfReader(path)
        stream = document.root_object.get("/Metadata")
        xmp = stream.get_object().get_data().decode(errors="replace") if stream else ""
        # Its identifiers are hashes of the content, and say nothing.
        xmp = re.sub(r"<xmpMM:(\w+ID)>.*?</xmpMM:\1>", "", xmp)
        links = [
            str(note.get_object().get("/A", {}).get("/URI", ""))
            for page in document.pages
            for note in page.annotations or []
        ]
        pages = [page.extract_text() for page in document.pages]
        return "\n".join([*pages, *links, *map(str, (document.metadata or {}).values()), xmp])
    if path.suffix == ".png":
        with Image.open(path) as image:
            return "\n".join(getattr(image, "text", {}).values())
    text = path.read_text(encoding="utf-8", errors="replace")
    if path.suffix in (".ipynb", ".json"):
        text = "\n".join(_strings(json.loads(text)))
    return _EMBEDDED.sub("", text)


def _strings(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        for key, value in node.items():
            yield key
            if key not in ("image/png", "image/jpeg", "application/pdf"):
                yield from _strings(value)
    elif isinstance(node, list):
        for value in node:
            yield from _strings(value)
    else:
        yield str(node)
