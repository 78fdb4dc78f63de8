"""What every kind of records has: rows of text, their columns, and a summary."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import ClassVar, Generic, Literal, NamedTuple, Self, TypeVar

import msgspec
from msgspec import Struct

from ..language.dates import Span
from ..language.parameters import Number
from ..language.ranges import ZERO_OR_MORE, Range

MAX_RECORDS = 500_000
MAX_COLUMNS = 100


class Fill(Struct, frozen=True):
    """A user's recorded choice of what a column's empty cells stand for."""

    column: str
    count: int
    value: str
    reason: str


class Rows(Struct, frozen=True):
    """Cells by column, as text: numbers unrounded and in standard units, dates as in ISO 8601."""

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
    key: str  # ends in ": " for a family, such as one column for each product
    label: str
    number: Number | None = None  # gives a numeric column its units and range
    read: Callable[[str], str] | None = None  # checks and normalises any other column
    required: bool = False
    per: "Column | None" = None  # a file may give the amount as a rate for each unit of this
    weights: tuple[str, ...] = ()  # may be empty where one of these is 0
    aliases: tuple[str, ...] = ()  # other headings under which an import knows it
    calendar: Literal["", "day", "month"] = ""
    can_be_stated: bool = False  # once for all rows, if a file lacks the column
    fraction_ceiling: Decimal = Decimal(1)  # percentages that never pass this may be fractions

    @property
    def unit(self) -> str:
        return self.number.unit if self.number else ""

    @property
    def heading(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key

    @property
    def is_family(self) -> bool:
        return self.key.endswith(": ")

    def covers(self, key: str) -> bool:
        return key.startswith(self.key) if self.is_family else key == self.key


def amount_in(unit: str, *others: str, within: Range = ZERO_OR_MORE) -> Number:
    """Declare a numeric column's units and range."""
    return Number(key="", label="", unit=unit, other_units=others, range=within)


@dataclass(frozen=True, kw_only=True, eq=False)
class Columns:
    """The columns of a table, whether it is stored as records or only imported."""

    columns: Sequence[Column]
    identifier: str  # rows that share it replace each other when a file is added

    def column(self, key: str) -> Column | None:
        column = next((column for column in self.columns if column.covers(key)), None)
        if column and column.is_family:
            name = key.removeprefix(column.key).strip()
            return replace(column, key=key, label=name) if name else None
        return column

    def columns_of(self, keys: Iterable[str]) -> list[Column]:
        return [column for key in keys if (column := self.column(key))]

    def family_of(self, key: str) -> str:
        """Return the family's key for a member of one, and nothing for any other column."""
        return next((c.key for c in self.columns if c.is_family and c.covers(key)), "")


@dataclass(frozen=True, kw_only=True, eq=False)
class RecordKind(Columns, ABC, Generic[S]):
    """A table of a period's records. A methodology declares which kinds it has."""

    key: str  # stored, and used in URLs and in the project file
    title: str
    help: str
    origin: str  # said of a value that it gives: "from the deliveries"
    rows_noun: str  # "deliveries"
    is_unique: ClassVar[bool]  # whether an identifier may occur only once

    @property
    @abstractmethod
    def summary_type(self) -> type[S]: ...

    @abstractmethod
    def summarise(self, rows: Rows) -> S: ...

    @abstractmethod
    def totals(self, summary: S, span: Span, host_country: str) -> dict[str, Decimal]:
        """Return the few totals that a statement keeps."""

    @abstractmethod
    def remarks(self, records: Records[S], span: Span, host_country: str) -> Callable[[int], str]:
        """Return what says of a row, by its position, why it needs a look."""

    def records(self, rows: Rows) -> Records[S]:
        return Records(self.summarise(rows), lambda: rows)
