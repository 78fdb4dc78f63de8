"""Spreadsheets for tests, and the command that reads them."""

import csv
import json
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from xlsxwriter import Workbook

SURVEYS = Path(__file__).parent.parent / "surveys"
CLEAN = (SURVEYS / "survey-clean.csv").read_text()
ROWS = list(csv.reader(StringIO(CLEAN)))
EXPECTED = json.loads((SURVEYS / "survey.expected.json").read_text())


def xlsx(*sheets, finish=lambda workbook: None):
    """A cell is a value, or a function that writes it."""
    out = BytesIO()
    with Workbook(out) as workbook:
        for rows in sheets:
            sheet = workbook.add_worksheet()
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if callable(cell):
                        cell(workbook, sheet, line, column)
                    else:
                        sheet.write(line, column, cell)
        finish(workbook)
    return out.getvalue()


def formatted(value, code):
    return lambda book, sheet, *at: sheet.write(*at, value, book.add_format({"num_format": code}))


def formula(text, result):
    return lambda _book, sheet, *at: sheet.write_formula(*at, text, None, result)


def summarise(folder, content, *options):
    path = folder / "survey"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    out = StringIO()
    call_command("summarise_survey", path, "--json", *options, stdout=out, stderr=StringIO())
    return json.loads(out.getvalue())


def refusal(folder, content, *options):
    with pytest.raises(CommandError) as error:
        summarise(folder, content, *options)
    assert error.value.returncode == 2
    return str(error.value)


def assert_is_the_sample(found):
    expected = dict(EXPECTED)
    assert found.pop("fertilisers") == pytest.approx(expected.pop("fertilisers"), rel=1e-12)
    assert found == pytest.approx(expected, rel=1e-12)
