"""The old Excel format, through xlrd, which shows number formats and errors."""

from io import StringIO

import xlrd
from xlrd.compdoc import CompDocError

from .archives import readable
from .sheets import Broken, Cell, Merge, Sheet, SheetBuilder
from .styles import Style, style_of

_DAMAGE = (xlrd.XLRDError, CompDocError, AssertionError, TypeError, AttributeError)


class Xls:
    encoding = separator = ""

    def __init__(self, content: bytes) -> None:
        with readable(*_DAMAGE):
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
            )
            self._styles = dict(enumerate(map(self._style, self._book.xf_list)))
        self.names = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]

    def _style(self, style: xlrd.formatting.XF) -> Style:
        known = self._book.format_map.get(style.format_key)
        fonts = self._book.font_list[style.font_index : style.font_index + 1]
        is_struck = any(font.struck_out for font in fonts)
        return style_of(known and known.format_str, style.format_key, is_struck=is_struck)

    def sheet(self, name: str) -> Sheet:
        builder = SheetBuilder()
        with readable(*_DAMAGE):
            sheet = self._book.sheet_by_name(name)
            for row, cells in enumerate(sheet.get_rows()):
                for column, cell in enumerate(cells):
                    style = self._styles.get(cell.xf_index, Style())
                    builder.put(row, column, self._cell(cell, style), is_struck=style.is_struck)
        builder.looks.hidden = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
        for top, below, left, beyond in sheet.merged_cells:
            builder.looks.merges.append(Merge(top, left, below - 1, beyond - 1))
        return builder.sheet(name)

    def _cell(self, cell: xlrd.sheet.Cell, style: Style) -> Cell:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                return style.cell(cell.value, is_1904=bool(self._book.datemode))
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return Broken(xlrd.error_text_from_code.get(cell.value, "#"))
        return str(cell.value)
