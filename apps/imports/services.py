import secrets
from dataclasses import replace
from typing import Any

import msgspec
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.audit import log
from apps.audit.models import State
from apps.calculation.engine.evaluation import PeriodResult, calculate_period
from apps.calculation.language.entries import BLANK, Address, Entry
from apps.calculation.language.numbers import BadValueError
from apps.common.digests import digest
from apps.common.errors import RefusedError
from apps.common.stale import require_fresh
from apps.jobs.queue import enqueue
from apps.monitoring.data import ProjectData
from apps.monitoring.models import Citation, Evidence, MonitoringPeriod, Owner, RecordSet, Value
from apps.monitoring.models.records import unpack
from apps.monitoring.record_edits import ADDED, IMPORTED, UNDID
from apps.monitoring.results import ProjectResults
from apps.monitoring.services.evidence import cite, keep_file, safe_name
from apps.monitoring.services.records import store_records
from apps.monitoring.services.values import editing, remove_row, store
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from .models import Import
from .parser.recipe import Recipe
from .targets import targets_of
from .targets.base import Change, Mode
from .tasks import read_upload

READ_AT_ONCE = 100_000  # bytes; a larger file is read by a job
_CHANGED = gettext_noop("Someone changed how this file is read. Look at it again.")


class Undo(msgspec.Struct):
    """What an import replaced, and digests of what it left, to see if that still stands."""

    before: dict[str, State | None]  # by address
    after: dict[str, str]
    records_after: str
    cited: list[str]
    uncited: list[tuple[int, str]]  # evidence and address


def start_import(
    *,
    by: Member,
    period: MonitoringPeriod,
    kind: str,
    file: "File[Any]",
    instead_of: Import | None = None,
) -> Import:
    """Read a file by the last import's recipe, or by that of the open import that it corrects."""
    with editing(by, period) as (data, period):
        if kind not in targets_of(data.methodology):
            raise RefusedError("invalid_choice", _("Nothing of this kind can be imported."), "kind")
        alike = Import.objects.filter(kind=kind).defer(*Import.HEAVY)
        corrected = instead_of and alike.filter(pk=instead_of.pk, state=Import.State.OPEN).first()
        last = corrected or alike.exclude(state=Import.State.OPEN).first()
        name = safe_name(file.name or "")
        upload = Import(project=by.project, period=period, by=by.user, kind=kind, name=name)
        path = f"projects/{by.project_id}/uploads/{secrets.token_hex(16)}"
        upload.upload = default_storage.save(path, file)
        _read(by, upload, last.recipe.for_next_file(last.name) if last else Recipe())
        if corrected:
            discard(by=by, upload=corrected)
    return upload


def choose(*, by: Member, upload: Import, recipe: Recipe, seen: str | None = None) -> None:
    """Read the file again. `seen` is the digest of the recipe behind the user's page."""
    with write_access(by, Permission.ENTER_DATA):
        upload = _still_open(upload)
        require_fresh(seen, upload.choices_json, message=_(_CHANGED), may_retry=False)
        _read(by, upload, recipe)


def _read(by: Member, upload: Import, recipe: Recipe) -> None:
    upload.choices_json = msgspec.json.encode(recipe).decode()
    upload.outcome_json = ""
    upload.staged = upload.packed_grid = None
    is_small = upload.upload.size <= READ_AT_ONCE
    upload.job = enqueue(read_upload, by.project_id, by.user, at_once=is_small)
    upload.save()


def _still_open(upload: Import) -> Import:
    current = Import.objects.filter(pk=upload.pk, state=Import.State.OPEN).first()
    if current is None:
        raise RefusedError("finished", _("This import is finished already."))
    return current


def planned_change(upload: Import, draft: PeriodResult, mode: Mode | None) -> Change:
    if upload.staged is None:
        raise RefusedError("not_ready", _("The file still has problems or open questions."))
    try:
        return upload.target.change(unpack(upload.staged), draft, mode)
    except BadValueError as error:
        raise RefusedError("invalid", str(error)) from None


def result_after(change: Change, kind: str, draft: PeriodResult) -> PeriodResult:
    period = replace(draft.period, values=change.entries)
    period = period.with_records(kind, change.records)
    project = draft.project.with_period(draft.period, period)
    return calculate_period(project, draft.number, draft.context.brought_forward)


def behind_preview(upload: Import, data: ProjectData) -> tuple[str, str]:
    """Return what a preview's statements rest on: the recipe, and the records that are there."""
    records = data.records.get((upload.period_id, upload.kind))
    return upload.choices_json, records.summary.digest if records else ""


