"""python -m benchmarks.reports: the calculation beside LibreOffice, the PDF beside plain tables."""

import re
from datetime import date
from io import BytesIO
from zipfile import ZipFile

from .harness import SCRATCH, finish, libreoffice, medians, report, start_django
from .material import project

start_django()

from pypdf import PdfReader
from weasyprint import HTML

from apps.calculation.engine.evaluation import calculate
from apps.calculation.project_file import calculate_file
from apps.calculation.statement.build import build_statement
from apps.reports.imprint import Imprint
from apps.reports.monitoring_report import monitoring_report
from apps.reports.workbook import write_workbook

EDITION = Imprint(date(2010, 1, 1))
ROWS_ON_A_PAGE = 40


def calculation() -> None:
    inputs, results = calculate_file(project(21))
    path = SCRATCH / "period.xlsx"
    workbook = write_workbook(results[0], build_statement(results[0]), EDITION)
    # Without its stored values, or LibreOffice would only show them.
    with ZipFile(BytesIO(workbook)) as old, ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(name)))
    ours, theirs = medians(lambda: calculate(inputs), libreoffice(path), runs=9)
    report("21 periods with traces / LibreOffice, one period", ours, theirs, 1 / 50)


def plain_tables(pages: int) -> bytes:
    row = "<tr><td>Parameter</td><td>1,234.56</td><td>t/ha</td><td>Factory records</td></tr>"
    page = f'<table style="width: 100%; break-after: page">{row * ROWS_ON_A_PAGE}</table>'
    return bytes(HTML(string=f'<body style="font: 9pt sans-serif">{page * pages}').write_pdf())


def pdf(farms: int) -> None:
    _inputs, (result,) = calculate_file(project(1, farms))

    def render() -> bytes:
        return monitoring_report(build_statement(result), EDITION)

    pages = len(PdfReader(BytesIO(render())).pages)
    assert len(PdfReader(BytesIO(plain_tables(pages))).pages) == pages
    ours, theirs = medians(render, lambda: plain_tables(pages), runs=3)
    report(f"PDF with {farms:,} farms / {pages} pages of plain tables", ours, theirs, 1.5)


if __name__ == "__main__":
    calculation()
    pdf(0)
    pdf(50_000)
    finish()
