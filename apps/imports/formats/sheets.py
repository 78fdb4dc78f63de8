"""What every file format is read into, and the limits that all of them keep to."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice, zip_longest
from typing import NamedTuple, Protocol

from apps.calculation.language.messages import gettext as _
from apps.calculation.records.tables import MAX_COLUMNS, MAX_RECORDS

MAX_FILE_MB = 64
MAX_UNPACKED_MB = 1024
MAX_CELLS = 8_000_000
HEADING_ROWS = 50  # how far down the headings may stand
MAX_SHEET_ROWS = MAX_RECORDS + 1000  # room for titles, blank rows and totals


class FileError(Exception):
    """The file as a whole cannot be read."""


class Percent(NamedTuple):
    """A cell formatted as a percentage: 0.5 shown as 50%."""

    fraction: float


class Broken(NamedTuple):
    """A formula's error, or a formula with no stored result. It is never taken for a blank."""

    shown: str


Cell = str | float | date | Percent | Broken


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def too_many_rows() -> FileError:
    return FileError(_("A sheet may have at most %s rows of data.") % f"{MAX_RECORDS:,}")


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_SHEET_ROWS:
        raise too_many_rows()
    if columns > MAX_COLUMNS:
        raise FileError(_("A sheet may have at most %d columns.") % MAX_COLUMNS)
    if rows * columns > MAX_CELLS:
        raise FileError(_("A sheet may have at most %s cells.") % f"{MAX_CELLS:,}")


@dataclass
class Sheet:
    name: str
    columns: list[list[Cell]] = field(default_factory=list)  # all of one length
    lines: Sequence[int] = ()  # each row's number, as the user sees it

    @classmethod
    def of(
        cls, name: str, rows: Iterable[Sequence[Cell]], lines: list[int] | None = None
    ) -> "Sheet":
        """Store rows column by column with equal cells shared, which keeps a large sheet small."""
        columns: list[list[Cell]] = []
        height, remaining = 0, iter(rows)
        while batch := list(islice(remaining, 2000)):
            check_extent(height + len(batch), max(len(columns), *map(len, batch)))
            filled: list[tuple[Cell, ...]] = list(zip_longest(*batch, fillvalue=""))
            columns += [[""] * height for _new in range(len(filled) - len(columns))]
            filled += [("",) * len(batch)] * (len(columns) - len(filled))
            for column, cells in zip(columns, filled, strict=True):
                shared: dict[Cell, Cell] = {}
                column += map(shared.setdefault, cells, cells)
            height += len(batch)
        return cls(name, columns, range(1, height + 1) if lines is None else lines)

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]


class Workbook(Protocol):
    names: list[str]  # of the sheets that are not hidden
    encoding: str  # of a text file
    separator: str

    def sheet(self, name: str) -> Sheet: ...


def is_percentage(format_code: str) -> bool:
    """A % sign multiplies by 100, unless it is quoted, escaped or only there for spacing."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", format_code)
