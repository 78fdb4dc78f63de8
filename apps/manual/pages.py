"""The manual: the README and the files in docs/, as HTML."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin

FRONT = "README"
_DOCS: Path = settings.MANUAL_DIR / "docs"
_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False}).enable("table").use(anchors_plugin, max_level=6)
)


class Heading(NamedTuple):
    level: int
    anchor: str
    text: str


class Page(NamedTuple):
    name: str
    html: SafeString
    headings: list[Heading]
    links: list[str]

    @property
    def title(self) -> str:
        return self.headings[0].text if self.headings else self.name

    @property
    def url(self) -> str:
        return url_of(self.name)


@cache
def sources() -> dict[str, Path]:
    docs = {path.stem: path for path in sorted(_DOCS.glob("*.md"))}
    return {FRONT: settings.MANUAL_DIR / "README.md", **docs}


@cache
def pictures() -> dict[str, Path]:
    return {path.stem: path for path in _DOCS.glob("*.png")}


def url_of(name: str, anchor: str = "") -> str:
    path = reverse("manual") if name == FRONT else reverse("manual_page", args=[name])
    return f"{path}#{anchor}" if anchor else path


@cache
def contents() -> list[Page]:
    """List the pages in the order in which the front page's table names them."""
    order = {url: place for place, url in enumerate(page(FRONT).links)}
    others = (page(name) for name in sources() if name != FRONT)
    return sorted(others, key=lambda other: order.get(other.url, len(order)))


@cache
def page(name: str) -> Page:
    tokens = _MARKDOWN.parse(sources()[name].read_text("utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    for token in inline:
        for attribute in token.attrs.keys() & {"href", "src"}:
            token.attrs[attribute] = _served(str(token.attrs[attribute]))
    links = [str(token.attrs["href"]) for token in inline if token.type == "link_open"]
    html = _MARKDOWN.renderer.render(list(_styled(tokens)), _MARKDOWN.options, {})
    # Code that scrolls sideways must be within reach of the keyboard.
    html = html.replace("<pre>", '<pre tabindex="0">')
    return Page(name, mark_safe(html), list(_headings(tokens)), links)


def _served(link: str) -> str:
    """Turn a link between files into one between pages."""
    parts = urlsplit(link)
    file = PurePosixPath(parts.path)
    if parts.netloc or parts.scheme:
        return link
    if file.suffix == ".png":
        return reverse("manual_picture", args=[file.stem])
    return url_of(file.stem, parts.fragment) if file.suffix == ".md" else link


def _styled(tokens: list[Token]) -> Iterator[Token]:
    for token in tokens:
        # The content security policy allows no inline style.
        if alignment := token.attrs.pop("style", None):
            side = str(alignment).removeprefix("text-align:")
            token.attrs["class"] = {"right": "text-end", "center": "text-center"}.get(side, "")
        if token.type == "table_open":
            token.attrs["class"] = "grid dense"
            yield Token("box_open", "div", 1, attrs={"class": "scrolls", "tabindex": "0"})
        yield token
        if token.type == "table_close":
            yield Token("box_close", "div", -1)


def _headings(tokens: list[Token]) -> Iterator[Heading]:
    for token, inline in pairwise(tokens):
        if token.type == "heading_open":
            text = "".join(child.content for child in inline.children or ())
            yield Heading(int(token.tag[1]), str(token.attrs["id"]), text)
