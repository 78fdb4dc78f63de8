"""The old Excel format, through xlrd, which shows number formats and errors."""

import struct
from io import StringIO

import xlrd
from xlrd.compdoc import CompDocError

from .archives import readable
from .sheets import Broken, Cell, Percent, Sheet, is_percentage

_DAMAGE = (xlrd.XLRDError, CompDocError, struct.error, AssertionError, TypeError, AttributeError)


class Xls:
    encoding = separator = ""

    def __init__(self, content: bytes) -> None:
        with readable(*_DAMAGE):
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
            )
            codes = (self._book.format_map.get(style.format_key) for style in self._book.xf_list)
            self._percentages = [is_percentage((code and code.format_str) or "") for code in codes]
        self.names = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]

    def sheet(self, name: str) -> Sheet:
        with readable(*_DAMAGE):
            return Sheet.of(name, map(self._row, self._book.sheet_by_name(name).get_rows()))

    def _row(self, cells: list[xlrd.sheet.Cell]) -> list[Cell]:
        row = [self._cell(cell) for cell in cells]
        while row and row[-1] == "":
            row.pop()
        return row

    def _cell(self, cell: xlrd.sheet.Cell) -> Cell:
        value: Cell = cell.value
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER if self._percentages[cell.xf_index]:
                return Percent(cell.value)
            case xlrd.XL_CELL_DATE:
                value = xlrd.xldate_as_datetime(cell.value, self._book.datemode).date()
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return Broken(xlrd.error_text_from_code.get(cell.value, "#"))
        return value
