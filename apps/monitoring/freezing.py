from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
from django.utils import translation

from apps.calculation.numbers import NumberFormat, using_format
from apps.calculation.project_file import write_project
from apps.calculation.statement import encode
from apps.projects.models import Project

from .book import Book
from .models import Snapshot


@contextmanager
def report_style() -> Iterator[None]:
    """English and 1,234.5, whoever is signed in: the record must read the same for everyone."""
    with translation.override("en"), using_format(NumberFormat.POINT):
        yield


def take_snapshot(number: int) -> Snapshot:
    """Of a draft period of the project in scope. The caller holds the lock, and saves it."""
    with report_style():
        book = Book(Project.objects.get())
        period = book.period(number)
        statement = book.statement(period)
    return Snapshot(
        project=book.project,
        statement_json=encode(statement),
        figures_json=msgspec.json.encode(statement.figures).decode(),
        project_file=write_project(book.inputs_until(period)).decode(),
    )
