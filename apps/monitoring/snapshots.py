import gzip
from contextlib import suppress

from django.utils.translation import gettext as _
from msgspec import structs

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.language.memo import Memo
from apps.calculation.project_file import write_project
from apps.calculation.project_file.recomputation import NotRecomputableError, differences, inputs_of
from apps.calculation.statement.schema import StatedChange, Statement, encode
from apps.common.errors import RefusedError
from apps.common.report_style import report_style
from apps.projects.models import CreditingPeriod

from .changes import list_changes
from .data import ProjectData
from .models import MonitoringPeriod, Snapshot, SnapshotFile, Submittable
from .models.periods import fingerprint_of
from .results import ProjectResults

_UNRECORDED = Memo[tuple[StatedChange, ...] | None](200)


def statement_for_submission(submittable: Submittable) -> Statement:
    """Return the statement that submitting would freeze now. Stores nothing."""
    with report_style():
        results = ProjectResults(ProjectData())
        if isinstance(current := results.data.current(submittable), CreditingPeriod):
            return results.design_statement(current)
        statement = results.explained_statement(current)
        if current.is_frozen:
            return statement
        changes = list_changes(results, current, statement, results.data.inputs)
        return structs.replace(statement, changes=changes)


def changes_in(
    results: ProjectResults, period: MonitoringPeriod, snapshot: Snapshot
) -> tuple[StatedChange, ...] | None:
    """Return a version's list of changes, from the log if it was frozen without one."""
    statement = snapshot.statement
    if statement.changes is not None:
        return statement.changes

    def work_out() -> tuple[StatedChange, ...] | None:
        with report_style(), suppress(NotRecomputableError):
            inputs = inputs_of(statement, snapshot.project_file)
            return list_changes(results, period, statement, inputs, until=snapshot)
        return None

    return _UNRECORDED.get((snapshot.pk, snapshot.fingerprint), work_out)


def freeze(submittable: Submittable, *, by: User) -> Snapshot:
    """Store the statement and the inputs behind it. The caller holds the project's lock."""
    data, statement = ProjectData(), statement_for_submission(submittable)
    inputs = data.inputs_until(submittable)
    statement_json, project_file = encode(statement), write_project(inputs)
    snapshot = Snapshot(
        project=data.project,
        statement_json=statement_json,
        figures_json=encode(statement.figures),
        project_file_gzip=gzip.compress(project_file, 3),
        fingerprint=fingerprint_of(statement_json.encode(), project_file),
    )
    # From the bytes that are kept, as everyone who checks it later will.
    for difference in differences(snapshot.statement, snapshot.project_file):
        message = _("Nothing was submitted, because the frozen copy could not be checked: %s.")
        raise RefusedError("not_reproducible", message % difference.removesuffix("."))
    log.save(by, snapshot)
    held = {"project": data.project, "snapshot": snapshot}
    cited = (SnapshotFile(**held, evidence_id=file.id) for file in statement.evidence)
    log.save_all(by, [(file, "") for file in cited])
    return snapshot
