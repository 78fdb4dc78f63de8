import secrets
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.entries import BLANK, Address, Entry, row_ids
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import MAX_ROWS
from apps.calculation.records.tables import Records, Rows

from ..parser.headings import Shape
from ..parser.rows import RowParser

Export = tuple[list[str], list[list[str | Decimal]]]  # headings and rows


@dataclass
class Change:
    """What an import does to a period."""

    stored: dict[Address, Entry]
    writes: dict[Address, Entry] = field(default_factory=dict)
    records: Records[Any] | None = None
    supports: list[Address] = field(default_factory=list)  # the file becomes their evidence

    def entry(self, address: Address) -> Entry:
        return self.writes.get(address) or self.stored.get(address, BLANK)

    def row_named(self, table: str, name: str) -> str:
        """Return the id of that row, which is added if the table lacks it."""
        rows = row_ids({**self.stored, **self.writes}, table)
        for row in rows:
            if str(self.entry(Address(table, row, "name")).value).casefold() == name.casefold():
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

    @abstractmethod
    def shape(self, draft: PeriodResult) -> Shape: ...

    @abstractmethod
    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        """Report what is wrong through the parser."""

    @abstractmethod
    def change(self, rows: Rows, draft: PeriodResult, *, adds: bool) -> Change: ...

    @abstractmethod
    def export(self, draft: PeriodResult) -> Export:
        """Return what the period holds, in a form that imports again. It is the template too."""
