"""XLSX. Calamine reads the values fast, but hides what the sheet's XML has to tell us first:
percentage formats, error cells, formulas without a result, and a size that would exhaust memory.
"""

import posixpath
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import IO, Any
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook

from .archives import HARMLESS, damaged, readable
from .sheets import Broken, Cell, Percent, Sheet, check_extent, column_letter, is_percentage

Position = tuple[int, int]  # row and column, from 0

_BUILT_IN_PERCENTAGES = {"9", "10"}
_CHUNK = 4 * 2**20
_CELL = rb'<c r="([A-Z]{1,3})([0-9]{1,9})"'
_ODD_CELL = re.compile(
    _CELL + rb'[^>]*? t="([be])"[^>]*>(?:<f[^>]*/>|<f.*?</f>)?(?:<v>([^<]*))?', re.DOTALL
)
_NO_RESULT = re.compile(
    _CELL + rb'(?![^>]* t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_FILLED = re.compile(_CELL + rb"[^>]*(?<!/)>(?!</c>)")
_FAR_CELL = re.compile(rb'<c r="[A-Z](?:[A-Z]|[0-9]{6})')
_TAG = re.compile(rb"<(/?)(?:\w+:)?(row|c|f|v)\b([^>]*)>")


def _index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _is_usual(xml: bytes) -> bool:
    """Say if a sheet is written as Excel and LibreOffice do, which the patterns rely on."""
    body = xml[xml.find(b"<row") :] if b"<row" in xml[:100_000] else xml
    has_references = xml.count(b"<c ") == xml.count(b'<c r="') and b"<c>" not in xml
    return has_references and b":row" not in xml and b"='" not in body and b"\n" not in body


class Xlsx:
    encoding = separator = ""

    def __init__(self, archive: ZipFile, content: bytes) -> None:
        self._archive, self._content = archive, content
        links = {
            link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/")
            for link in self._xml("xl/_rels/workbook.xml.rels")
            if link.get("Type", "").endswith("/worksheet")
        }
        self._parts = {
            sheet.get("name", ""): links[link]
            for sheet in self._xml("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
            for name, link in sheet.attrib.items()
            if name.endswith("}id") and link in links and sheet.get("state", "visible") == "visible"
        }
        self.names = list(self._parts)
        self._confirm_sizes()

    def _confirm_sizes(self) -> None:
        """Calamine reads past a declared size, so `zipfile` reads first. Sheets get their scan."""
        for name in self._archive.namelist():
            if name not in self._parts.values():
                with self._archive.open(name) as part:
                    while part.read(_CHUNK):
                        pass

    def _xml(self, name: str) -> ElementTree.Element:
        if self._archive.getinfo(name).file_size > 2 * HARMLESS:
            raise damaged()
        return ElementTree.fromstring(self._archive.read(name))

    def _percentage_styles(self) -> list[bytes]:
        if "xl/styles.xml" not in self._archive.namelist():
            return []
        styles = self._xml("xl/styles.xml")
        formats = _BUILT_IN_PERCENTAGES | {
            element.get("numFmtId")
            for element in styles.iterfind("{*}numFmts/{*}numFmt")
            if is_percentage(element.get("formatCode", ""))
        }
        listed = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return [b"%d" % index for index, style in listed if style.get("numFmtId") in formats]

    def sheet(self, name: str) -> Sheet:
        with readable(CalamineError):
            scan = _Scan(self._percentage_styles())
            with self._archive.open(self._parts[name]) as part:
                scan.read(part)
            values = CalamineWorkbook.from_filelike(BytesIO(self._content)).get_sheet_by_name(name)
            sheet = Sheet.of(name, _from_the_corner(values, scan))
        for (row, column), cell in scan.odd.items():
            sheet.columns[column][row] = cell
        for column, rows in scan.percentages.items():
            cells = sheet.columns[column] if column < len(sheet.columns) else []
            for row in rows:
                if row < len(cells) and isinstance(value := cells[row], int | float):
                    cells[row] = Percent(value)
        return sheet


def _from_the_corner(values: Any, scan: "_Scan") -> Iterator[Sequence[Cell]]:
    """Calamine's rows begin with the first column in use, and end with the last value."""
    count = 0
    if values.start:
        margin: list[Cell] = [""] * values.start[1]
        for row in values.iter_rows():
            count += 1
            yield margin + row if margin else row
    if scan.odd:
        height, width = (max(place[axis] for place in scan.odd) + 1 for axis in (0, 1))
        yield from ([""] * width for _row in range(min(count, height), height + 1))


class _Scan:
    def __init__(self, percentage_styles: list[bytes]) -> None:
        self.odd: dict[Position, Cell] = {}
        self.percentages: dict[int, list[int]] = {}
        self.height = self.width = 0
        self._percent = percentage_styles and re.compile(
            _CELL + rb'[^>]*? s="(?:' + b"|".join(percentage_styles) + rb')"'
        )
        self._row = self._column = 0

    def read(self, part: IO[bytes]) -> None:
        pending = b""
        while chunk := part.read(_CHUNK):
            done, end, pending = (pending + chunk).rpartition(b"row>")
            self._look_at(done + end)
            if len(pending) > HARMLESS:
                raise damaged()
        self._look_at(pending)

    def _look_at(self, xml: bytes) -> None:
        if not _is_usual(xml):
            xml = _TAG.sub(self._usual_tag, re.sub(rb">\s+<", b"><", xml))
        # Within column Z and row 99,999 no size is a danger, so most files skip this.
        if _FAR_CELL.search(xml) and (cells := _FILLED.findall(xml)):
            letters, numbers = zip(*cells, strict=True)
            self.width = max(self.width, *(_index(name) + 1 for name in set(letters)))
            self.height = max(self.height, *map(int, set(numbers)))
            check_extent(self.height, self.width)
        if b't="b"' in xml or b't="e"' in xml:
            for column, row, kind, value in _ODD_CELL.findall(xml):
                text = value.decode(errors="replace")
                answer = "TRUE" if text == "1" else "FALSE"
                self.odd[int(row) - 1, _index(column)] = answer if kind == b"b" else Broken(text)
        if b"<f>" in xml or b"<f " in xml:
            for column, row in _NO_RESULT.findall(xml):
                self.odd[int(row) - 1, _index(column)] = Broken("")
        for column, row in self._percent.findall(xml) if self._percent else ():
            self.percentages.setdefault(_index(column), []).append(int(row) - 1)

    def _usual_tag(self, tag: re.Match[bytes]) -> bytes:
        """Rewrite a tag as Excel does: no prefix, double quotes, and a cell's reference first."""
        closing, name, rest = tag.groups()
        found = dict(re.findall(rb"""(\w+)\s*=\s*["']([^"']*)""", rest))
        end = b"/>" if rest.endswith(b"/") else b">"
        if name == b"row" and not closing:
            self._row, self._column = int(found.get(b"r", self._row + 1)), 0
        if closing or name != b"c":
            return b"<" + closing + name + end
        if place := re.fullmatch(rb"([A-Z]{1,3})([0-9]{1,9})", found.get(b"r", b"").upper()):
            self._column, self._row = _index(place[1]), int(place[2])
        reference = b"%s%d" % (column_letter(self._column).encode(), self._row)
        self._column += 1
        style, kind = found.get(b"s", b"0"), found.get(b"t", b"n")
        return b'<c r="%s" s="%s" t="%s"%s' % (reference, style, kind, end)
