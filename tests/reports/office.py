"""Has LibreOffice recalculate workbooks."""

import re
import subprocess
from io import BytesIO
from zipfile import ZipFile

import openpyxl


def cell_named(workbook, name):
    sheet, place = next(workbook.defined_names[name].destinations)
    return workbook[sheet][place.replace("$", "")]


def named_values(content):
    workbook = openpyxl.load_workbook(BytesIO(content), data_only=True)
    return {name: cell_named(workbook, name).value for name in workbook.defined_names}


def without_stored_values(content, witness="creditable"):
    """Otherwise LibreOffice would just show them."""
    out = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(name)))
    assert named_values(out.getvalue())[witness] is None
    return out.getvalue()


def edited(content, changes):
    """By defined name, or by a place such as `Farms!C2`."""
    workbook = openpyxl.load_workbook(BytesIO(content))
    for name, value in changes.items():
        sheet, _mark, place = name.partition("!")
        (workbook[sheet][place] if place else cell_named(workbook, name)).value = value
    out = BytesIO()
    workbook.save(out)
    return out.getvalue()


def recalculated(folder, workbooks, witness="creditable"):
    """Each workbook's named values. One start of LibreOffice does them all."""
    paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for path, content in zip(paths, workbooks, strict=True):
        path.write_bytes(without_stored_values(content, witness))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=600)
    return [named_values((folder / "out" / path.name).read_bytes()) for path in paths]
