"""Find local paths and the names of the user and the machine, before they are published."""

import getpass
import re
import socket
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from wexp.archive.text import text_of

# The same on many machines, so they give nothing away.
_SHARED_PLACES = {"/", "/usr", "/usr/local", "/opt"}
_ANY_HOME = r"/(?:home|Users)/\w+|[A-Z]:\\+Users\\+\w+"


def leaks(project: Path, sources: Mapping[str, Path], made: Mapping[str, Path]) -> Iterator[str]:
    """A line for each file that holds something local. Both mappings are by name in the archive.

    Sources may speak of paths in general, so they are searched for this machine's alone.
    """
    written = {name: text_of(path) for name, path in sources.items()}
    own = _places(project, Path.cwd(), Path.home(), Path(sys.prefix), Path(sys.base_prefix))
    for name, text in written.items():
        yield from _first(own, name, text)
    # A name such as "root" that the project itself uses as a word identifies no one.
    words = set(re.findall(r"\w+", "\n".join(written.values()).lower()))
    names = [name for name in _names() if len(name) > 2 and name.lower() not in words]
    patterns = [own, _ANY_HOME, _places(Path(tempfile.gettempdir()))]
    patterns += [rf"\b{re.escape(name)}\b" for name in names]
    for name, path in made.items():
        yield from _first("|".join(filter(None, patterns)), name, text_of(path))


def _places(*folders: Path) -> str:
    paths = {str(path) for folder in folders for path in (folder.absolute(), folder.resolve())}
    forms = {form for path in paths - _SHARED_PLACES for form in (path, quote(path))}
    # Each must start a path, and not be the middle of another or of an address.
    start, end = r"(?<=(?<![\w.})\]*~<-])/)", r"(?![\w-])"
    return "|".join(f"/{start}{re.escape(form[1:])}{end}" for form in sorted(forms, reverse=True))


def _names() -> Iterator[str]:
    yield socket.gethostname()
    # A container's user may have no name.
    with suppress(KeyError, OSError):
        yield getpass.getuser()


def _first(pattern: str, name: str, text: str) -> Iterator[str]:
    if pattern and (found := re.search(pattern, text)):
        context = text[max(found.start() - 20, 0) : found.end() + 30]
        yield f"{name} holds {found[0]!r}, in {context!r}"
