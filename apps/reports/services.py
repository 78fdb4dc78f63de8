from django.db import transaction

from apps.calculation.statement import encode
from apps.jobs.running import enqueue, retry
from apps.monitoring.book import Book
from apps.monitoring.freezing import record_statement
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import Version

from .models import Report
from .tasks import render_report


def request_report(*, by: Member, number: int, version: Version | None = None) -> Report:
    """Of `version`, or else of the period as it stands. Asking twice makes one report."""
    with acting(by, Permission.READ):
        period = Book(by.project).period(number)
        version = version or (period.snapshot.version if period.snapshot else None)
        draft = "" if version else encode(record_statement(number))
        report = Report.objects.filter(period=period, version=version).first()
        if report and report.draft_json == draft:
            retry(report.job, requested_by=by.user)
            return report
        if report:
            _discard(report)
        return Report.objects.create(
            project=by.project,
            period=period,
            version=version,
            draft_json=draft,
            job=enqueue(render_report, project_id=by.project_id, requested_by=by.user),
        )


def _discard(draft: Report) -> None:
    draft.job.delete()
    transaction.on_commit(lambda: draft.file.delete(save=False))
