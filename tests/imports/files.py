"""Spreadsheets for tests, and the command that reads them."""

import csv
import json
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from xlsxwriter import Workbook

from .sample_files import moved_to_2024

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


def check(folder, kind, content, answers=(), *options, project=None):
    """What `check_import` says of a file, in the cane case's first period moved to 2024."""
    (folder / "project.json").write_text(json.dumps(project or moved_to_2024()))
    (folder / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    out, status = StringIO(), 0
    said = [f"--answer={key}={answer}" for key, answer in dict(answers).items()]
    paths = folder / "project.json", folder / "file"
    try:
        call_command("check_import", *paths, "--kind", kind, "--json", *said, *options, stdout=out)
    except CommandError as error:
        status = error.returncode
    report = json.loads(out.getvalue())
    assert status == (2 if report["questions"] or report["problems"] else 0)
    assert not (status and report["values"])
    return report | {
        "figures": {path: float(value) for path, value in report["values"].items()},
        "asked": [question["key"] for question in report["questions"]],
        "lines": [row["line"] for row in report["left_out"]],
    }
