"""Tells a file's format from its bytes, whatever it is called."""

import re
from io import BytesIO
from zipfile import ZipFile

from apps.calculation.language.messages import gettext as _

from .archives import checked_archive, readable
from .delimited import DelimitedText, decode, detect_encoding
from .sheets import MAX_FILE_MB, FileError, Workbook

_XLS = re.compile(rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_OTHERS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b")
_WEB_ARCHIVE = re.compile(rb"\A(?:[^\n]*\n){0,8}?(?:\xef\xbb\xbf)?MIME-Version:", re.IGNORECASE)


# Each format's library is loaded only when a file needs it.
def open_workbook(content: bytes, encoding: str = "") -> Workbook:
    if len(content) > MAX_FILE_MB * 2**20:
        raise FileError(_("The file is larger than %d MB.") % MAX_FILE_MB)
    if content.startswith(_OTHERS):
        raise FileError(_("This is not a spreadsheet. Use CSV, TSV, XLSX, XLS or ODS."))
    if _XLS.match(content):
        from .xls import Xls

        return Xls(content)
    with readable():
        if content.startswith(b"PK\x03\x04"):
            return _from_archive(checked_archive(ZipFile(BytesIO(content))), content)
        return _from_text(content, encoding)


def _from_archive(archive: ZipFile, content: bytes) -> Workbook:
    if "content.xml" in archive.namelist():
        from .ods import Ods

        return Ods(archive)
    from .packages import Package

    package = Package(archive)
    if package.workbook.endswith(".bin"):
        from .xlsb import Xlsb

        return Xlsb(package)
    from .xlsx import Xlsx

    return Xlsx(package, content)


def _from_text(content: bytes, encoding: str) -> Workbook:
    if _WEB_ARCHIVE.match(content[:2000]):
        from .web_pages import WebPages

        return WebPages.from_archive(content, encoding)
    if not content[:2000].translate(None, b"\0\xef\xbb\xbf\xfe\xff").lstrip().startswith(b"<"):
        encoding = encoding or detect_encoding(content)
        return DelimitedText(decode(content, encoding), encoding)
    from .web_pages import WebPages, declared_encoding
    from .xml_2003 import Xml2003

    encoding = encoding or declared_encoding(content)
    text = decode(content, encoding).lstrip()
    if Xml2003.is_one(text):
        return Xml2003(text, encoding)
    return WebPages({"": text}, encoding)
