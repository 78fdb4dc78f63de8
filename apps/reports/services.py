from functools import partial

from django.db import transaction

from apps.jobs.queue import enqueue, retry
from apps.monitoring.book import Book
from apps.projects.access import write_access
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Permission
from apps.verification.models import DesignVersion, Version

from .basis import current_report, replace_report
from .design_summary import summary_basis
from .models import DesignSummary, DocumentKind, Report
from .tasks import make_report


def request_report(
    *,
    by: Member,
    number: int,
    kind: DocumentKind = DocumentKind.MONITORING,
    version: Version | None = None,
) -> Report:
    """Of `version`, or else of the period as it stands. Asking twice makes one report."""
    with write_access(by, Permission.READ):
        period = Book(by.project).period(number)
        version = version or (period.snapshot.version if period.snapshot else None)
        if report := current_report(period, version, kind):
            if not report.file:
                retry(report.job, requested_by=by.user)
            return report
        job = enqueue(make_report, project_id=by.project_id, requested_by=by.user)
        return replace_report(period, version, kind, job)


def current_summary(
    crediting: CreditingPeriod, version: DesignVersion | None
) -> DesignSummary | None:
    summaries = DesignSummary.objects.filter(crediting_period=crediting).select_related("job")
    return summaries.filter(basis=summary_basis(crediting, version)).first()


def request_summary(
    *, by: Member, crediting: CreditingPeriod, version: DesignVersion | None
) -> DesignSummary:
    with write_access(by, Permission.READ):
        if summary := current_summary(crediting, version):
            if not summary.file:
                retry(summary.job, requested_by=by.user)
            return summary
        which = {"crediting_period": crediting, "version": version}
        for outdated in DesignSummary.objects.filter(**which):
            outdated.delete()
            transaction.on_commit(partial(outdated.file.delete, save=False))
        job = enqueue(make_report, project_id=by.project_id, requested_by=by.user)
        basis = summary_basis(crediting, version)
        return DesignSummary.objects.create(project=by.project, **which, basis=basis, job=job)
