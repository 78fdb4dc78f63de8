"""Excel's binary workbook, by the record numbers of [MS-XLSB].

Calamine reads its values, but not its formats, errors or hidden rows.
"""

from collections.abc import Iterator
from struct import pack, unpack, unpack_from

from xlrd import error_text_from_code

from .archives import HARMLESS, damaged, readable
from .packages import Package
from .sheets import Broken, Cell, Merge, Sheet, SheetBuilder
from .styles import Style, style_of

_ROW, _STRING, _FONT, _FORMAT, _STYLE, _PROPERTIES, _SHEET = 0, 19, 43, 44, 47, 153, 156
_MERGE, _CELL_STYLES = 176, 617
_PACKED, _ERROR, _BOOLEAN, _REAL, _TEXT, _SHARED, _RICH_TEXT = 2, 3, 4, 5, 6, 7, 62
_RESULTS = {8: _TEXT, 9: _REAL, 10: _BOOLEAN, 11: _ERROR}  # of formulas
_SHORT = 11  # added to the number of a cell that follows the last one, and so has no column


def _text(data: bytes, at: int) -> str:
    (length,) = unpack_from("<I", data, at)
    return data[at + 4 : at + 4 + 2 * length].decode("utf-16-le")


def _unpacked(bits: int) -> float:
    """Expand an RK number: a whole number or the top of a float, perhaps in hundredths."""
    number: float = bits >> 2 if bits & 2 else unpack("<d", pack("<Ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)


class Xlsb:
    encoding = separator = ""

    def __init__(self, package: Package) -> None:
        self._package, self._is_1904 = package, False
        self._parts: dict[str, str] = {}
        links = package.links(package.workbook, "worksheet")
        for kind, data in self._records(package.workbook):
            if kind == _PROPERTIES:
                self._is_1904 = bool(data[0] & 1)
            elif kind == _SHEET and not data[0] and (link := _text(data, 8)) in links:
                self._parts[_text(data, 12 + 2 * len(link))] = links[link]
        self.names = list(self._parts)
        strings = self._records(package.beside_workbook("sharedStrings"))
        self._strings = [_text(data, 1) for kind, data in strings if kind == _STRING]
        self._styles = dict(enumerate(self._read_styles()))

    def _records(self, name: str) -> Iterator[tuple[int, bytes]]:
        def number() -> int:
            """Read seven bits from each byte, for as long as the eighth is set."""
            found = 0
            for shift in range(0, 28, 7):
                byte = part.read(1)
                if not byte:
                    return -1
                found |= (byte[0] & 127) << shift
                if byte[0] < 128:
                    break
            return found

        if not name:
            return
        with self._package.open(name) as part:
            while (kind := number()) >= 0:
                size = number()
                if not 0 <= size <= HARMLESS or len(data := part.read(size)) < size:
                    raise damaged()
                yield kind, data

    def _read_styles(self) -> Iterator[Style]:
        codes, struck, is_for_cells = {}, [], False
        for kind, data in self._records(self._package.beside_workbook("styles")):
            if kind == _FORMAT:
                codes[unpack_from("<H", data)[0]] = _text(data, 2)
            elif kind == _FONT:
                struck.append(bool(data[2] & 8))
            elif kind == _CELL_STYLES:
                is_for_cells = True
            elif kind == _STYLE and is_for_cells:
                number, font = unpack_from("<HH", data, 2)
                yield style_of(codes.get(number), number, is_struck=any(struck[font : font + 1]))

    def sheet(self, name: str) -> Sheet:
        builder, row, column = SheetBuilder(), 0, -1
        with readable():
            for kind, data in self._records(self._parts[name]):
                if kind == _ROW:
                    row, column = unpack_from("<I", data)[0], -1
                    if data[11] & 16:
                        builder.looks.hidden.add(row)
                elif kind == _MERGE:
                    top, bottom, left, right = unpack_from("<4I", data)
                    builder.looks.merges.append(Merge(top, left, bottom, right))
                elif kind < _STRING or kind == _RICH_TEXT:
                    if _SHORT < kind < _STRING:
                        kind, column = kind - _SHORT, column + 1
                    else:
                        column, data = unpack_from("<I", data)[0], data[4:]
                    style = self._styles.get(int.from_bytes(data[:3], "little"), Style())
                    cell = self._cell(_RESULTS.get(kind, kind), data[4:], style)
                    builder.put(row, column, cell, is_struck=style.is_struck)
        return builder.sheet(name)

    def _cell(self, kind: int, data: bytes, style: Style) -> Cell:
        if kind == _PACKED:
            return style.cell(_unpacked(unpack_from("<i", data)[0]), is_1904=self._is_1904)
        if kind == _REAL:
            return style.cell(unpack_from("<d", data)[0], is_1904=self._is_1904)
        if kind == _SHARED:
            return str(self._strings[unpack_from("<I", data)[0]])
        if kind in (_TEXT, _RICH_TEXT):
            return _text(data, kind == _RICH_TEXT)
        if kind == _BOOLEAN:
            return "TRUE" if data[0] else "FALSE"
        return Broken(error_text_from_code.get(data[0], "#")) if kind == _ERROR else ""
