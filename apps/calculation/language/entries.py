"""An entered value, and the address at which it belongs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from msgspec import Struct

from .text import MAX_NAME

# The value of a table that is stated to be empty, which differs from one that nobody filled in.
NO_ROWS = "none"


class Address(NamedTuple):
    """Where a value belongs: a parameter's key and, inside a table, a row and a column."""

    key: str
    row: str = ""
    column: str = ""

    def __str__(self) -> str:
        return ".".join(filter(None, self))

    @classmethod
    def parse(cls, text: str) -> "Address":
        return cls(*text.split(".", 2))

    @property
    def whole_row(self) -> "Address":
        return Address(self.key, self.row)

    @property
    def enclosing(self) -> tuple["Address", ...]:
        """The address itself, its row and its table, as far as it has those."""
        return tuple(dict.fromkeys((self, self.whole_row, Address(self.key))))


class Month(Struct, frozen=True, omit_defaults=True):
    month: str  # 2008-01
    unit: str
    reading: Decimal | None = None
    receipt: Decimal | None = None  # a cross-check, never used in the reading's place
    gap_reason: str = ""  # set if `reading` is a conservative value stated for a gap


@dataclass(frozen=True, slots=True)
class Entry:
    value: Decimal | bool | str | None = None  # a number is in the catalogue's unit
    given: Decimal | None = None  # the number before conversion
    unit: str = ""  # of `given`
    typed: str = ""
    source: str = ""
    comment: str = ""
    unconfirmed: bool = False  # carried over from the last period and not looked at yet
    uncertainty: Decimal | None = None  # ± % at 95% confidence
    months: tuple[Month, ...] = ()
    measured: Decimal | None = None  # what `value` was before a correction for calibration


BLANK = Entry()
ROW_ID = re.compile(r"[0-9a-f]{1,16}")
Entries = Mapping[Address, Entry]


def row_ids(entries: Entries, key: str) -> list[str]:
    return list(dict.fromkeys(at.row for at in entries if at.key == key and at.row))


def row_names(entries: Entries, table: str, longest: int = MAX_NAME) -> dict[str, str]:
    """Name a table's rows as files do, by their ids. A second "Diesel" is "Diesel 2"."""
    own = {
        r: str(entries.get(Address(table, r, "name"), BLANK).value or "")[:longest].rstrip()
        for r in row_ids(entries, table)
    }
    names: dict[str, str] = {}
    for row, name in own.items():
        taken = {other.casefold() for other in names.values()}
        if name and name.casefold() in taken:
            taken |= {other.casefold() for other in own.values()}
            numbered = (
                f"{name[: longest - 3].rstrip()} {number}" for number in range(2, len(own) + 2)
            )
            name = next(other for other in numbered if other.casefold() not in taken)
        names[row] = name
    return names


def counterpart(address: Address, entries: Entries, earlier: Entries) -> Address | None:
    """Return the same value's address in an earlier period. Rows are matched by their names."""
    if not address.row:
        return address

    def name(source: Entries, row: str) -> str:
        entry = source.get(Address(address.key, row, "name"))
        return str(entry.value or "").casefold() if entry else ""

    wanted = name(entries, address.row)
    rows = (row for row in row_ids(earlier, address.key) if name(earlier, row) == wanted)
    row = next(rows, None) if wanted else None
    return address._replace(row=row) if row else None
