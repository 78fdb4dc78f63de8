"""Each format's reader, held to openpyxl on workbooks that are made at random."""

import re
import shutil
import struct
import subprocess
from datetime import date, datetime
from io import BytesIO
from random import Random
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.styles import Font

from apps.imports.formats import xlsx_scan
from apps.imports.formats.files import open_workbook
from apps.imports.formats.sheets import Broken, FileError, Formatted, Merge, Percent

from .test_reading_workbooks import SHEET, rewritten

FORMATS = {
    "General": lambda number: number,
    "#,##0.00": lambda number: number,
    '#,##0 "baht"': lambda number: number,
    "0.0%": Percent,
    '0.0 "KL"': lambda number: Formatted(number, "KL"),
    "#,##0.0,": lambda number: Formatted(number, thousands=1),
}
TEXTS = ["Alder", "ไร่", 'a <c r="A1" t="e"> & b', "<row>", "mergeCell", "x='y'"]


def random_workbook(chance, *, has_formulas=True):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in range(chance.randint(1, 3), 30):
        for column in chance.sample(range(1, 31), chance.randint(0, 6)):
            odd = [True, False, "#N/A", "=A1+1"] if has_formulas else []
            value = chance.choice(
                [*TEXTS, *odd, date(2024, 2, 29), *[chance.randint(-99, 9999) / 8] * 8]
            )
            cell = sheet.cell(row, column, value)
            if isinstance(value, float):
                cell.number_format = chance.choice(list(FORMATS))
            cell.font = Font(strike=chance.random() < 0.1)
        sheet.row_dimensions[row].hidden = chance.random() < 0.1
    for top in chance.sample(range(1, 27, 3), 3):
        sheet.cell(top, 2, "merged")
        sheet.merge_cells(
            start_row=top, end_row=top + chance.randint(0, 2), start_column=2, end_column=3
        )
    book.save(out := BytesIO())
    return out.getvalue()


def as_openpyxl_reads(content):
    sheet, cells, struck = openpyxl.load_workbook(BytesIO(content)).active, {}, set()
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
        place, value = (cell.row - 1, cell.column - 1), cell.value
        if cell.data_type in "ef":
            value = Broken(value if cell.data_type == "e" else "")
        elif isinstance(value, bool):
            value = str(value).upper()
        elif isinstance(value, datetime):
            value = value.date()
        elif cell.data_type == "n":
            value = FORMATS[cell.number_format](value)
        cells[place] = value
        struck.update([place] if cell.font.strike else [])
    hidden = {row - 1 for row, looks in sheet.row_dimensions.items() if looks.hidden}
    merges = {
        Merge(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1)
        for m in sheet.merged_cells.ranges
    }
    return cells, struck, hidden & {row for row, _column in cells}, merges


def as_we_read(content):
    workbook = open_workbook(content)
    sheet = workbook.sheet(workbook.names[0])
    cells = {
        (row, column): cell
        for column, cells in enumerate(sheet.columns)
        for row, cell in enumerate(cells)
        if cell != ""
    }
    struck = {(row, column) for column, rows in sheet.looks.struck.items() for row in rows}
    return (
        cells,
        struck,
        sheet.looks.hidden & {row for row, _column in cells},
        set(sheet.looks.merges),
    )


def reordered(tag):
    return b"<%s %s%s>" % (tag[1], b" ".join(reversed(re.findall(rb'\w+="[^"]*"', tag[2]))), tag[3])


