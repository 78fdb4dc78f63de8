from collections.abc import Mapping
from typing import Any

import msgspec
from django.utils.translation import gettext as _
from msgspec import structs

from apps.audit import log
from apps.calculation.language.text import MAX_TEXT, is_visible
from apps.calculation.records.tables import MAX_RECORDS, Origin, RecordKind, Records, Rows
from apps.calculation.records.validation import normalise, table_problems
from apps.common.errors import RefusedError, refusing_bad_values
from apps.common.stale import require_fresh
from apps.projects.models import Member

from ..models import MonitoringPeriod, RecordSet
from ..record_edits import BY_HAND, RowEdit
from .values import editing


def store_records(
    by: Member,
    period: MonitoringPeriod,
    kind: str,
    records: Records[Any] | None,
    change: str,
    edit: RowEdit | None = None,
) -> None:
    """Replace or remove a period's records of one kind, inside `write_access`."""
    stored = RecordSet.objects.filter(period=period, kind=kind).first()
    if records is None:
        label = f"{stored} · {change}" if change else ""
        log.delete(by.user, *filter(None, [stored]), label=label)
        return
    stored = stored or RecordSet(project=by.project, period=period, kind=kind)
    stored.records, stored.last_change = records, change[:MAX_TEXT]
    brief = structs.replace(records.summary.in_brief(period.span), origin=Origin())
    stored.brief = msgspec.json.decode(msgspec.json.encode(brief))
    stored.last_edit = msgspec.to_builtins(edit)
    log.save(by.user, stored)


def correct_row(
    *,
    by: Member,
    period: MonitoringPeriod,
    kind: RecordKind[Any],
    position: int,
    seen: str,
    cells: Mapping[str, str] | None,
    reason: str,
) -> None:
    """Replace a row's cells or, without `cells`, remove the row."""
    with editing(by, period) as (data, period):
        records = data.records.get((period.pk, kind.key))
        rows = records.load() if records else Rows({})
        old = {key: every[position] for key, every in rows.columns.items() if position < len(rows)}
        # Rows may have shifted, so the same position must not simply be tried again.
        message = _("Someone else changed the records meanwhile. Open the row again.")
        require_fresh(seen, tuple(old.values()), message=message, may_retry=False)
        if not old or position < 0 or (cells is not None and cells.keys() != old.keys()):
            raise RefusedError("unknown_row", _("There is no such row, or it has other columns."))
        cells = cells and _normalised(kind, cells)
        if cells == old:
            return
        if not is_visible(reason):
            raise RefusedError("required", _("Say why the row changes."), "reason")
        for key, column in rows.columns.items():
            column[position : position + 1] = [cells[key]] if cells else []
        _require_sound(kind, rows)
        if cells:
            changed = (f"{key} {old[key]} → {cells[key]}" for key in old if old[key] != cells[key])
            what = "; ".join(changed)
        else:
            what = "removed " + "; ".join(f"{key} {was}" for key, was in old.items())
        change = f"{BY_HAND}{position + 1} {old.get(kind.identifier, '')}: {what}. Reason: {reason}"
        records = kind.records(rows) if len(rows) else None
        edit = RowEdit(position + 1, old, dict(cells or {}), reason)
        store_records(by, period, kind.key, records, change, edit)


def add_row(
    *,
    by: Member,
    period: MonitoringPeriod,
    kind: RecordKind[Any],
    cells: Mapping[str, str],
    reason: str,
    seen: str | None = None,
) -> None:
    """Add a row by hand. `seen` is the digest of the number of rows, so a double click adds one."""
    with editing(by, period) as (data, period):
        records = data.records.get((period.pk, kind.key))
        rows = records.load() if records else Rows({})
        message = _(
            "The records have changed meanwhile. If this row is not among them, save again."
        )
        require_fresh(seen, len(rows), message=message)
        new, needed = _normalised(kind, cells), {c.key for c in kind.columns if c.required}
        if not records:
            new = {key: cell for key, cell in new.items() if cell or key in needed}
            rows = Rows({key: [] for key in new})
        if new.keys() != rows.columns.keys() or not needed <= new.keys():
            raise RefusedError("unknown_row", _("The records have other columns than this row."))
        if len(rows) >= MAX_RECORDS:
            raise RefusedError(
                "invalid", _("A period holds at most %s rows of a kind.") % f"{MAX_RECORDS:,}"
            )
        if not is_visible(reason):
            raise RefusedError("required", _("Say where the row comes from."), "reason")
        for key, column in rows.columns.items():
            column.append(new[key])
        _require_sound(kind, rows)
        what = "; ".join(f"{key} {cell}" for key, cell in new.items())
        change = (
            f"{BY_HAND}{len(rows)} {new.get(kind.identifier, '')}: added {what}. Reason: {reason}"
        )
        edit = RowEdit(len(rows), {}, new, reason)
        store_records(by, period, kind.key, kind.records(rows), change, edit)


def _require_sound(kind: RecordKind[Any], rows: Rows) -> None:
    for problem in table_problems(kind, rows, lambda row: _("row %d") % (row + 1)):
        raise RefusedError("invalid", f"{problem.column}: {problem.message}")


def _normalised(kind: RecordKind[Any], cells: Mapping[str, str]) -> dict[str, str]:
    done = {}
    for index, column in enumerate(kind.columns_of(cells)):
        with refusing_bad_values(f"cell_{index}"):
            done[column.key] = cells[column.key] and normalise(column, cells[column.key])
    return done


def remove_records(*, by: Member, period: MonitoringPeriod, kind: RecordKind[Any]) -> None:
    with editing(by, period) as (_data, period):
        store_records(by, period, kind.key, records=None, change="")
