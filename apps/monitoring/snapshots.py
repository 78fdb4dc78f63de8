import gzip
from contextlib import suppress
from dataclasses import replace

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from msgspec import structs

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.engine.inputs import ProjectInputs
from apps.calculation.language.memo import Memo
from apps.calculation.project_file import write_project
from apps.calculation.project_file.recomputation import NotRecomputableError, differences, inputs_of
from apps.calculation.statement.schema import StatedChange, Statement, encode
from apps.common.report_style import report_style
from apps.projects.models import Project

from .book import Book
from .changes import list_changes
from .models import MonitoringPeriod, Snapshot, SnapshotFile
from .models.periods import fingerprint_of

_UNRECORDED = Memo[tuple[StatedChange, ...] | None](200)


def statement_for_submission(number: int) -> Statement:
    """Of a period of the project in scope, as it would go on record now."""
    with report_style():
        book = Book(Project.objects.get())
        period = book.period(number)
        statement = book.explained_statement(period)
        if period.is_frozen:
            return statement
        return structs.replace(
            statement, changes=list_changes(book, period, statement, book.inputs)
        )


def changes_in(
    book: Book, period: MonitoringPeriod, snapshot: Snapshot
) -> tuple[StatedChange, ...] | None:
    """Return a version's list of changes, from the log if it was frozen without one."""
    statement = snapshot.statement
    if statement.changes is not None:
        return statement.changes

    def work_out() -> tuple[StatedChange, ...] | None:
        with report_style(), suppress(NotRecomputableError):
            inputs = inputs_of(statement, snapshot.project_file)
            return list_changes(book, period, statement, inputs, until=snapshot)
        return None

    return _UNRECORDED.get((snapshot.pk, snapshot.fingerprint), work_out)


def freeze(number: int, *, by: User) -> Snapshot:
    """The caller holds the project's lock."""
    book = Book(Project.objects.get())
    return _keep(book, statement_for_submission(number), book.inputs_until(book.period(number)), by)


def design_for_submission(number: int) -> Statement:
    with report_style():
        book = Book(Project.objects.get())
        return book.design_statement(book.crediting_period(number))


def freeze_design(number: int, *, by: User) -> Snapshot:
    """The caller holds the project's lock."""
    book = Book(Project.objects.get())
    designs = tuple(replace(each, periods=()) for each in book.inputs.crediting_periods[:number])
    inputs = replace(book.inputs, crediting_periods=designs, instruments=())
    return _keep(book, design_for_submission(number), inputs, by)


def _keep(book: Book, statement: Statement, inputs: ProjectInputs, by: User) -> Snapshot:
    statement_json, project_file = encode(statement), write_project(inputs)
    snapshot = Snapshot(
        project=book.project,
        statement_json=statement_json,
        figures_json=msgspec.json.encode(statement.figures).decode(),
        project_file_gzip=gzip.compress(project_file, 3),
        fingerprint=fingerprint_of(statement_json.encode(), project_file),
    )
    # From the bytes that are kept, as everyone who checks it later will.
    for difference in differences(snapshot.statement, snapshot.project_file):
        message = _("Nothing was submitted, because the frozen copy could not be checked: %s.")
        raise ValidationError(message % difference.removesuffix("."))
    log.save(by, snapshot)
    cited = (
        SnapshotFile(project=book.project, snapshot=snapshot, evidence_id=file.id)
        for file in statement.evidence
    )
    log.save_all(by, [(each, "") for each in cited])
    return snapshot
