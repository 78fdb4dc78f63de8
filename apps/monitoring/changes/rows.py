"""Rows of tables that were dropped or renamed and, in a reopened period, added."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.calculation.analysis.what_if import values_of
from apps.calculation.language.context import Context, MissingError
from apps.calculation.language.entries import BLANK, NO_ROWS, Address, Entries, Entry, row_ids
from apps.calculation.language.parameters import Number, Table
from apps.calculation.records.monthly import amount_in, readings_of
from apps.calculation.statement.schema import StatedChange

from ..models import Value
from .history import Event
from .inquiry import Inquiry, stated_change
from .values import Said, own_events

Cells = dict[str, Said]  # by column


def row_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    used = {parameter.key for parameter in inquiry.statement.parameters if parameter.purposes}
    events = own_events(inquiry)
    reference = values_of(inquiry.reference) if inquiry.reference else {}
    for table in inquiry.what_if.methodology.monitored_parameters.values():
        if isinstance(table, Table) and table.key in used:
            yield from _TableChanges(inquiry, table, events, reference).all()


class _TableChanges:
    """Rows are matched by name, since each period has rows of its own."""

    def __init__(
        self, inquiry: Inquiry, table: Table, events: dict[Address, list[Event]], reference: Entries
    ) -> None:
        self.inquiry, self.table, self.since = inquiry, table, inquiry.history.own_since
        self.events = {
            address: recent
            for address, own in events.items()
            if address.key == table.key and (recent := [e for e in own if e.sequence > self.since])
        }
        gone = {
            address: own[-1].before for address, own in self.events.items() if not own[-1].after
        }
        deleted = {address: Value.from_state(state).entry for address, state in gone.items()}
        self.present = self._rows(inquiry.what_if.context.entries)
        self.deleted = self._rows(deleted)
        self.earlier = self._rows(reference)
        # The last event that took each name away, by a deletion or by another name.
        namings = (event for at, own in self.events.items() if at.column == "name" for event in own)
        losses = (e for e in namings if e.before and _name(e.before) != _name(e.after))
        self.lost = {_name(event.before): event for event in losses}
        self.renamed = {
            name: event
            for name, event in self.lost.items()
            if name not in self.present and event.after and self._is_there(event.after["row"])
        }

    def _is_there(self, row: str) -> bool:
        return row in self.inquiry.what_if.context.rows(self.table.key)

    def _rows(self, entries: Entries) -> dict[str, Cells]:
        rows = (self._cells(entries, row) for row in row_ids(entries, self.table.key))
        return {str(cells.get("name", "")).casefold(): cells for cells in rows if cells}

    def _cells(self, entries: Entries, row: str) -> Cells:
        cells: Cells = {}
        here = Context(entries).in_row(row)
        for column in self.table.columns:
            entry = entries.get(Address(self.table.key, row, column.key), BLANK)
            if entry.value is not None:
                cells[column.key] = entry.value
            elif entry.months and isinstance(column, Number):
                readings = readings_of(column, entry, self.inquiry.statement.span, here)
                cells[column.key] = sum(readings.values(), Decimal(0))
            elif entry.given is not None and isinstance(column, Number):
                with suppress(MissingError):
                    cells[column.key] = amount_in(
                        column, here, entry.given, entry.unit, column.unit
                    )
        return cells

    def all(self) -> Iterator[StatedChange]:
        new_rows = list(self._new_rows())
        for name, event in self.renamed.items():
            change = self._renamed(self.earlier.get(name, {}), event)
            # Without anything to compare with, a name is only a change if tonnes hang on it.
            if name in self.earlier or change.tonnes:
                yield change
        # A row that was renamed and then dropped is listed under the name that it had before.
        known = (event.after for name, event in self.lost.items() if name in self.earlier)
        aliases = {_name(state) for state in known if state} - self.earlier.keys()
        for name in self.earlier | self.deleted:
            if name not in self.present and name not in self.renamed and name not in aliases:
                yield self._dropped(name, [str(cells.get("name")) for _row, cells in new_rows])
        for row, cells in new_rows if self.since else ():
            yield self._added(row, cells)

    def _new_rows(self) -> Iterator[tuple[str, Cells]]:
        """Yield the rows that could stand for a dropped one."""
        context = self.inquiry.what_if.context
        renamed = {event.after["row"] for event in self.renamed.values()}
        for row in (row for row in context.rows(self.table.key) if row not in renamed):
            cells, created = self._cells(context.entries, row), self._naming(row)[0]
            is_late = any(created.sequence > event.sequence for event in self.lost.values())
            is_new = str(cells.get("name", "")).casefold() not in self.earlier
            if is_new if self.inquiry.reference else is_late:
                yield row, cells

    def _naming(self, row: str) -> list[Event]:
        address = Address(self.table.key, row, "name")
        return self.events.get(address, [self.inquiry.history.creation])

    def _title(self, cells: Cells) -> str:
        return f"{_(self.table.label)}: {cells.get('name') or _('no name')}"

    def _figures(self, cells: Cells) -> str:
        return "; ".join(
            f"{_(column.label)} {column.show(said)}"
            for column in self.table.columns[1:]
            if (said := cells.get(column.key)) is not None
        )

    def _renamed(self, earlier: Cells, event: Event) -> StatedChange:
        """A new name can free a row from its instrument, or come with another factor."""
        row, values = event.after["row"], self.inquiry.place[1].values
        now = self._cells(values, row)
        carried = (column.key for column in self.table.columns if column.carries_over)
        was = {key: earlier[key] for key in carried if key in earlier}
        was = {key: said for key, said in was.items() if said != now.get(key) and not self.since}
        was["name"] = event.before["answer"]
        restored = {Address(self.table.key, row, key): Entry(said) for key, said in was.items()}
        effect = self.inquiry.against_inputs(self.inquiry.with_values({**values, **restored}))
        before, after = (
            "; ".join(filter(None, (str(cells.get("name")), self._figures(cells))))
            for cells in (was, {key: now.get(key) for key in was})
        )
        # The survey finds a fertiliser by its name, so the old one may give no result.
        effect = effect if effect.tonnes is not None else effect._replace(note="")
        return stated_change(_("Row renamed"), self._title(was), (before, after), event, effect)

    def _dropped(self, name: str, new_names: list[str]) -> StatedChange:
        # A carried row that was removed before its amount was typed has more in last period's.
        cells, event = self.earlier.get(name, {}) | self.deleted.get(name, {}), self.lost.get(name)
        notes = []
        if name in self.earlier and not self.since:
            without = _("The period before has it; this one was set up without it.")
            notes.append(_("The period before had it.") if event else without)
        if new_names:
            notes.append(_("New here, and not offset in the effect: %s.") % ", ".join(new_names))
        restored = {Address(self.table.key, "dropped", key): said for key, said in cells.items()}
        sides = self._figures(cells), _("Not listed")
        event, effect = (
            event or self.inquiry.history.creation,
            self.inquiry.against_values(restored),
        )
        return stated_change(
            _("Row dropped"), self._title(cells), sides, event, effect, " ".join(notes)
        )

    def _added(self, row: str, cells: Cells) -> StatedChange:
        values, whole = self.inquiry.place[1].values, Address(self.table.key)
        without = {at: entry for at, entry in values.items() if at[:2] != (whole.key, row)}
        without[whole] = replace(values.get(whole, BLANK), value=NO_ROWS)
        effect = self.inquiry.against_inputs(self.inquiry.with_values(without))
        sides = _("Not listed"), self._figures(cells)
        event = self._naming(row)[0]
        return stated_change(_("Row added"), self._title(cells), sides, event, effect)


def _name(state: dict[str, object]) -> str:
    return str(state.get("answer") or "").casefold()
