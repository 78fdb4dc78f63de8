"""XLSX. Calamine reads the values fast, and `xlsx_scan` finds what calamine hides."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from .archives import readable
from .packages import Package
from .sheets import Cell, Sheet
from .styles import Style, style_of
from .xlsx_scan import CHUNK, Scan

_YES = ("1", "true")


class Xlsx:
    encoding = separator = ""

    def __init__(self, package: Package, content: bytes) -> None:
        self._package, self._content = package, content
        links, book = package.links(package.workbook, "worksheet"), package.xml(package.workbook)
        self._parts = {
            sheet.get("name", ""): links[link]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for name, link in sheet.attrib.items()
            if name.endswith("}id") and link in links and sheet.get("state", "visible") == "visible"
        }
        self.names = list(self._parts)
        self._is_1904 = any(e.get("date1904") in _YES for e in book.iterfind("{*}workbookPr"))
        self._is_stale = any(e.get("fullCalcOnLoad") in _YES for e in book.iterfind("{*}calcPr"))
        self._styles = list(self._read_styles())
        self._confirm_sizes()

    def _confirm_sizes(self) -> None:
        """Calamine reads past a declared size, so `zipfile` reads first. Sheets get their scan."""
        for name in self._package.names:
            if name not in self._parts.values():
                with self._package.open(name) as part:
                    while part.read(CHUNK):
                        pass

    def _read_styles(self) -> Iterator[Style]:
        if not (name := self._package.beside_workbook("styles")):
            return
        styles = self._package.xml(name)
        formats = styles.iterfind("{*}numFmts/{*}numFmt")
        codes = {element.get("numFmtId"): element.get("formatCode") for element in formats}
        struck = {
            str(index)
            for index, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
            if any(strike.get("val", "1") in _YES for strike in font.iterfind("{*}strike"))
        }
        for style in styles.iterfind("{*}cellXfs/{*}xf"):
            number = style.get("numFmtId", "0")
            yield style_of(codes.get(number), int(number), is_struck=style.get("fontId") in struck)

    def sheet(self, name: str) -> Sheet:
        with readable(CalamineError):
            scan = Scan(self._styles, is_stale=self._is_stale)
            with self._package.open(self._parts[name]) as part:
                scan.read(part)
            values = CalamineWorkbook.from_filelike(BytesIO(self._content)).get_sheet_by_name(name)
            sheet = Sheet.of(name, _from_the_corner(values, scan), looks=scan.looks)
            for (row, column), cell in scan.odd.items():
                sheet.columns[column][row] = cell
        for (column, style), rows in scan.styled.items():
            cells = sheet.columns[column] if column < len(sheet.columns) else []
            for row in rows:
                if 0 <= row < len(cells) and (value := cells[row]) != "":
                    if isinstance(value, int | float):
                        cells[row] = style.cell(value, is_1904=self._is_1904)
                    if style.is_struck:
                        sheet.looks.strike(row, column)
        return sheet


def _from_the_corner(values: Any, scan: Scan) -> Iterator[Sequence[Cell]]:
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
