"""Farm and delivery rows that were edited by hand, and records that were replaced or removed."""

from collections.abc import Iterator
from decimal import Decimal, localcontext
from typing import Any

import msgspec
from django.utils.translation import gettext as _
from msgspec import structs

from apps.audit.models import State
from apps.calculation.language.numbers import ARITHMETIC, show, show_briefly
from apps.calculation.language.units import with_unit
from apps.calculation.records.tables import RecordKind, Records, Rows
from apps.calculation.statement.schema import StatedChange

from ..models import RecordSet
from ..record_edits import BY_HAND, RowEdit, edits_among
from .history import Event
from .inquiry import NO_EFFECT, Effect, Inquiry, stated_change


def record_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    history, kinds = inquiry.history, inquiry.inputs.methodology.record_kinds
    standing = edits_among(event.entry for event in history.events(RecordSet))
    for event in history.events(RecordSet, after=history.own_since):
        kind, change = kinds[event.state["kind"]], event.after.get("last_change", "")
        if event.after.get("last_edit"):
            yield _row_edit(inquiry, kind, event, is_standing=event.sequence in standing[kind.key])
        elif change.startswith(BY_HAND):  # from before edits were kept cell by cell
            yield stated_change(_("Row edited"), _(kind.title), ("", ""), event, note=change)
        elif event.before or history.own_since:
            sides = _count(event.before), _count(event.after)
            # The last row, removed by hand, takes the records with it and leaves only a label.
            by_hand = "".join(event.entry.label.partition(f" · {BY_HAND}")[1:]).removeprefix(" · ")
            effect = _replacement_effect(inquiry, kind, event)
            note = f"{change or by_hand}." if change or by_hand else ""
            yield stated_change(_("Records"), _(kind.title), sides, event, effect, note)


def _replacement_effect(inquiry: Inquiry, kind: RecordKind[Any], event: Event) -> Effect:
    """Weigh the records after the event against those before it, on the version's other values."""
    sides = []
    for state in (event.before, event.after):
        if state and not state.get("brief"):
            return NO_EFFECT  # from before the log kept their totals
        records = None
        if state:
            summary = structs.replace(msgspec.convert(state["brief"], kind.summary_type), digest="")
            records = Records(summary, lambda: Rows({column.key: [] for column in kind.columns}))
        sides.append(inquiry.against_inputs(inquiry.with_records(kind, records)))
    before, after = sides
    if before.tonnes is None or after.tonnes is None:
        return before if before.tonnes is None else after
    return Effect(before.tonnes - after.tonnes)


def _is_in_use(inquiry: Inquiry, kind: RecordKind[Any], edit: RowEdit) -> bool:
    """Say if the edited row came back with an import, as from a download of the records."""
    records = inquiry.place[1].records.get(kind.key)
    rows = records.load() if records else Rows({})
    wanted = edit.after or edit.before
    if rows.columns.keys() != wanted.keys():
        return False
    return (tuple(wanted[key] for key in rows.columns) in rows) is bool(edit.after)


def _count(state: State) -> str:
    return _("Rows: %s") % show(state["count"]) if state else _("None")


def _row_edit(
    inquiry: Inquiry, kind: RecordKind[Any], event: Event, *, is_standing: bool
) -> StatedChange:
    edit = msgspec.convert(event.after["last_edit"], RowEdit)
    row = edit.before or edit.after
    name = f"{_(kind.title)}: {row.get(kind.identifier) or _('row %d') % edit.row}"
    changed = [key for key in row if edit.before.get(key) != edit.after.get(key)]
    sides = (
        _cells(kind, edit.before, changed) or _("None"),
        _cells(kind, edit.after, changed) or _("Removed"),
    )
    if is_standing or _is_in_use(inquiry, kind, edit):
        effect = _effect(inquiry, kind, edit)
    else:
        effect = Effect(note=_("An import replaced it."))
    note = _("Reason: %s") % edit.reason.removesuffix(".") + "."
    return stated_change(
        _("Row edited") if edit.before else _("Row added"), name, sides, event, effect, note
    )


def _cells(kind: RecordKind[Any], row: dict[str, str], keys: list[str]) -> str:
    words = []
    for column in kind.columns_of(keys) if row else ():
        cell = row[column.key]
        is_number = column.number and cell
        shown = with_unit(show_briefly(Decimal(cell)), column.unit) if is_number else cell
        words.append(f"{_(column.label)} {shown or '–'}")
    return "; ".join(words)


def _effect(inquiry: Inquiry, kind: RecordKind[Any], edit: RowEdit) -> Effect:
    records = inquiry.place[1].records[kind.key]
    if not edit.before and records.summary.count == 1:
        return inquiry.against_inputs(inquiry.with_records(kind, None))
    now, before = (
        kind.summarise(Rows({key: [row[key]] if row else [] for key in edit.before or edit.after}))
        for row in (edit.after, edit.before)
    )
    with localcontext(ARITHMETIC):
        earlier = records._replace(summary=records.summary.exchanging(out=now, into=before))
    return inquiry.against_inputs(inquiry.with_records(kind, earlier))