DIALECTS = {
    "as written": lambda xml: xml,
    "a prefix": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "indented": lambda xml: xml.replace(b"><", b">\n <"),
    "spaced": lambda xml: xml.replace(b"><", b"> <"),
    "tabbed": lambda xml: xml.replace(b"><", b">\t<"),
    "single quotes": lambda xml: re.sub(rb"<[^>]*>", lambda tag: tag[0].replace(b'"', b"'"), xml),
    "attributes reversed": lambda xml: re.sub(rb"<(c|row) ([^>]*?)( ?/?)>", reordered, xml),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_xlsx_scan_agrees_with_openpyxl(monkeypatch, dialect):
    for seed in range(12):
        chance = Random(f"{dialect} {seed}")
        monkeypatch.setattr(xlsx_scan, "CHUNK", chance.choice([50, 1000, 2**20]))
        content = rewritten(random_workbook(chance), SHEET, DIALECTS[dialect])
        assert as_we_read(content) == as_openpyxl_reads(content), seed


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx"])
def test_what_libreoffice_saves_reads_the_same(tmp_path, kind):
    originals = [random_workbook(Random(seed), has_formulas=False) for seed in range(4)]
    for seed, content in enumerate(originals):
        (tmp_path / f"{seed}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True)
    for seed, content in enumerate(originals):
        assert as_we_read((tmp_path / f"out/{seed}.{kind}").read_bytes()) == as_openpyxl_reads(
            content
        )


LOOKS = (
    {(0, 0): "A & B", (0, 2): Percent(0.5), (1, 2): "gone", (2, 1): 1234.5},
    {(1, 2)},
    {2},
    {Merge(0, 0, 1, 1)},
)
HTML = """<html><style>.x {text-decoration: line-through}</style><table>
<tr><th rowspan=2 colspan=2>A &amp;<br>B<td x:num="0.5">50%
<tr><td class=x>gone</table><table>
<tr style="display: none"><td></td><td x:num="1234.5">1,235</table>"""
XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>
<Style ss:ID="x"><Font ss:StrikeThrough="1"/></Style></Styles><Worksheet ss:Name="Data"><Table>
<Row><Cell ss:MergeAcross="1" ss:MergeDown="1"><Data ss:Type="String">A &amp; B</Data></Cell>
<Cell ss:StyleID="p"><Data ss:Type="Number">0.5</Data></Cell></Row>
<Row><Cell ss:Index="3" ss:StyleID="x"><Data ss:Type="String">gone</Data></Cell></Row>
<Row ss:Hidden="1"><Cell/><Cell><Data ss:Type="Number">1234.5</Data></Cell></Row>
</Table></Worksheet></Workbook>"""


def binary_workbook():
    def record(kind, layout="", *values, text=None):
        data = struct.pack(f"<{layout}", *values)
        for words in [text] if isinstance(text, str) else text or ():
            data += struct.pack("<I", len(words)) + words.encode("utf-16-le")
        return (
            bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7])
            + bytes([len(data)])
            + data
        )

    def row(number, flags=0):
        return record(0, "IIHBBBI", number, 0, 300, 0, flags, 0, 0)

    def links(kind, target):
        link = f'<Relationship Id="r" Type="x/{kind}" Target="{target}"/>'
        return f"<Relationships>{link}</Relationships>"

    fonts = record(43, "HH", 220, 0) + record(43, "HH", 220, 8)
    styles = b"".join(record(47, "HHH", 0, *style) for style in ((0, 0), (9, 0), (0, 1)))
    parts = {
        "_rels/.rels": links("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links("worksheet", "sheet.bin"),
        "xl/workbook.bin": record(156, "II", 0, 1, text=["r", "Data"]),
        "xl/sharedStrings.bin": record(19, "B", 0, text="A & B"),
        "xl/styles.bin": fonts + record(617) + styles,
        "xl/sheet.bin": b"".join(
            [
                *(row(0), record(7, "III", 0, 0, 0), record(5, "IId", 2, 1, 0.5)),
                *(row(1), record(6, "II", 2, 2, text="gone")),
                *(
                    row(2, 16),
                    record(2, "IIi", 1, 0, 123450 << 2 | 3),
                    record(176, "4I", 0, 1, 0, 1),
                ),
            ]
        ),
    }
    with ZipFile(out := BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [HTML.encode(), HTML.encode("utf-16"), XML.encode(), binary_workbook()],
    ids=["HTML", "HTML in UTF-16", "XML 2003", "XLSB"],
)
def test_other_containers_keep_their_formats_merges_and_hidden_rows(content):
    assert as_we_read(content) == LOOKS


def test_a_web_page_is_read_in_the_code_page_that_it_declares():
    page = '<meta charset="windows-874"><table><tr><td>ก</table>'.encode("cp874")
    assert as_we_read(page)[0] == {(0, 0): "ก"}


def test_a_panic_in_calamine_is_a_refusal(monkeypatch):
    monkeypatch.setattr(xlsx_scan, "_HUGE", re.compile(b"never"))
    book = openpyxl.Workbook()
    book.active.cell(1, 1, -2e11).number_format = "dd/mm/yyyy"
    book.save(out := BytesIO())
    with pytest.raises(FileError, match="cannot read this file"):
        as_we_read(out.getvalue())
