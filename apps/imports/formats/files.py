"""Tells a file's format from its bytes, whatever it is called."""

from io import BytesIO
from zipfile import ZipFile

from apps.calculation.language.messages import gettext as _

from .archives import checked_archive, readable
from .delimited import DelimitedText
from .sheets import MAX_FILE_MB, FileError, Workbook


def open_workbook(content: bytes, encoding: str = "") -> Workbook:
    if len(content) > MAX_FILE_MB * 2**20:
        raise FileError(_("The file is larger than %d MB.") % MAX_FILE_MB)
    # Each format's library is loaded only when a file needs it.
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from .xls import Xls

        return Xls(content)
    if not content.startswith(b"PK\x03\x04"):
        return DelimitedText(content, encoding)
    with readable():
        archive = checked_archive(ZipFile(BytesIO(content)))
        if "xl/workbook.xml" in archive.namelist():
            from .xlsx import Xlsx

            return Xlsx(archive, content)
        if "content.xml" in archive.namelist():
            from .ods import Ods

            return Ods(archive)
    raise FileError(_("This archive is not an XLSX or ODS spreadsheet."))
