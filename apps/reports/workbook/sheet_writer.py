from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

LINE_HEIGHT = 15

Plain = Decimal | bool | str | date | int


class Formula(NamedTuple):
    text: str
    value: Plain  # stored too, so that a previewer shows numbers


class Value(NamedTuple):
    """A row's one cell that others refer to."""

    content: Plain | Formula
    name: str = ""
    number_format: str = "General"


class Styles:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[tuple[tuple[str, object], ...], object] = {}

    def __call__(self, **properties: object) -> object:
        key = tuple(sorted(properties.items()))
        if key not in self._made:
            self._made[key] = self._workbook.add_format({"valign": "top", **properties})
        return self._made[key]


class SheetWriter:
    """A sheet that is written from top to bottom."""

    def __init__(self, workbook: Any, styles: Styles, title: str, widths: Sequence[int]) -> None:
        self.workbook, self.styles, self.title, self.widths = workbook, styles, title, widths
        self.worksheet = workbook.add_worksheet(title)
        self.worksheet.hide_gridlines(2)
        self.worksheet.set_landscape()
        self.worksheet.set_paper(9)
        self.worksheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        self.row = 0

    def line(self, text: str, **style: Any) -> None:
        self.worksheet.set_row(self.row, LINE_HEIGHT * style.get("font_size", 11) / 11)
        self.worksheet.write_string(self.row, 0, text, self.styles(**style))
        self.row += 1

    def headings(self, *texts: str) -> None:
        for column, text in enumerate(texts):
            left = {"align": "left", "indent": min(column, 1)}
            place = {"align": "right"} if text == "Value" else left
            style = self.styles(bold=True, font_color="#ffffff", bg_color="#1d5c4b", **place)
            self.worksheet.write_string(self.row, column, text, style)
        self.row += 1
        self.worksheet.freeze_panes(self.row, 0)
        self.worksheet.repeat_rows(self.row - 1)

    def section(self, text: str) -> None:
        style = self.styles(bold=True, font_color="#1d5c4b", bg_color="#e7f1ec")
        self.worksheet.write_string(self.row, 0, text, style)
        for column in range(1, len(self.widths)):
            self.worksheet.write_blank(self.row, column, None, style)
        self.row += 1

    def add(self, *cells: str | Value, bold: bool = False) -> None:
        rule = {"bottom": 1, "bottom_color": "#dcdfd8", "bold": bold}
        texts = zip(cells, self.widths, strict=False)
        lengths = (len(cell) / width for cell, width in texts if isinstance(cell, str))
        self.worksheet.set_row(self.row, LINE_HEIGHT * min(int(max(lengths) * 1.05) + 1, 12))
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                style = self.styles(text_wrap=True, indent=min(column, 1), align="left", **rule)
                self.worksheet.write_string(self.row, column, cell, style)
                continue
            is_input = not isinstance(cell.content, Formula)
            looks = {"font_color": "#1f4e8c", "bg_color": "#fff9e5"} if is_input else {}
            style = self.styles(num_format=cell.number_format, align="right", **looks, **rule)
            self.write(column, cell.content, style)
            if cell.name:
                place = xl_rowcol_to_cell(self.row, column, row_abs=True, col_abs=True)
                self.workbook.define_name(cell.name, f"='{self.title}'!{place}")
        self.row += 1

    def write(self, column: int, content: Plain | Formula, style: object = None) -> None:
        place = (self.row, column)
        match content:
            case Formula(text, value):
                stored = float(value) if isinstance(value, Decimal) else value
                self.worksheet.write_formula(*place, f"={text}", style, stored)
            case bool():
                self.worksheet.write_boolean(*place, content, style)
            case Decimal() | int():
                self.worksheet.write_number(*place, float(content), style)
            case date():
                self.worksheet.write_datetime(*place, content, style)
            case str():
                self.worksheet.write_string(*place, content, style)
