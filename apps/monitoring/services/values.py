from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.audit import log
from apps.calculation.language.entries import BLANK, Address, Entry, Month
from apps.common.digests import digest
from apps.common.report_style import report_style
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import Member, Project
from apps.projects.roles import Permission

from ..book import Book
from ..entry.merge import Merge, merge
from ..entry.pages import EntryPage
from ..models import Citation, MonitoringPeriod, Owner, Value


@contextmanager
def editing(by: Member, number: int) -> Iterator[tuple[Book, MonitoringPeriod]]:
    """`write_access`, on a period that is still a draft once the lock is held."""
    with write_access(by, Permission.ENTER_DATA):
        book = Book(Project.objects.get())
        period = book.period(number)
        require_open(period)
        yield book, period


def save_page(*, by: Member, page: EntryPage, data: QueryDict) -> Merge:
    """Stores each field that is good and not in conflict. The result names the others."""
    with write_access(by, page.permission):
        page = page.reopened()
        require_open(page.holder)
        merged = merge(data, page.parameters, page.stored)
        for owner in dict.fromkeys(page.owner(address.key) for address in merged.writes):
            writes = {at: e for at, e in merged.writes.items() if page.owner(at.key) == owner}
            store(by=by, book=page.book, owner=owner, entries=writes)
        for row in merged.removed:
            remove_row(by=by, owner=page.owner(row.key), row=row)
        return merged


def save_months(
    *, by: Member, number: int, address: Address, months: tuple[Month, ...], seen: str
) -> None:
    with editing(by, number) as (book, period):
        owner = Owner(period_id=period.pk)
        stored = book.entries[owner]
        if address.row and not any(at[:2] == address[:2] for at in stored):
            raise ValidationError(_("Someone removed this row meanwhile."))
        entry = stored.get(address, BLANK)
        if digest(entry.months) not in (seen, digest(months)):
            raise ValidationError(
                _("Someone else changed these readings meanwhile. Save again to replace theirs."),
                code="conflict",
            )
        store(by=by, book=book, owner=owner, entries={address: replace(entry, months=months)})


def store(*, by: Member, book: Book, owner: Owner, entries: Mapping[Address, Entry]) -> None:
    """Call inside `write_access`."""
    if entries:
        require_open(book.holder_of(owner))
    existing = {value.address: value for value in Value.objects.filter(**owner._asdict())}
    book.entries[owner].update(entries)
    rows = []
    for address, entry in entries.items():
        value = existing.get(address) or Value(
            project_id=by.project_id, **owner._asdict(), **address._asdict()
        )
        value.entry = entry
        with report_style():
            rows.append((value, book.label(owner, address)))
    log.save_all(by.user, rows)


def remove_row(*, by: Member, owner: Owner, row: Address) -> None:
    """Call inside `write_access`."""
    place = {**owner._asdict(), "key": row.key, "row": row.row}
    log.delete(by.user, *Value.objects.filter(**place), *Citation.objects.filter(**place))
