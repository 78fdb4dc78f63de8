from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.monitoring.book import Book
from apps.monitoring.freezing import take_snapshot
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import section_progress
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission

from .models import Version, versions_of


class Obstacle(NamedTuple):
    text: str
    url: str = ""


def obstacles_to_submitting(book: Book, period: MonitoringPeriod) -> list[Obstacle]:
    if period.is_frozen:
        return [Obstacle(_("This period has been submitted already."), period.url("review"))]
    statement = book.statement(period)
    obstacles = [
        Obstacle(f"{check.name}: {check.message}", section.url)
        for section in section_progress(book, period, statement)
        for check in section.open_items
    ]
    obstacles += [
        Obstacle(_("Period %d has to be submitted first.") % each.number, each.get_absolute_url())
        for each in book.periods[: period.number - 1]
        if not each.is_frozen
    ]
    if statement.figures.exceeds_estimate and not period.excess_explanation:
        message = _("The reductions exceed the ex-ante estimate. Say why in the report's notes.")
        obstacles.append(Obstacle(message, period.url("notes")))
    return obstacles


def submit(*, by: Member, number: int, seen: str | None = None) -> Version:
    """`seen` is the digest of the draft that the submitter was shown."""
    with acting(by, Permission.ENTER_DATA):
        book = Book(by.project)
        period = book.period(number)
        if obstacles := obstacles_to_submitting(book, period):
            raise ValidationError([each.text for each in obstacles])
        snapshot = take_snapshot(number)
        if seen is not None and seen != snapshot.fingerprint:
            raise ValidationError(_("The period changed while you were looking. Check it again."))
        snapshot.save()
        period.snapshot, period.status = snapshot, MonitoringPeriod.Status.SUBMITTED
        period.save(update_fields=["snapshot", "status"])
        return Version.objects.create(
            project=by.project,
            period=period,
            number=versions_of(period).count() + 1,
            snapshot=snapshot,
            submitted_by=by.user,
        )
