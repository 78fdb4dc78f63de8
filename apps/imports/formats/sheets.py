"""What every file format is read into, and the limits that all of them keep to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice, zip_longest
from typing import NamedTuple, Protocol

from apps.calculation.language.messages import gettext as _
from apps.calculation.records.tables import MAX_RECORDS

MAX_FILE_MB = 64
MAX_UNPACKED_MB = 1024
MAX_COLUMNS = 1000
MAX_CELLS = 8_000_000
HEADING_ROWS = 50  # how far down the headings may stand
MAX_SHEET_ROWS = MAX_RECORDS + 1000  # room for titles, blank rows and totals


class FileError(Exception):
    """The file as a whole cannot be read."""


class Percent(NamedTuple):
    """A cell formatted as a percentage: 0.5 shown as 50%."""

    fraction: float


class Formatted(NamedTuple):
    """A number whose format shows a unit after it, or shows it in thousands."""

    number: float
    unit: str = ""
    thousands: int = 0  # how many times it is divided by 1,000 for show


class Broken(NamedTuple):
    """A formula's error, or a formula with no stored result. It is never taken for a blank."""

    shown: str


Cell = str | float | date | Percent | Formatted | Broken


class Merge(NamedTuple):
    """A block of merged cells. Its corners count from 0, and both belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Looks:
    """What a sheet shows besides its values. Rows and columns count from 0."""

    hidden: set[int] = field(default_factory=set)  # rows, also those that a filter hides
    struck: dict[int, set[int]] = field(default_factory=dict)  # rows, by column
    merges: list[Merge] = field(default_factory=list)

    def strike(self, row: int, column: int) -> None:
        self.struck.setdefault(column, set()).add(row)


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    places = enumerate(reversed(letters))
    return sum((ord(letter) - 64) * 26**power for power, letter in places) - 1


def too_many_rows() -> FileError:
    return FileError(_("A sheet may have at most %s rows of data.") % f"{MAX_RECORDS:,}")


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_SHEET_ROWS:
        raise too_many_rows()
    if columns > MAX_COLUMNS:
        raise FileError(_("A sheet may have at most %s columns.") % f"{MAX_COLUMNS:,}")
    if rows * columns > MAX_CELLS:
        raise FileError(_("A sheet may have at most %s cells.") % f"{MAX_CELLS:,}")


@dataclass
class Sheet:
    name: str
    columns: list[list[Cell]] = field(default_factory=list)  # all of one length
    lines: Sequence[int] = ()  # each row's number, as the user sees it
    looks: Looks = field(default_factory=Looks)

    @classmethod
    def of(
        cls,
        name: str,
        rows: Iterable[Sequence[Cell]],
        lines: list[int] | None = None,
        looks: Looks | None = None,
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
        numbered = range(1, height + 1) if lines is None else lines
        return cls(name, columns, numbered, looks or Looks())

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]


class SheetBuilder:
    """Gathers a sheet's rows from a format that gives each cell with its place."""

    def __init__(self) -> None:
        self.looks = Looks()
        self._rows: list[list[Cell]] = []
        self._width = 0

    def put(self, row: int, column: int, cell: Cell, *, is_struck: bool = False) -> None:
        if cell == "":
            return
        if row < 0 or column < 0:
            raise ValueError("No such cell")
        if row >= len(self._rows) or column >= self._width:
            self._width = max(self._width, column + 1)
            check_extent(max(row + 1, len(self._rows)), self._width)
            self._rows += ([] for _new in range(len(self._rows), row + 1))
        cells = self._rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cell
        if is_struck:
            self.looks.strike(row, column)

    def sheet(self, name: str) -> Sheet:
        return Sheet.of(name, self._rows, looks=self.looks)


class Workbook(Protocol):
    names: list[str]  # of the sheets that are not hidden
    encoding: str  # of a text file
    separator: str

    def sheet(self, name: str) -> Sheet: ...
