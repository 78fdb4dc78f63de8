"""OpenDocument spreadsheets, streamed: one repeated cell can stand for a million."""

from collections.abc import Iterator
from datetime import date
from xml.parsers import expat
from zipfile import ZipFile

from .archives import damaged, readable
from .sheets import Broken, Cell, Percent, Sheet, check_extent

_OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 "
_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
_TEXT = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 "
_STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0 "
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_MAX_TEXT_PIECES = 10_000


class Ods:
    encoding = separator = ""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        lister = _Parser(wanted=None)
        for _row in lister.rows(archive):
            pass
        self.names = lister.names

    def sheet(self, name: str) -> Sheet:
        with readable():
            return Sheet.of(name, _Parser(wanted=name).rows(self._archive))


class _Parser:
    def __init__(self, wanted: str | None) -> None:
        self.wanted = wanted
        self.names: list[str] = []
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._is_inside = False
        self._done: list[list[Cell]] = []
        self._row: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._height = self._row_repeats = self._blank_rows = self._blank_cells = self._notes = 0

    def rows(self, archive: ZipFile) -> Iterator[list[Cell]]:
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.StartElementHandler, parser.StartDoctypeDeclHandler = self._start, self._refuse
        if self.wanted is not None:
            parser.EndElementHandler, parser.CharacterDataHandler = self._end, self._characters
        with archive.open("content.xml") as content:
            while chunk := content.read(2**18):
                parser.Parse(chunk)
                yield from self._done
                self._done.clear()
        parser.Parse(b"", True)

    def _refuse(self, *doctype: object) -> None:
        raise damaged()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._is_inside:
            if tag in _CELLS:
                self._cell, self._text = attributes, []
            elif tag == _TABLE + "table-row":
                self._row, self._blank_cells = [], 0
                self._row_repeats = int(attributes.get(_TABLE + "number-rows-repeated", 1))
            elif tag == _OFFICE + "annotation":
                self._notes += 1
            elif tag.startswith(_TEXT) and tag[len(_TEXT) :] in ("p", "s", "tab", "line-break"):
                self._characters("\n" if tag.endswith((" p", "break")) else " ")
        elif tag == _TABLE + "table":
            name = attributes.get(_TABLE + "name", "")
            self._is_inside = name == self.wanted
            if attributes.get(_TABLE + "style-name") not in self._hidden_styles:
                self.names.append(name)
        elif tag == _STYLE + "style":
            self._style = attributes.get(_STYLE + "name", "")
        elif attributes.get(_TABLE + "display") == "false":
            self._hidden_styles.add(self._style)

    def _characters(self, text: str) -> None:
        if self._is_inside and not self._notes and len(self._text) < _MAX_TEXT_PIECES:
            self._text.append(text)

    def _end(self, tag: str) -> None:
        if not self._is_inside:
            return
        if tag in _CELLS:
            self._end_cell()
        elif tag == _TABLE + "table-row":
            self._end_row()
        elif tag == _OFFICE + "annotation":
            self._notes -= 1
        elif tag == _TABLE + "table":
            self._is_inside = False

    def _end_cell(self) -> None:
        value, repeats = self._value(), int(self._cell.get(_TABLE + "number-columns-repeated", 1))
        if value == "":
            self._blank_cells += repeats
            return
        check_extent(1, len(self._row) + self._blank_cells + repeats)
        self._row += [""] * self._blank_cells
        self._row += [value] * repeats
        self._blank_cells = 0

    def _end_row(self) -> None:
        if not self._row:
            self._blank_rows += self._row_repeats
            return
        self._height += self._blank_rows + self._row_repeats
        check_extent(self._height, len(self._row))
        self._done += [[]] * self._blank_rows + [self._row] * self._row_repeats
        self._blank_rows = 0

    def _value(self) -> Cell:
        cell, text = self._cell, "".join(self._text).strip()
        kind = cell.get(_OFFICE + "value-type")
        if cell.get(_CALC_TYPE) == "error" or (_TABLE + "formula" in cell and text.startswith("#")):
            return Broken(text)
        match kind:
            case "float" | "currency":
                return float(cell[_OFFICE + "value"])
            case "percentage":
                return Percent(float(cell[_OFFICE + "value"]))
            case "date":
                return date.fromisoformat(cell[_OFFICE + "date-value"][:10])
            case "boolean":
                return cell.get(_OFFICE + "boolean-value", "").upper()
        return text
