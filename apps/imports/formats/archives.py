import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from apps.calculation.language.messages import gettext as _

from .sheets import MAX_UNPACKED_MB, FileError

# Real sheets shrink 5 to 60 times. Only what is made to explode shrinks more.
MAX_RATIO = 200
HARMLESS = 16 * 2**20
MAX_PARTS = 2000

_DAMAGE = (
    BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    ParseError,
    ExpatError,
    LookupError,  # a missing part, or an encoding that does not exist
    ValueError,
    OverflowError,
    NotImplementedError,
    RuntimeError,
    OSError,
)


def damaged() -> FileError:
    message = _(
        "Stillbook cannot read this file. It may be damaged, have a password, or be written in an "
        "unusual way. Open it in Excel or LibreOffice, and save it as XLSX without a password."
    )
    return FileError(message)


@contextmanager
def readable(*also: type[BaseException]) -> Iterator[None]:
    kinds = _DAMAGE + also
    try:
        yield
    except kinds as error:
        raise damaged() from error
    except BaseException as error:
        # A panic in a Rust library is no Exception, and its class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise damaged() from error
        raise


def checked_archive(archive: ZipFile) -> ZipFile:
    """Check an archive by the sizes that it declares. `zipfile` reads no further than those."""
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    is_swollen = unpacked > max(HARMLESS, MAX_RATIO * sum(part.compress_size for part in parts))
    if is_swollen or unpacked > MAX_UNPACKED_MB * 2**20 or len(parts) > MAX_PARTS:
        raise FileError(_("The file unpacks to far more than a spreadsheet of its size can hold."))
    if len({part.filename.lower() for part in parts}) < len(parts):
        raise damaged()
    return archive
