import secrets
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.entries import BLANK, Address, Entry, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import MAX_ROWS
from apps.calculation.records.tables import Records, Rows

from ..parser.headings import Shape
from ..parser.rows import RowParser


class Explained(NamedTuple):
    """A column of a template."""

    heading: str
    rule: str
    example: str = ""
    words: tuple[str, ...] = ()  # if it takes no others


class Export(NamedTuple):
    headings: list[str]
    rows: list[list[str | Decimal]]
    guide: tuple[Explained, ...] = ()


class Mode(StrEnum):
    """What becomes of the rows that a period has already."""

    ADD = "add"
    DAYS = "days"  # those within the file's days are replaced
    REPLACE = "replace"


class Tally(NamedTuple):
    """How many rows, readings or values an import touches."""

    added: int = 0
    replaced: int = 0
    removed: int = 0
    kept: int = 0


@dataclass
class Change:
    """What an import does to a period."""

    stored: dict[Address, Entry]
    writes: dict[Address, Entry] = field(default_factory=dict)
    records: Records[Any] | None = None
    supports: list[Address] = field(default_factory=list)  # the file becomes their evidence
    orphans: list[Address] = field(default_factory=list)  # table rows that go with old records
    tally: Tally = field(default_factory=Tally)
    mode: Mode = Mode.REPLACE
    leaving: list[str] = field(default_factory=list)  # the first stored rows that go or change
    bypassed: int = 0  # stored rows that stay, though they lie within the file's days

    @property
    def entries(self) -> dict[Address, Entry]:
        """The period's entries afterwards."""
        merged = {**self.stored, **self.writes}
        return {at: entry for at, entry in merged.items() if at.whole_row not in self.orphans}

    def entry(self, address: Address) -> Entry:
        return self.writes.get(address) or self.stored.get(address, BLANK)

    def row_named(self, table: str, name: str) -> str:
        """Return the id of that row, which is added if the table lacks it."""
        rows = row_names(self.entries, table)
        for row, its_name in rows.items():
            if its_name.casefold() == name.casefold():
                return row
        if len(rows) >= MAX_ROWS:
            raise BadValueError(_("A table holds at most %d rows.") % MAX_ROWS)
        row = secrets.token_hex(4)
        self.writes[Address(table, row, "name")] = Entry(name)
        if (whole := self.entry(Address(table))).value is not None:
            self.writes[Address(table)] = Entry(source=whole.source, comment=whole.comment)
        return row


class ImportTarget(ABC):
    key: str
    title: str
    help: str
    tallied = gettext_noop("Rows")

    @abstractmethod
    def shape(self, draft: PeriodResult) -> Shape: ...

    @abstractmethod
    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        """Report what is wrong through the parser."""

    @abstractmethod
    def change(self, rows: Rows, draft: PeriodResult, mode: Mode | None) -> Change:
        """Work out what the rows do. Without a `mode`, they decide it themselves."""

    @abstractmethod
    def figures(self, change: Change, draft: PeriodResult) -> Mapping[Address, object]:
        """Return the values that a change gives, in the catalogue's units."""

    @abstractmethod
    def export(self, draft: PeriodResult) -> Export:
        """Return what the period holds, in a form that imports again, or else the template."""

    @abstractmethod
    def template(self, draft: PeriodResult) -> Export: ...
