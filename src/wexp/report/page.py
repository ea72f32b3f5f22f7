"""A web page that needs no other file: the article and the notebooks share its look."""

import re
from html import escape, unescape
from pathlib import Path

from wexp.report import pandoc

_THIN = '<mspace width="0.12em"></mspace>'
_STYLE = Path(__file__).with_name("page.css").read_text("utf-8")


def page(markdown: str) -> str:
    """The first heading is the title, and a list of the sections comes before the first one."""
    body = pandoc.convert(markdown, "html")
    body = re.sub(r"<table.*?</table>", r'<div class="scrolls">\g<0></div>', body, flags=re.S)
    body = re.sub(
        r'(?s)<math display="block".*?</math>', r'<span class="scrolls">\g<0></span>', body
    )
    # Browsers leave no room around a function's name, as in "n ln x".
    body = re.sub(r"(<mi[^>]*>\w+</mi>)<mo>&#8289;</mo>", rf"{_THIN}\1{_THIN}", body)
    title = re.search(r"<h1[^>]*>(.*?)</h1>", body)
    sections = re.findall(r'<h2 id="([^"]*)">(.*?)</h2>', body)
    links = "".join(f'<a href="#{anchor}">{text}</a>' for anchor, text in sections)
    body = body.replace("<h2", f'<nav aria-label="Contents">{links}</nav>\n<h2', 1)
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(unescape(re.sub("<[^>]*>", "", title[1]))) if title else "Untitled"}</title>
<link rel="icon" href="data:,">
<style>{_STYLE}</style>
</head>
<body>
<main>
{body}</main>
</body>
</html>
"""


def picture(png: str, description: str) -> str:
    """An image from its base64 text."""
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{png}">'
