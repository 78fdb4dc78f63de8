"""Tables for download. Text stays text, so a cell that begins with = never becomes a formula."""

import csv
import re
from decimal import Decimal
from io import BytesIO, StringIO
from typing import Any

from apps.calculation.language.messages import gettext as _

from .formats.sheets import column_letter
from .targets.base import Explained, Export

MAX_XLSX_ROWS = 100_000  # beyond this only CSV is quick enough to make in a request
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def as_csv(table: Export) -> bytes:
    """An apostrophe guards what could be a formula. Our reader takes it off again."""

    def cell(value: str | Decimal) -> str:
        if isinstance(value, Decimal):
            # 1.234 could be read as a thousand and more, and 1.2340 cannot.
            return f"{value:f}" + "0" * (value.as_tuple().exponent == -3)
        return f"'{value}" if _FORMULA.match(value) else value

    headings, rows, _guide = table
    out = StringIO()
    csv.writer(out).writerows(map(cell, row) for row in [list[str | Decimal](headings), *rows])
    return out.getvalue().encode("utf-8-sig")


def as_xlsx(table: Export) -> bytes:
    from xlsxwriter import Workbook

    headings, rows, guide = table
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
        for column, explained in enumerate(guide):
            if explained.words:
                allowed = {"validate": "list", "source": list(explained.words)}
                sheet.data_validation(1, column, MAX_XLSX_ROWS, column, allowed)
        if guide:
            _add_guide(workbook, guide, bold)
    return out.getvalue()


def _add_guide(workbook: Any, guide: tuple[Explained, ...], bold: object) -> None:
    """The example has a sheet of its own, where it cannot be imported by mistake."""
    sheet = workbook.add_worksheet(_("How to fill it in")[:31])
    sheet.set_column(0, 1, 60)
    sheet.set_column(2, 2, 20)
    sheet.write_row(0, 0, (_("Column"), _("What to write"), _("Example (invented)")), bold)
    for index, (heading, rule, example, _words) in enumerate(guide):
        for column, cell in enumerate((f"{column_letter(index)} · {heading}", rule, example)):
            sheet.write_string(index + 1, column, cell)
