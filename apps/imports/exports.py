"""Tables for download. Text stays text, so a cell that begins with = never becomes a formula."""

import csv
import re
from decimal import Decimal
from io import BytesIO, StringIO

from .targets.base import Export

MAX_XLSX_ROWS = 100_000  # beyond this only CSV is quick enough to make in a request
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def as_csv(table: Export) -> bytes:
    """An apostrophe guards what could be a formula. Our reader takes it off again."""

    def cell(value: str | Decimal) -> str:
        if isinstance(value, Decimal):
            return f"{value:f}"
        return f"'{value}" if _FORMULA.match(value) else value

    headings, rows = table
    out = StringIO()
    csv.writer(out).writerows(map(cell, row) for row in [list[str | Decimal](headings), *rows])
    return out.getvalue().encode("utf-8-sig")


def as_xlsx(table: Export) -> bytes:
    from xlsxwriter import Workbook

    headings, rows = table
    out = BytesIO()
    with Workbook(out, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        bold = workbook.add_format({"bold": True, "bg_color": "#e7f1ec", "bottom": 1})
        text = workbook.add_format({"num_format": "@"})
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(headings):
            widest = max([len(heading), *(len(str(row[column])) for row in rows[:100])])
            sheet.set_column(column, column, min(max(widest + 2, 12), 50))
            sheet.write_string(0, column, heading, bold)
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                # A spreadsheet keeps 15 digits, so a longer number goes as text and loses none.
                if isinstance(value, Decimal) and len(value.as_tuple().digits) <= 15:
                    sheet.write_number(line, column, float(value))
                elif value != "":
                    sheet.write_string(line, column, str(value), text)
    return out.getvalue()
