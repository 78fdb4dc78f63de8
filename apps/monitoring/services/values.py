"""Stores values. `editing` is the way in for every change to a period or a design."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.audit import log
from apps.audit.models import LogEntry
from apps.calculation.engine.instruments import uncertainty
from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.entries import BLANK, ROW_ID, Address, Entries, Entry
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import Number, Parameter
from apps.common.errors import RefusedError, refusing_bad_values
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import Member

from ..data import ProjectData, S
from ..history import ValueChange, removed_row, removed_value
from ..merge import Edits, Merge, ValueEdit, content, merge
from ..models import Citation, MonitoringPeriod, Owner, Submittable, Value
from ..months.merge import MonthEdit, MonthsMerge, Place, merge_months, require_valid
from ..owners import holder_of, log_label, owner_of, stored_entries


@contextmanager
def editing(by: Member, submittable: S) -> Iterator[tuple[ProjectData, S]]:
    """Give write access for changing or submitting a period or a design that is still open."""
    with write_access(by, submittable.edit_permission):
        data = ProjectData()
        require_open(current := data.current(submittable))
        yield data, current


def save_values(*, by: Member, submittable: Submittable, edits: Edits) -> Merge:
    """Store each edit that is not in conflict. The result names the others.

    A crediting period takes its fixed values, its design's answers and its expected values.
    """
    with editing(by, submittable) as (data, submittable):
        parameters = {at: _parameter(data, submittable, at) for at in edits.values | edits.removals}
        stored = stored_entries(data, {at.key for at in parameters}, submittable)
        merged = merge(edits, stored)
        by_owner: dict[Owner, dict[Address, Entry]] = {}
        for address, entry in merged.writes.items():
            if address in parameters:
                with refusing_bad_values(str(address)):
                    _check(parameters[address], entry, stored.get(address, BLANK))
            by_owner.setdefault(owner_of(data, address.key, submittable), {})[address] = entry
        for owner, entries in by_owner.items():
            store(by, data, owner, entries)
        for row in merged.removed:
            remove_row(by, data, owner_of(data, row.key, submittable), row)
        return merged


def _parameter(data: ProjectData, submittable: Submittable, address: Address) -> Parameter:
    is_period = isinstance(submittable, MonitoringPeriod)
    catalogue = data.methodology if is_period else data.methodology.for_design
    sections = catalogue.monitored if is_period else catalogue.fixed + catalogue.monitored
    is_known = address.key in parameters_of(sections) and ROW_ID.fullmatch(address.row or "0")
    if not (is_known and (parameter := catalogue.find(address))):
        raise RefusedError("unknown_value", _("There is no such value here."), str(address))
    return parameter


def _check(parameter: Parameter, entry: Entry, stored: Entry) -> None:
    is_new = entry.value is not None and content(entry) != content(stored)
    if is_new and not parameter.accepts(entry.value):
        raise BadValueError(_("“%s” cannot take this value.") % _(parameter.label))
    # The project file is written from the number as given, so the two must agree.
    if isinstance(parameter, Number):
        given = BLANK if entry.given is None else parameter.entry(entry.given, entry.unit)
        if given.value != entry.value:
            raise BadValueError(_("The value is not the number that was given."))
    if entry.uncertainty is not None:
        uncertainty.entry(entry.uncertainty)


def save_months(
    *, by: Member, period: MonitoringPeriod, edits: Mapping[Place, MonthEdit]
) -> MonthsMerge:
    """Store each month that is not in conflict. The result names the others."""
    with editing(by, period) as (data, period):
        for place, edit in edits.items():
            number = _parameter(data, period, place.address)
            with refusing_bad_values(str(place)):
                require_valid(number, place, edit.month)
        owner = Owner(period_id=period.pk)
        merged = merge_months(edits, data.entries[owner])
        store(by, data, owner, merged.writes)
        return merged


def restore_value(*, by: Member, submittable: Submittable, sequence: int) -> None:
    """Put back what one entry of the log replaced, or the row that it removed, as a new change."""
    with editing(by, submittable) as (data, submittable):
        logged = LogEntry.objects.filter(sequence=sequence).first()
        change = logged and ValueChange.of(logged)
        value = change.after if change else logged and removed_value(logged)
        if not value or value.owner != owner_of(data, value.key, submittable):
            raise RefusedError("unknown_value", _("There is no such earlier value here."))
        stored = data.entries[value.owner]
        if (value.address in stored) != bool(change):
            raise RefusedError("gone", _("Someone removed or restored this row meanwhile."))
        if change:
            entries = {value.address: change.undone_in(stored[value.address])}
        else:
            entries = removed_row(value)
        edits = Edits({address: ValueEdit(None, entry) for address, entry in entries.items()})
        for error in save_values(by=by, submittable=submittable, edits=edits).errors.values():
            raise RefusedError("invalid", str(error))
        # Saving values leaves the months alone.
        now = ProjectData().entries[value.owner]
        months = {
            address: replace(now.get(address, BLANK), months=entry.months)
            for address, entry in entries.items()
            if entry.months != now.get(address, BLANK).months
        }
        store(by, data, value.owner, months)


def store(by: Member, data: ProjectData, owner: Owner, entries: Entries) -> None:
    """Write entries that the caller has checked, inside `write_access`."""
    if entries:
        require_open(holder_of(data, owner))
    existing = {value.address: value for value in Value.objects.filter(**owner._asdict())}
    data.entries[owner].update(entries)
    rows = []
    for address, entry in entries.items():
        place = {**owner._asdict(), **address._asdict()}
        value = existing.get(address) or Value(project_id=by.project_id, **place)
        value.entry = entry
        rows.append((value, log_label(data, owner, address)))
    log.save_all(by.user, rows)


def remove_row(by: Member, data: ProjectData, owner: Owner, row: Address) -> None:
    """Delete a table's row with its citations, inside `write_access`."""
    require_open(holder_of(data, owner))
    place = {**owner._asdict(), "key": row.key, "row": row.row}
    log.delete(by.user, *Value.objects.filter(**place), *Citation.objects.filter(**place))
