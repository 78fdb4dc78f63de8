from apps.jobs.running import enqueue, retry
from apps.monitoring.book import Book
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import Version

from .making import current_report, replace_report
from .models import Kind, Report
from .tasks import make_report


def request_report(
    *, by: Member, number: int, kind: Kind = Kind.MONITORING, version: Version | None = None
) -> Report:
    """Of `version`, or else of the period as it stands. Asking twice makes one report."""
    with acting(by, Permission.READ):
        period = Book(by.project).period(number)
        version = version or (period.snapshot.version if period.snapshot else None)
        if report := current_report(period, version, kind):
            if not report.file:
                retry(report.job, requested_by=by.user)
            return report
        job = enqueue(make_report, project_id=by.project_id, requested_by=by.user)
        return replace_report(period, version, kind, job)
