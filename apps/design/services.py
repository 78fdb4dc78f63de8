from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.language.dates import DAY
from apps.calculation.language.entries import Address, Entry
from apps.calculation.schemes.credits.ledger import expected_annual_reductions
from apps.monitoring.book import Book
from apps.monitoring.models import Citation, Evidence, Owner
from apps.monitoring.models.values import DESIGN, ESTIMATE
from apps.monitoring.services.evidence import cite, keep_file, uncite
from apps.monitoring.services.periods import add_crediting_period
from apps.monitoring.services.values import store
from apps.projects.access import write_access
from apps.projects.locks import require_open
from apps.projects.models import CreditingPeriod, Member, Project
from apps.projects.roles import Permission


@contextmanager
def designing(by: Member, number: int) -> Iterator[tuple[Book, CreditingPeriod]]:
    """`write_access`, on a design that is still open once the lock is held."""
    with write_access(by, Permission.MANAGE):
        book = Book(Project.objects.get())
        crediting = book.crediting_period(number)
        require_open(crediting)
        yield book, crediting


def attach(
    *,
    by: Member,
    number: int,
    address: Address,
    uploads: Iterable["File[Any]"] = (),
    existing: Evidence | None = None,
) -> None:
    with designing(by, number) as (book, crediting):
        for file in filter(None, (*(keep_file(by=by, file=each) for each in uploads), existing)):
            cite(by=by, book=book, period=crediting, evidence=file, addresses=[address])


def detach(*, by: Member, number: int, evidence_id: int, address: Address) -> None:
    with designing(by, number) as (book, crediting):
        citations = Citation.of(crediting).filter(evidence=evidence_id, **address._asdict())
        uncite(by=by, book=book, citations=citations)


def adopt_estimate(*, by: Member, number: int) -> None:
    """Makes its yearly average the figure that monitoring periods are compared with."""
    with designing(by, number) as (book, crediting):
        design = book.design_statement(crediting).design
        if design is None or design.yearly_average is None:
            raise ValidationError(_("The estimate cannot be calculated yet."))
        entry = expected_annual_reductions.entry(Decimal(design.yearly_average))
        entry = replace(entry, source=_("Yearly average of the design's estimate"))
        entries = {Address(expected_annual_reductions.key): entry}
        store(by=by, book=book, owner=Owner(crediting.pk), entries=entries)


def renew(*, by: Member, after: int, years: int, reviews: Mapping[str, str]) -> CreditingPeriod:
    """Starts from the last design. What the methodology wants reviewed awaits confirmation."""
    with write_access(by, Permission.MANAGE):
        last = Book(by.project).crediting_periods[-1]
        if last.number != after:
            raise ValidationError(_("The crediting period was renewed meanwhile."))
        renewal = add_crediting_period(
            by=by, kind=CreditingKind.RENEWABLE.value, start=last.end + DAY, years=years
        )
        book = Book(by.project)
        reviewed = {each.key for each in book.methodology.design.reviewed}
        for part in ("", DESIGN, ESTIMATE):
            entries = {
                at: replace(entry, unconfirmed=at.key in reviewed and entry.value is not None)
                for at, entry in book.entries[Owner(last.pk, part=part)].items()
            }
            if part == DESIGN:
                entries |= {Address(key): Entry(text) for key, text in reviews.items()}
            store(by=by, book=book, owner=Owner(renewal.pk, part=part), entries=entries)
        for cited in Citation.objects.filter(crediting_period=last).select_related("evidence"):
            cite(
                by=by, book=book, period=renewal, evidence=cited.evidence, addresses=[cited.address]
            )
        return renewal
