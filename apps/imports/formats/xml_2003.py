"""Excel's XML Spreadsheet 2003, which many programs write under the name .xls."""

from collections.abc import Iterator
from datetime import date
from io import StringIO
from xml.etree.ElementTree import Element, iterparse

from .archives import damaged, readable
from .sheets import Broken, Cell, Merge, Sheet, SheetBuilder
from .styles import Style, style_of

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_NAMED_FORMATS = {"Percent": "0%", "Fixed": "0", "Standard": "0", "General Number": "0"}


def _get(element: Element | None, name: str, default: str = "") -> str:
    found = {} if element is None else element.attrib
    return found.get(f"{{{_NAMESPACE}}}{name}", found.get(name, default))


class Xml2003:
    separator = ""

    @staticmethod
    def is_one(text: str) -> bool:
        head = text[:5000].lower()
        return _NAMESPACE in head and "workbook" in head and "<html" not in head

    def __init__(self, text: str, encoding: str) -> None:
        if "<!DOCTYPE" in text:
            raise damaged()
        self._text, self.encoding = text, encoding
        self.names: list[str] = []
        self._styles: dict[str, Style] = {}
        for tag, name, element in self._elements():
            if tag == "Style":
                code = _get(element.find("{*}NumberFormat"), "Format")
                is_struck = _get(element.find("{*}Font"), "StrikeThrough") == "1"
                style = style_of(_NAMED_FORMATS.get(code, code), is_struck=is_struck)
                # Dates have a type of their own here.
                self._styles[_get(element, "ID")] = style._replace(is_date=False)
            elif tag == "Worksheet" and "Hidden" not in element.findtext(".//{*}Visible", ""):
                self.names.append(name)

    def _elements(self) -> Iterator[tuple[str, str, Element]]:
        """Yield each whole element with its tag and its sheet's name. Rows are not kept."""
        name = ""
        for event, element in iterparse(StringIO(self._text), ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if event == "end":
                yield tag, name, element
                if tag == "Row":
                    element.clear()
            elif tag == "Worksheet":
                name = _get(element, "Name")

    def sheet(self, name: str) -> Sheet:
        builder, row = SheetBuilder(), -1
        with readable():
            for tag, sheet_name, element in self._elements():
                if tag == "Row" and sheet_name == name:
                    row = int(_get(element, "Index") or row + 2) - 1
                    self._read_row(builder, row, element)
                    row += int(_get(element, "Span", "0"))
        return builder.sheet(name)

    def _read_row(self, builder: SheetBuilder, row: int, element: Element) -> None:
        if _get(element, "Hidden") == "1":
            builder.looks.hidden.add(row)
        column = -1
        for cell in element.iterfind("{*}Cell"):
            column = int(_get(cell, "Index") or column + 2) - 1
            style = self._styles.get(_get(cell, "StyleID", _get(element, "StyleID")), Style())
            builder.put(row, column, _value(cell, style), is_struck=style.is_struck)
            down, across = (int(_get(cell, way, "0")) for way in ("MergeDown", "MergeAcross"))
            if down or across:
                builder.looks.merges.append(Merge(row, column, row + down, column + across))
            column += across


def _value(cell: Element, style: Style) -> Cell:
    if (data := cell.find("{*}Data")) is None:
        return Broken("") if _get(cell, "Formula") else ""
    text = "".join(data.itertext()).strip()
    match _get(data, "Type") if text else "":
        case "Number":
            return style.cell(float(text))
        case "DateTime":
            return date.fromisoformat(text[:10])
        case "Boolean":
            return "TRUE" if text == "1" else "FALSE"
        case "Error":
            return Broken(text)
    return text
