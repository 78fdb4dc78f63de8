"""HTML tables, alone or in a web archive (MHTML). Many programs write them under the name .xls."""

import codecs
import email
import re
from contextlib import suppress
from html.parser import HTMLParser

from apps.calculation.language.messages import gettext as _

from .archives import readable
from .delimited import decode, detect_encoding
from .sheets import MAX_COLUMNS, Cell, FileError, Merge, Percent, Sheet, SheetBuilder

_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ENCODINGS = re.compile(r"cp\d+|iso8859-\d+|tis-620|ascii")


def declared_encoding(content: bytes, declared: str = "") -> str:
    """Believe a declared code page only if the bytes are not Unicode, since many are untrue."""
    guess = detect_encoding(content)
    if not declared and (match := _DECLARED.search(content[:5000])):
        declared = match[1].decode()
    with suppress(LookupError):
        name = codecs.lookup(declared.lower().replace("windows-", "cp")).name
        if not guess.startswith("utf") and _ENCODINGS.fullmatch(name) and name != "ascii":
            return name
    return guess


class WebPages:
    """Each page is a sheet. Its tables stand one below the other, as Excel shows them."""

    separator = ""

    def __init__(self, pages: dict[str, str], encoding: str) -> None:
        self._pages = {name: page for name, page in pages.items() if re.search("(?i)<tr\\b", page)}
        self.names, self.encoding = list(self._pages), encoding
        if not self.names:
            message = _("This web page or XML file holds no table. Open it, and save it as XLSX.")
            raise FileError(message)

    @classmethod
    def from_archive(cls, content: bytes, encoding: str) -> "WebPages":
        pages: dict[str, str] = {}
        used = encoding
        for part in email.message_from_bytes(content.removeprefix(codecs.BOM_UTF8)).walk():
            page = part.get_payload(decode=True)
            if part.get_content_type() == "text/html" and isinstance(page, bytes):
                used = encoding or declared_encoding(page, part.get_content_charset(""))
                name = str(part.get("Content-Location", "")).rpartition("/")[2]
                pages[name if name not in pages else f"{name} {len(pages)}"] = decode(page, used)
        return cls(pages, used)

    def sheet(self, name: str) -> Sheet:
        reader = _TableReader()
        with readable(AssertionError):
            reader.feed(self._pages[name])
            reader.close()
            reader.end_cell()
        return reader.builder.sheet(name)


class _TableReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.builder = SheetBuilder()
        self._row, self._column, self._in_code = -1, 0, ""
        self._rules: dict[str, str] = {}  # of the style sheet, by class
        self._taken_until: dict[int, int] = {}  # by column: the last row that a cell above spans
        self._text: list[str] | None = None
        self._attributes: dict[str, str] = {}
        self._is_struck = self._is_row_struck = self._is_raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        rules = (self._rules.get(name, "") for name in attributes.get("class", "").split())
        style = "".join((attributes.get("style", ""), *rules)).replace(" ", "").lower()
        is_struck = tag in ("s", "strike", "del") or "line-through" in style
        if tag in ("style", "script"):
            self._in_code = tag
        elif tag == "tr":
            self.end_cell()
            self._row, self._column, self._is_row_struck = self._row + 1, 0, is_struck
            if "hidden" in attributes or "display:none" in style:
                self.builder.looks.hidden.add(self._row)
        elif tag in ("td", "th"):
            self.end_cell()
            self._row = max(self._row, 0)
            self._text, self._attributes = [], attributes
            self._is_struck = is_struck or self._is_row_struck
        else:
            self._is_struck |= is_struck
            self._is_raised |= tag == "sup"
            if tag in ("br", "p", "div"):
                self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self._is_raised &= tag not in ("sup", "td", "th")
        if tag == self._in_code:
            self._in_code = ""
        elif tag in ("td", "th", "tr", "table"):
            self.end_cell()
            if tag == "table":
                self._taken_until.clear()

    def handle_data(self, data: str) -> None:
        if self._in_code == "style":
            self._rules |= dict(re.findall(r"\.([\w-]{1,40})\s{0,9}\{([^{}]*)\}", data))
        elif self._text is not None and not self._in_code:
            # A footnote's mark must not become a digit of the number.
            self._text.append(data.translate(_RAISED) if self._is_raised else data)

    def end_cell(self) -> None:
        if self._text is None:
            return
        text, self._text = " ".join("".join(self._text).split()), None
        while self._taken_until.get(self._column, -1) >= self._row:
            self._column += 1
        row, column = self._row, self._column
        self.builder.put(row, column, self._value(text), is_struck=self._is_struck)
        down, across = self._span("rowspan"), min(self._span("colspan"), MAX_COLUMNS)
        if down > 1 or across > 1:
            self.builder.looks.merges.append(
                Merge(row, column, row + down - 1, column + across - 1)
            )
        if down > 1 and column < MAX_COLUMNS:
            self._taken_until |= dict.fromkeys(range(column, column + across), row + down - 1)
        self._column += across

    def _span(self, name: str) -> int:
        span = self._attributes.get(name, "").strip()
        return max(int(span), 1) if span.isdecimal() and len(span) < 7 else 1

    def _value(self, text: str) -> Cell:
        """Excel and LibreOffice write the unrounded number beside a number's text."""
        exact = self._attributes.get("x:num") or self._attributes.get("sdval")
        if exact and re.fullmatch(r"-?\d*(?:[.,]\d{3})*[.,]?\d*%?", text):
            with suppress(ValueError):
                return Percent(float(exact)) if text.endswith("%") else float(exact)
        return text
