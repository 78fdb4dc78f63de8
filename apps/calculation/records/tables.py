"""What every kind of records has: rows of text, their columns, and a summary."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Self, TypeVar

import msgspec
from msgspec import Struct

from ..language.dates import Span
from ..language.entries import Entries
from ..language.numbers import ARITHMETIC
from ..language.parameters import Number
from ..language.ranges import ZERO_OR_MORE, Range
from ..language.units import convert, same_kind

MAX_RECORDS = 500_000
MAX_COLUMNS = 100
MAX_ACCOUNTS = 1000  # files behind one table; also the reasons and the choices of each


class Fill(Struct, frozen=True):
    """A user's recorded choice of what a column's empty cells stand for."""

    column: str
    count: int
    value: str
    reason: str


class LeftOut(Struct, frozen=True):
    """The rows of a file that were not imported, for one reason."""

    reason: str
    count: int
    lines: str  # "4, 9–12", cut short if there are many


class Account(Struct, frozen=True):
    """What became of each row under an imported file's headings, and what was decided for it."""

    file: str
    counted: int
    left_out: tuple[LeftOut, ...] = ()
    choices: tuple[str, ...] = ()
    replaced: int = 0  # rows of earlier files, which gave way to this one's

    @property
    def rows(self) -> int:
        return self.counted + self.rows_left_out

    @property
    def rows_left_out(self) -> int:
        return sum(group.count for group in self.left_out)


class Origin(Struct, frozen=True):
    """Where a table's rows came from. No figure depends on it."""

    accounts: tuple[Account, ...] = ()
    units: dict[str, str] = {}  # that the numbers came in, by column, if not the standard ones
    withdrawn: tuple[str, ...] = ()  # names that a file on its way in cancels; never stored


class Rows(Struct, frozen=True):
    """Cells by column, as text: numbers unrounded and in standard units, dates as in ISO 8601."""

    columns: dict[str, list[str]]
    fills: tuple[Fill, ...] = ()
    origin: Origin = Origin()

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return zip(*self.columns.values(), strict=True)

    @property
    def digest(self) -> str:
        content = {"columns": self.columns, "fills": self.fills}
        return hashlib.sha256(msgspec.json.encode(content)).hexdigest()

    @property
    def outline(self) -> dict[str, Any]:
        """The fields that every kind's summary has."""
        return {
            "count": len(self),
            "digest": self.digest,
            "fills": self.fills,
            "origin": self.origin,
        }

    def unit_of(self, column: "Column") -> str:
        """Return the unit that a column came in, which is the one to show it in."""
        return self.origin.units.get(column.key, column.unit)

    def as_it_came(self, column: "Column", row: int) -> Decimal:
        number, unit, per = Decimal(self.columns[column.key][row]), self.unit_of(column), column.per
        if per and column.is_rate(unit):
            rate = ARITHMETIC.divide(number, Decimal(self.columns[per.key][row]))
            return convert(rate, f"{column.unit}/{per.unit}", unit)
        return convert(number, column.unit, unit)

    def numbers(self, column: str) -> list[Decimal]:
        """An empty cell gets this far only where its weight is 0, so it adds nothing."""
        cells = self.columns[column]
        # Equal cells share one number, which halves the memory that a large survey needs.
        numbers = {cell: Decimal(cell or 0) for cell in set(cells)}
        return list(map(numbers.__getitem__, cells))


class Summary(Struct, frozen=True, kw_only=True):
    """All that a calculation needs of a table, so that pages never read its rows."""

    count: int
    digest: str
    fills: tuple[Fill, ...]
    origin: Origin = Origin()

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
    hints: tuple[str, ...] = ()  # headings that may mean it, if no other column does
    told_by: Callable[[str], object] | None = None  # takes its cells, and hardly any others
    calendar: Literal["", "day", "month"] = ""
    choices: Callable[[], Mapping[str, str]] | None = None  # what it may hold, with labels
    may_be_empty: bool = False  # in any row, and so in all
    share_of: "Column | None" = None  # a file may give a percentage as a part of this
    by_weight: bool = False  # a file may give a volume as a mass, with a density
    other_kinds: tuple[str, ...] = ()  # keys of the columns that take it in other kinds of unit
    example: str = ""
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

    @property
    def is_signed(self) -> bool:
        return bool(self.number and Decimal(-1) in self.number.range)

    @property
    def takes_zero(self) -> bool:
        return bool(self.number and Decimal(0) in self.number.range)

    @property
    def adds_up(self) -> bool:
        """Whether its rows have a meaningful sum, as shares and distances do not."""
        return bool(self.number) and self.unit not in ("%", "km")

    def is_rate(self, unit: str) -> bool:
        return bool(self.per and "/" in unit and same_kind(unit, f"{self.unit}/{self.per.unit}"))

    def takes(self, unit: str) -> bool:
        """Say if its numbers can be given in this unit, as amounts or as rates."""
        return bool(self.number) and (same_kind(unit, self.unit) or self.is_rate(unit))

    def covers(self, key: str) -> bool:
        return key.startswith(self.key) if self.is_family else key == self.key


def amount_in(unit: str, *others: str, within: Range = ZERO_OR_MORE) -> Number:
    """Declare a numeric column's units and range."""
    return Number(key="", label="", unit=unit, other_units=others, range=within)


@dataclass(frozen=True, kw_only=True, eq=False)
class Columns:
    """The columns of a table, whether it is stored as records or only imported."""

    columns: Sequence[Column]
    identifier: str  # the column that names a row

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

    @abstractmethod
    def superseded(self, old: Rows, new: Rows) -> set[int]:
        """Return the positions of the old rows that the new ones stand for, if those are added."""

    def members(self, entries: Entries) -> dict[str, list[str]]:
        """Return the names that a period's values give the members of each family."""
        return {}

    def keys_for(self, entries: Entries) -> list[str]:
        """Return the key of each column that a period with these values could have."""
        members = self.members(entries)
        return [c.key + name for c in self.columns for name in members.get(c.key, [""])]

    def records(self, rows: Rows) -> Records[S]:
        return Records(self.summarise(rows), lambda: rows)
