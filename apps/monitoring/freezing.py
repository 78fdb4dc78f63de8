import gzip
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
from django.utils import translation

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.numbers import NumberFormat, using_format
from apps.calculation.project_file import write_project
from apps.calculation.statement import Statement, encode
from apps.projects.models import Project

from .book import Book
from .models import Snapshot, SnapshotFile
from .models.periods import fingerprint_of


@contextmanager
def report_style() -> Iterator[None]:
    """English and 1,234.5, whoever is signed in: the record must read the same for everyone."""
    with translation.override("en"), using_format(NumberFormat.POINT):
        yield


def record_statement(number: int) -> Statement:
    """Of a period of the project in scope, as it would go on record now."""
    with report_style():
        book = Book(Project.objects.get())
        return book.explained_statement(book.period(number))


def freeze(number: int, *, by: User) -> Snapshot:
    """The caller holds the project's lock."""
    book, statement = Book(Project.objects.get()), record_statement(number)
    statement_json = encode(statement)
    project_file = write_project(book.inputs_until(book.period(number)))
    snapshot = Snapshot(
        project=book.project,
        statement_json=statement_json,
        figures_json=msgspec.json.encode(statement.figures).decode(),
        project_file_gzip=gzip.compress(project_file, 3),
        fingerprint=fingerprint_of(statement_json.encode(), project_file),
    )
    log.save(by, snapshot)
    cited = (
        SnapshotFile(project=book.project, snapshot=snapshot, evidence_id=file.id)
        for file in statement.evidence
    )
    log.save_all(by, [(each, "") for each in cited])
    return snapshot
