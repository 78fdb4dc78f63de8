"""CSV and its relatives."""

import codecs
import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from io import StringIO
from itertools import islice

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop

from .sheets import FileError, Sheet

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp874": gettext_noop("Windows Thai"),
    "cp1258": gettext_noop("Windows Vietnamese"),
    "cp1252": gettext_noop("Windows Western"),
}
SEPARATORS = "\t;|,"  # on a tie the first wins, since a comma may also be a decimal mark
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A tone mark after a vowel, or one of đ, ơ and ư: rare in Western text, everywhere in Vietnamese.
_VIETNAMESE = re.compile(
    rb"[aeiouyAEIOUY\xe2\xe3\xea\xf4\xf5\xfd][\xcc\xd2\xde\xec\xf2]|[\xd0\xf0][a-z\xe0-\xff]|\xfd\xf5"
)


def detect_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:4000]
    if head.count(0) > len(head) // 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        content.decode()
        return "utf-8"
    runs = [match[0] for match in islice(re.finditer(rb"[\x80-\xff]+", content), 2000)]
    if sum(map(_is_utf8, runs)) > len(runs) * 0.8:
        return "utf-8"  # with a stray byte, which decoding will point out
    # Thai words are runs of such bytes; Latin scripts have one here and there.
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) * 0.6:
        return "cp874"
    # Nor do they touch a Latin letter, as accents do. That tells even "ม.ค." from "Á.¤.".
    head = content[:200_000]
    is_apart = not re.search(rb"[A-Za-z][\xa1-\xff]|[\xa1-\xff][A-Za-z]|[\xdb-\xde\xfc-\xff]", head)
    if is_apart and len(set(re.findall(rb"[\xa1-\xfb]", head))) > 2:
        return "cp874"
    return "cp1258" if _VIETNAMESE.search(content) else "cp1252"


def _is_utf8(run: bytes) -> bool:
    return "\ufffd" not in run.decode(errors="replace")


def decode(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = _("Line %(line)d is not valid %(encoding)s text. Save the file as CSV UTF-8.")
        raise FileError(message % {"line": line, "encoding": encoding}) from None
    return unicodedata.normalize("NFC", text).lstrip("\ufeff").rstrip("\x1a\x00")


def _separator(head: str) -> str:
    def score(separator: str) -> int:
        """Count the rows that a separator cuts into the same number of parts."""
        with suppress(csv.Error):
            lines = StringIO(head, newline="")
            rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            widths = Counter(len(row) for row in rows if len(row) > 1)
            return max(widths.values(), default=0)
        return 0

    best = max(SEPARATORS, key=score)
    first, *others = head.strip().splitlines()
    # One column of numbers like 1,5 has a comma in every line but its heading.
    is_one_column = "," not in first and all(re.fullmatch(r'[\d., "]*', line) for line in others)
    return ";" if best == "," and is_one_column else best


class DelimitedText:
    def __init__(self, text: str, encoding: str) -> None:
        self.names, self.encoding, self._text = [""], encoding, text
        head = self._text[:64_000].lstrip()
        if not head:
            raise FileError(_("The file is empty."))
        if head.startswith("{"):
            raise FileError(_("This is a data file, not a table. Use CSV, XLSX, XLS or ODS."))
        declared = re.match(r'"?sep=(.)"?[\r\n]', head, re.IGNORECASE)
        self.separator = declared[1] if declared and declared[1] != '"' else _separator(head)

    def sheet(self, name: str) -> Sheet:
        lines: list[int] = []
        return Sheet.of(name, self._rows(lines), lines)

    def _rows(self, lines: list[int]) -> Iterator[list[str]]:
        text = map(self._bounded, re.finditer(r"[^\r\n]*(?:\r\r?\n|\r|\n)|[^\r\n]+", self._text))
        reader = csv.reader(text, delimiter=self.separator, skipinitialspace=True)
        line = 1
        try:
            for row in reader:
                if reader.line_num - line > 20 or self._has_swallowed_rows(row):
                    raise csv.Error
                lines.append(line)
                line = reader.line_num + 1
                while row and not row[-1]:
                    row.pop()
                yield row
        except csv.Error:
            message = _("Line %d opens a quotation that is not closed there, or is far too long.")
            raise FileError(message % line) from None

    def _has_swallowed_rows(self, row: list[str]) -> bool:
        """Two stray quotes on different lines make one cell of the rows between them."""
        width = len(row) - 1
        for cell in row if width > 1 and "\n" in "".join(row) else ():
            lines = cell.count("\n")
            if (
                lines
                and cell.count(self.separator) == lines * width
                and re.search(r"\n\S*\d", cell)
            ):
                return True
        return False

    @staticmethod
    def _bounded(line: re.Match[str]) -> str:
        if len(line[0]) > 100_000:
            raise csv.Error
        return line[0]
