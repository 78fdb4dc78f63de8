"""OpenDocument spreadsheets, streamed: one repeated cell can stand for a million."""

from collections.abc import Iterator
from datetime import date
from math import log10
from xml.parsers import expat
from zipfile import ZipFile

from apps.calculation.language.units import is_unit

from .archives import damaged, readable
from .sheets import MAX_SHEET_ROWS, Broken, Cell, Looks, Merge, Percent, Sheet, check_extent
from .styles import Style

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER, _DRAWING = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "
    for name in ("office", "table", "text", "style", "datastyle", "drawing")
)
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_NOT_CONTENT = (_OFFICE + "annotation", _DRAWING)  # comments, text boxes and pictures
_MAX_TEXT_PIECES = 10_000


def _refuse(*doctype: object) -> None:
    raise damaged()


def _parse(archive: ZipFile, name: str, reader: "_Outline | _SheetReader") -> Iterator[None]:
    """Feed a part to a reader, and pause after each piece."""
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler, parser.CharacterDataHandler = _refuse, reader.characters
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    with archive.open(name) as content:
        while chunk := content.read(2**18):
            parser.Parse(chunk)
            yield
    parser.Parse(b"", True)


class Ods:
    encoding = separator = ""

    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._outline = archive, _Outline()
        for name in ("styles.xml", "content.xml"):
            if name in archive.namelist():
                list(_parse(archive, name, self._outline))
        self.names = self._outline.names

    def sheet(self, name: str) -> Sheet:
        reader = _SheetReader(name, self._outline.styles)

        def rows() -> Iterator[list[Cell]]:
            for _piece in _parse(self._archive, "content.xml", reader):
                yield from reader.done
                reader.done.clear()

        with readable():
            return Sheet.of(name, rows(), looks=reader.looks)


