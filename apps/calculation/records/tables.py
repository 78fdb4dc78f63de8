"""What farm surveys and deliveries have in common."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, NamedTuple, Self, TypeVar

import msgspec
from msgspec import Struct

from ..language.dates import Span
from ..language.parameters import Number

MAX_RECORDS = 500_000
MAX_COLUMNS = 100


class Fill(Struct, frozen=True):
    """A user's recorded choice of what a column's empty cells stand for."""

    column: str
    count: int
    value: str
    reason: str


class Rows(Struct, frozen=True):
    """Column by column, as text: numbers unrounded and in standard units, dates as in ISO 8601."""

    columns: dict[str, list[str]]
    fills: tuple[Fill, ...] = ()

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return zip(*self.columns.values(), strict=True)

    @property
    def digest(self) -> str:
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()

    def numbers(self, column: str) -> list[Decimal]:
        """An empty cell gets this far only where its weight is 0, so it adds nothing."""
        cells = self.columns[column]
        # Equal cells share one number, which halves the memory that a large survey needs.
        numbers = {cell: Decimal(cell or 0) for cell in set(cells)}
        return list(map(numbers.__getitem__, cells))


class Summary(Struct, frozen=True):
    """All that a calculation needs of a table, so that pages never read its rows."""

    count: int
    digest: str
    fills: tuple[Fill, ...]

    def exchanging(self, out: Self, into: Self) -> Self:
        """Return the totals with some rows taken out and others put in, without reading any."""
        raise NotImplementedError

    def in_brief(self, span: Span) -> Self:
        """Return as little as gives the same totals for those days, to be kept in the log."""
        return self


S = TypeVar("S", bound=Summary)


class Records(NamedTuple, Generic[S]):
    summary: S
    load: Callable[[], Rows]


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    number: Number | None = None  # gives a numeric column its units and range
    read: Callable[[str], str] | None = None  # checks and normalises any other column
    required: bool = False
    per_area: bool = False  # an amount that a file may give as a rate
    weights: tuple[str, ...] = ()  # may be empty where one of these is 0

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""

    @property
    def heading(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


class CellProblem(NamedTuple):
    row: int  # counted from 0
    column: str
    message: str
    is_gap: bool = False


@dataclass(frozen=True)
class RecordKind(Generic[S]):
    key: str
    title: str
    columns: Sequence[Column]
    column: Callable[[str], Column | None]  # by key, which for a fertiliser includes its name
    identifier: str  # rows that share it replace each other when a file is added
    is_unique: bool
    summary_type: type[S]
    summarise: Callable[[Rows], S]

    def records(self, rows: Rows) -> Records[S]:
        return Records(self.summarise(rows), lambda: rows)

    def columns_of(self, keys: Mapping[str, object] | Sequence[str]) -> list[Column]:
        return [column for key in keys if (column := self.column(key))]
