import re
import struct
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from apps.imports.formats.files import open_workbook
from apps.imports.formats.sheets import FileError

from .files import SURVEYS, assert_is_the_sample, formatted, formula, refusal, summarise, xlsx

HEADINGS = ["area (ha)", "burned (%)"]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(content, name, change):
    out = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(out, "w", ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return out.getvalue()


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_the_office_sample_reads_the_same_in_other_formats(tmp_path, kind):
    assert_is_the_sample(summarise(tmp_path, (SURVEYS / f"survey-office.{kind}").read_bytes()))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_never_a_blank(tmp_path, kind):
    message = refusal(tmp_path, (SURVEYS / f"formulas.{kind}").read_bytes(), "--blank", "zero")
    assert message.splitlines()[1:] == [
        "  line 3, column B “diesel (l)”: This cell holds the error #DIV/0!."
    ]


@pytest.mark.parametrize(
    ("cell", "share"),
    [
        (formatted(0.5, "0%"), 50),
        (formatted(0.005, "0.0%"), 0.5),
        (formatted(50, '0"%"'), 50),
        (formatted(50, r"0\%"), 50),
        (formula("=25*2", 50), 50),
        ("50 %", 50),
        (0.1 * 3 * 100, 30),
    ],
)
def test_a_percentage_is_read_as_the_sheet_shows_it(tmp_path, cell, share):
    assert summarise(tmp_path, xlsx([HEADINGS, [2, cell]]))["burned_share"] == share


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (formula("=1+1", ""), "no stored result"),
        (True, "“TRUE” is not a number"),
        (formatted(39500, "dd/mm/yyyy"), "is a date"),
    ],
)
def test_what_is_no_number_is_refused_even_if_blanks_mean_zero(tmp_path, cell, cause):
    assert cause in refusal(tmp_path, xlsx([HEADINGS, [2, cell]]), "--blank", "zero")


def test_a_table_away_from_the_corner_keeps_its_places(tmp_path):
    rows = [[], [], [None, None, *HEADINGS], [None, None, 1, formatted(0.5, "0%")]]
    assert summarise(tmp_path, xlsx(rows))["burned_share"] == 50
    assert "line 5, column C" in refusal(tmp_path, xlsx([*rows, [None, None, -1, 5]]))


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b"><", b">\n  <"),
    ],
    ids=["no references", "a prefix", "indented"],
)
def test_other_programs_xml_hides_no_percentage(tmp_path, change):
    content = xlsx([HEADINGS, [1, formatted(0.5, "0%")], [1, formatted(0.3, "0%")]])
    assert summarise(tmp_path, rewritten(content, SHEET, change))["burned_share"] == 40


def test_of_two_likely_sheets_the_user_chooses_unless_one_is_hidden(tmp_path):
    sheets = ([HEADINGS, [1, 5]], [HEADINGS, [2, 5]])
    assert '--sheet "Sheet2"' in refusal(tmp_path, xlsx(*sheets))
    assert summarise(tmp_path, xlsx(*sheets), "--sheet", "Sheet2")["cane_area"] == 2
    assert (
        summarise(tmp_path, xlsx(*sheets, finish=lambda book: book.worksheets()[1].hide()))[
            "cane_area"
        ]
        == 1
    )


GOOD = xlsx([HEADINGS, [1, 5]])
ODS = (SURVEYS / "formulas.ods").read_bytes()


def with_a_false_size(content):
    """The directory says that the sheet is tiny."""
    entry = content.rindex(SHEET.encode()) - 46
    return content[: entry + 24] + struct.pack("<I", 10) + content[entry + 28 :]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: GOOD[:-200], "damaged"),
        (lambda: (SURVEYS / "formulas.xls").read_bytes()[:1500], "damaged"),
        (lambda: rewritten(GOOD, "xl/workbook.xml", lambda xml: xml[:200]), "damaged"),
        (lambda: with_a_false_size(GOOD), "damaged"),
        (lambda: rewritten(GOOD, SHEET, lambda xml: xml + b" " * 2**25), "unpacks to far more"),
        (
            lambda: xlsx(
                [HEADINGS], finish=lambda book: book.worksheets()[0].write("XFD1048576", 1)
            ),
            "at most",
        ),
        (
            lambda: rewritten(
                ODS,
                "content.xml",
                lambda xml: xml.replace(
                    b"<table:table-row ",
                    b'<table:table-row table:number-rows-repeated="999999999" ',
                    1,
                ),
            ),
            "at most",
        ),
        (lambda: b"1" * (64 * 2**20 + 1), "larger than 64 MB"),
    ],
)
def test_a_damaged_or_absurd_file_is_refused(tmp_path, make, cause):
    assert cause in refusal(tmp_path, make())


def test_a_workbook_in_an_encoding_that_does_not_exist_is_called_damaged():
    out = BytesIO()
    with ZipFile(out, "w") as archive:
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
            archive.writestr(name, '<?xml version="1.0" encoding="UTF-U8"?><a/>')
    with pytest.raises(FileError, match="damaged"):
        open_workbook(out.getvalue())
