"""What a document was made from, and so whether the stored one is still current."""

from django.db import transaction

from apps.audit.models import LogEntry
from apps.calculation.statement.schema import encode
from apps.common.digests import digest
from apps.jobs.models import Job
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.snapshots import statement_for_submission
from apps.verification.models import Decision, Version

from .models import DocumentKind, Report, Seal

FINAL = "final"


def basis_of(period: MonitoringPeriod, version: Version | None, kind: DocumentKind) -> str:
    if version is None:
        return digest(encode(statement_for_submission(period.number)))
    if (
        kind in (DocumentKind.MONITORING, DocumentKind.WORKBOOK)
        or Decision.objects.filter(version=version).exists()
    ):
        return FINAL
    changes = LogEntry.objects.filter(period_id=period.pk).exclude(
        subject__startswith=Seal._meta.label_lower
    )
    return str(changes.count())


def current_report(
    period: MonitoringPeriod, version: Version | None, kind: DocumentKind
) -> Report | None:
    report = (
        Report.objects.filter(period=period, version=version, kind=kind)
        .select_related("job")
        .first()
    )
    return report if report and report.basis in (FINAL, basis_of(period, version, kind)) else None


def replace_report(
    period: MonitoringPeriod, version: Version | None, kind: DocumentKind, job: Job
) -> Report:
    """The caller holds the project's lock."""
    which = {"period": period, "version": version, "kind": kind}
    for outdated in Report.objects.filter(**which):
        outdated.delete()
        transaction.on_commit(lambda file=outdated.file: file.delete(save=False))  # type: ignore[misc]
    basis = basis_of(period, version, kind)
    return Report.objects.create(project_id=period.project_id, **which, basis=basis, job=job)