def commit(
    *, by: Member, upload: Import, mode: Mode | None = None, seen: str | None = None
) -> None:
    """Import all of the file or none. `seen` is the digest of `behind_preview`."""
    with editing(by, upload.period) as (data, period):
        upload = _still_open(upload)
        message = _("This file or the period's records have changed meanwhile. Look again.")
        require_fresh(seen, behind_preview(upload, data), message=message, may_retry=False)
        change = planned_change(upload, ProjectResults(data).result(period), mode)
        owner = Owner(period_id=period.pk)
        touched = {*change.writes, *(at for at in change.stored if at.whole_row in change.orphans)}
        before, adds = _states(period, touched), change.tally.kept > 0
        store(by, data, owner, change.writes)
        superseded = _superseded(upload, period) if change.records and not adds else []
        superseded += [c for c in Citation.of(period) if c.address.whole_row in change.orphans]
        uncited = [(citation.evidence_id, str(citation.address)) for citation in superseded]
        log.delete(by.user, *dict.fromkeys(superseded))
        for row in change.orphans:
            remove_row(by, data, owner, row)
        if change.records:
            sets = RecordSet.objects.filter(period=period, kind=upload.kind)
            upload.records_before = sets.values_list("packed", flat=True).first()
            what = (ADDED if adds else IMPORTED) + upload.name
            store_records(by, period, upload.kind, change.records, what)
        with upload.upload.open() as file:
            upload.evidence = keep_file(by=by, file=File(file, name=upload.name))
        cited = cite(by, data, period, upload.evidence, change.supports)
        after = {at: _digest(state) for at, state in _states(period, touched).items()}
        records_after = change.records.summary.digest if change.records else ""
        undo = Undo(before, after, records_after, [str(new.address) for new in cited], uncited)
        upload.undo_json, upload.state = msgspec.json.encode(undo).decode(), Import.State.COMMITTED
        _release(upload)
        upload.save()


def _superseded(upload: Import, period: MonitoringPeriod) -> list[Citation]:
    """The files behind records that are replaced no longer support anything."""
    earlier = Import.objects.filter(period=period, kind=upload.kind, state=Import.State.COMMITTED)
    return [cited for done in earlier.defer(*Import.HEAVY) for cited in _citations_of(done)]


def _citations_of(upload: Import) -> list[Citation]:
    cited = msgspec.json.decode(upload.undo_json, type=Undo).cited
    citations = Citation.objects.filter(period=upload.period_id, evidence=upload.evidence_id)
    return [citation for citation in citations if str(citation.address) in cited]


def _states(period: MonitoringPeriod, addresses: set[Address]) -> dict[str, State | None]:
    stored = {value.address: value.state() for value in Value.objects.filter(period=period)}
    return {str(address): stored.get(address) for address in addresses}


def _entry_in(state: State | None) -> Entry:
    return Value.from_state(state or {}).entry


def _release(upload: Import) -> None:
    name = str(upload.upload.name)
    upload.upload, upload.staged = "", None
    transaction.on_commit(lambda: default_storage.delete(name))


def discard(*, by: Member, upload: Import) -> None:
    with write_access(by, Permission.ENTER_DATA):
        upload = _still_open(upload)
        _release(upload)
        upload.delete()


def undo(*, by: Member, upload: Import) -> None:
    """Undo an import, but only while all that it wrote stands, so that no later work is lost."""
    with editing(by, upload.period) as (data, period):
        upload = Import.objects.get(pk=upload.pk)
        if upload.state != Import.State.COMMITTED:
            raise RefusedError("not_in_effect", _("This import is not in effect."))
        done = msgspec.json.decode(upload.undo_json, type=Undo)
        _require_unchanged(data, period, upload, done)
        stored = data.entries[owner := Owner(period_id=period.pk)]
        before = {Address.parse(at): state for at, state in done.before.items()}
        store(by, data, owner, {at: _entry_in(s) for at, s in before.items()})
        log.delete(by.user, *_citations_of(upload))
        for row in {at.whole_row for at in before if at.row}:
            if all(entry == BLANK for at, entry in stored.items() if at.whole_row == row):
                remove_row(by, data, owner, row)
        if done.records_after:
            kind = data.methodology.record_kinds[upload.kind]
            old = kind.records(unpack(upload.records_before)) if upload.records_before else None
            store_records(by, period, upload.kind, old, UNDID + upload.name)
        for evidence_id, address in done.uncited:
            for evidence in Evidence.objects.filter(pk=evidence_id):
                cite(by, data, period, evidence, [Address.parse(address)])
        upload.state, upload.records_before = Import.State.UNDONE, None
        upload.save()


def _digest(state: State | None) -> str:
    return digest(_entry_in(state))


def _require_unchanged(
    data: ProjectData, period: MonitoringPeriod, upload: Import, done: Undo
) -> None:
    now = _states(period, set(map(Address.parse, done.after)))
    context = ProjectResults(data).result(period).context
    changed = [
        data.methodology.name_of(Address.parse(at), context) if state else _("a removed row")
        for at, state in now.items()
        if _digest(state) != done.after[at]
    ]
    records = data.records.get((period.pk, upload.kind))
    if done.records_after and (records is None or records.summary.digest != done.records_after):
        changed.append(_(upload.target.title))
    if changed:
        message = _("It cannot be undone, since these have changed after it: %s.")
        raise RefusedError("stale", message % ", ".join(dict.fromkeys(changed)))