class _Outline:
    """The names of the visible sheets, and the styles of cells and of numbers."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.styles: dict[str, Style] = {}
        self._hidden: set[str] = set()
        self._name = self._literal = ""
        self._is_literal = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == _TABLE + "table":
            if attributes.get(_TABLE + "style-name") not in self._hidden:
                self.names.append(attributes.get(_TABLE + "name", ""))
        elif tag in (_STYLE + "style", _NUMBER + "number-style"):
            self._name, self._literal = attributes.get(_STYLE + "name", ""), ""
            parent, number = (
                self.styles.get(attributes.get(f"{_STYLE}{kind}-style-name", ""))
                for kind in ("parent", "data")
            )
            is_struck = bool(parent and parent.is_struck)
            self.styles[self._name] = (number or parent or Style())._replace(is_struck=is_struck)
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self._hidden.add(self._name)
        elif tag == _STYLE + "text-properties":
            if line := attributes.get(_STYLE + "text-line-through-style"):
                self._restyle(is_struck=line != "none")
        elif tag == _NUMBER + "number":
            factor = float(attributes.get(_NUMBER + "display-factor", 1))
            self._restyle(thousands=max(round(log10(factor) / 3), 0))
        self._is_literal = tag == _NUMBER + "text"

    def characters(self, text: str) -> None:
        if self._is_literal:
            self._literal = (self._literal + text)[:40]

    def end(self, tag: str) -> None:
        if tag == _NUMBER + "number-style" and is_unit(self._literal):
            self._restyle(unit=self._literal.strip())
        if tag == _STYLE + "style" or tag.endswith("number-style"):
            self._name = ""

    def _restyle(self, **changes: object) -> None:
        if self._name:
            self.styles[self._name] = self.styles[self._name]._replace(**changes)  # type: ignore[arg-type]


class _SheetReader:
    def __init__(self, wanted: str, styles: dict[str, Style]) -> None:
        self.done: list[list[Cell]] = []
        self.looks = Looks()
        self._wanted, self._styles, self._is_inside = wanted, styles, False
        self._column_styles: list[str] = []
        self._row: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._height = self._row_repeats = self._blank_rows = self._blank_cells = self._asides = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._is_inside:
            name = attributes.get(_TABLE + "name", "")
            self._is_inside = tag == _TABLE + "table" and name == self._wanted
        elif self._asides or tag.startswith(_NOT_CONTENT):
            self._asides += 1
        elif tag in _CELLS:
            self._cell, self._text = attributes, []
        elif tag == _TABLE + "table-row":
            self._row, self._blank_cells = [], 0
            self._row_repeats = int(attributes.get(_TABLE + "number-rows-repeated", 1))
            if attributes.get(_TABLE + "visibility", "visible") != "visible":
                self.looks.hidden.update(self._rows())
        elif tag == _TABLE + "table-column" and len(self._column_styles) < 2000:
            repeats = min(int(attributes.get(_TABLE + "number-columns-repeated", 1)), 2000)
            self._column_styles += [
                attributes.get(_TABLE + "default-cell-style-name", "")
            ] * repeats
        elif tag.startswith(_TEXT) and tag[len(_TEXT) :] in ("p", "s", "tab", "line-break"):
            self.characters("\n" if tag.endswith((" p", "break")) else " ")

    def characters(self, text: str) -> None:
        if self._is_inside and not self._asides and len(self._text) < _MAX_TEXT_PIECES:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if not self._is_inside:
            return
        if self._asides:
            self._asides -= 1
        elif tag in _CELLS:
            self._end_cell()
        elif tag == _TABLE + "table-row":
            self._end_row()
        elif tag == _TABLE + "table":
            self._is_inside = False

    def _rows(self) -> range:
        """Return the rows that the current element stands for."""
        first = self._height + self._blank_rows
        return range(first, min(first + self._row_repeats, MAX_SHEET_ROWS))

    def _end_cell(self) -> None:
        cell, column = self._cell, len(self._row) + self._blank_cells
        inherited = "".join(self._column_styles[column : column + 1])
        style = self._styles.get(cell.get(_TABLE + "style-name", inherited), Style())
        value, repeats = self._value(style), int(cell.get(_TABLE + "number-columns-repeated", 1))
        if repeats < 1 or self._row_repeats < 1:
            raise damaged()
        if value == "":
            self._blank_cells += repeats
            return
        check_extent(self._row_repeats, column + repeats)
        self._row += [""] * self._blank_cells
        self._row += [value] * repeats
        self._blank_cells = 0
        for struck in range(column, column + repeats) if style.is_struck else ():
            self.looks.struck.setdefault(struck, set()).update(self._rows())
        down, across = (
            int(cell.get(f"{_TABLE}number-{n}-spanned", 1)) for n in ("rows", "columns")
        )
        if down > 1 or across > 1:
            top = self._rows().start
            self.looks.merges.append(Merge(top, column, top + down - 1, column + across - 1))

    def _end_row(self) -> None:
        if not self._row:
            self._blank_rows += self._row_repeats
            return
        self._height += self._blank_rows + self._row_repeats
        check_extent(self._height, len(self._row))
        self.done += [[]] * self._blank_rows + [self._row] * self._row_repeats
        self._blank_rows = 0

    def _value(self, style: Style) -> Cell:
        cell, text = self._cell, "".join(self._text).strip()
        kind, is_formula = cell.get(_OFFICE + "value-type"), _TABLE + "formula" in cell
        if cell.get(_CALC_TYPE) == "error" or (is_formula and text.startswith("#")):
            return Broken(text)
        match kind:
            case "float" | "currency":
                return style.cell(float(cell[_OFFICE + "value"]))
            case "percentage":
                return Percent(float(cell[_OFFICE + "value"]))
            case "date":
                return date.fromisoformat(cell[_OFFICE + "date-value"][:10])
            case "boolean":
                return cell.get(_OFFICE + "boolean-value", "").upper()
            case None if is_formula and not self._text:  # an empty result has a paragraph
                return Broken("")
        return cell.get(_OFFICE + "string-value") or text
