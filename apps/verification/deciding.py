from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.monitoring.book import Book
from apps.monitoring.models import MonitoringPeriod
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission

from .models import Decision, Version


def obstacles_to_accepting(book: Book, version: Version) -> list[str]:
    period = book.period(version.period.number)
    obstacles = [
        _("Period %d has to be verified first.") % earlier.number
        for earlier in book.periods[: period.number - 1]
        if earlier.status != MonitoringPeriod.Status.VERIFIED
    ]
    if not obstacles and version.snapshot.figures.brought_forward != book.brought_forward(period):
        obstacles.append(
            _("What earlier periods bring forward has changed since this version. Return it.")
        )
    return obstacles


def decide(*, by: Member, version: Version, outcome: str, comment: str) -> Decision:
    with acting(by, Permission.VERIFY):
        book = Book(by.project)
        period = book.period(version.period.number)
        if Decision.objects.filter(version=version).exists():
            raise ValidationError(_("This version has been decided already."))
        if outcome == Decision.Outcome.POSITIVE:
            if obstacles := obstacles_to_accepting(book, version):
                raise ValidationError(obstacles)
            period.status = MonitoringPeriod.Status.VERIFIED
        elif not comment:
            raise ValidationError({"comment": _("Say what has to be corrected.")})
        else:
            period.status, period.snapshot = MonitoringPeriod.Status.RETURNED, None
        period.save(update_fields=["snapshot", "status"])
        return Decision.objects.create(
            project=by.project,
            version=version,
            outcome=outcome,
            comment=comment,
            decided_by=by.user,
        )
