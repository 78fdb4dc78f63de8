"""Decides what a posted form changes, given what is stored now.

Each field is judged alone against the entry that its author saw, so a bad field costs no other
and an untouched one never undoes a colleague's work.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.calculation.language.entries import BLANK, NO_ROWS, Address, Entries, Entry, row_ids
from apps.calculation.language.numbers import BadValueError, NumberFormat
from apps.calculation.language.parameters import MAX_ROWS, Parameter, Table, Text

from .typed import Typed, content, entry_digest

THEIRS = "theirs"
_ROW_ID = re.compile(r"[0-9a-f]{1,16}")


@dataclass
class Merge:
    typed: dict[Address, Typed] = field(default_factory=dict)
    writes: dict[Address, Entry] = field(default_factory=dict)
    removed: set[Address] = field(default_factory=set)  # rows
    errors: dict[Address, BadValueError] = field(default_factory=dict)
    conflicts: set[Address] = field(default_factory=set)
    kept_rows: set[Address] = field(default_factory=set)  # changed by another, so not removed

    @property
    def is_clean(self) -> bool:
        return not (self.errors or self.conflicts or self.kept_rows)

    def applied_to(self, stored: Entries) -> dict[Address, Entry]:
        merged = {**stored, **self.writes}
        return {
            at: each for at, each in merged.items() if at._replace(column="") not in self.removed
        }


def merge(data: QueryDict, parameters: Mapping[str, Parameter], stored: Entries) -> Merge:
    return _Merger(data, stored).run(parameters)


def posted_format(data: QueryDict) -> NumberFormat:
    """The format that the form was shown in, which the user may have changed since."""
    is_comma = data.get("number_format") == NumberFormat.COMMA
    return NumberFormat.COMMA if is_comma else NumberFormat.POINT


class _Merger:
    def __init__(self, data: QueryDict, stored: Entries) -> None:
        self.data = data
        self.stored = stored
        self.merge = Merge()

    def run(self, parameters: Mapping[str, Parameter]) -> Merge:
        for parameter in parameters.values():
            self._field(parameter, Address(parameter.key))
            if isinstance(parameter, Table):
                self._table(parameter)
        return self.merge

    def _field(self, parameter: Parameter, address: Address, *, touched: bool = False) -> None:
        if f"{address}:seen" not in self.data:
            return
        typed = self.merge.typed[address] = Typed.posted(self.data, address)
        if typed.resolve == THEIRS:
            return
        try:
            mine = typed.entry(parameter, posted_format(self.data))
        except BadValueError as error:
            self.merge.errors[address] = error
            return
        theirs = self.stored.get(address, BLANK)
        if isinstance(parameter, Text) and typed.text == theirs.value:
            mine = replace(mine, value=theirs.value)  # untouched, so not cleaned afresh
        if entry_digest(theirs) in (typed.seen, typed.resolve, entry_digest(mine)):
            mine = replace(mine, months=theirs.months)
            if content(mine) == content(theirs):
                unconfirmed = theirs.unconfirmed and not typed.confirm
                mine = replace(mine, typed=theirs.typed, unconfirmed=unconfirmed)
            if mine != theirs:
                self.merge.writes[address] = mine
        elif touched or entry_digest(mine) != typed.seen:
            self.merge.conflicts.add(address)

    def _table(self, table: Table) -> None:
        for row in dict.fromkeys(filter(_ROW_ID.fullmatch, self.data.getlist(f"{table.key}:rows"))):
            self._row(table, Address(table.key, row))
        merged = self.merge.applied_to(self.stored)
        whole = Address(table.key)
        if row_ids(merged, table.key) and merged.get(whole, BLANK).value == NO_ROWS:
            self.merge.writes[whole] = replace(merged[whole], value=None)

    def _row(self, table: Table, row: Address) -> None:
        cells = {row._replace(column=column.key): column for column in table.columns}
        exists = any(address in self.stored for address in cells)
        if f"{row}:remove" in self.data:
            if exists:
                unchanged = all(map(self._is_as_seen, cells))
                (self.merge.removed if unchanged else self.merge.kept_rows).add(row)
            return
        for address, column in cells.items():
            self._field(column, address)
        if not exists and not self.merge.conflicts.isdisjoint(cells):
            # Another person removed the row. Offer all of it back, not just the edited cell.
            for address, column in cells.items():
                self._field(column, address, touched=True)
        merged = self.merge.applied_to(self.stored)
        if not exists and len(row_ids(merged, table.key)) > MAX_ROWS:
            for address in cells.keys() & self.merge.writes.keys():
                del self.merge.writes[address]
                message = _("A table holds at most %d rows.") % MAX_ROWS
                self.merge.errors[address] = BadValueError(message)
        elif exists and all(merged.get(address, BLANK) == BLANK for address in cells):
            self.merge.removed.add(row)

    def _is_as_seen(self, address: Address) -> bool:
        return self.data.get(f"{address}:seen") == entry_digest(self.stored.get(address, BLANK))
