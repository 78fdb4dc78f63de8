import hashlib

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils.translation import gettext as _

from apps.calculation.statement import decode
from apps.jobs.models import Job
from apps.jobs.running import JobError, job_task, report_progress
from apps.projects.access import lock_project
from apps.projects.models import Member

from .models import Report
from .monitoring_report import Edition, monitoring_report
from .pdf import PdfUnavailableError


@job_task
def render_report(job: Job) -> None:
    if not Member.objects.filter(user=job.requested_by).exists():
        raise JobError(_("The person who asked for this report has left the project."))
    report = Report.objects.filter(job=job, file="").first()
    if report is None:
        return
    if version := report.version:
        statement = version.snapshot.statement
        edition = Edition(version.at.date(), version.number, version.snapshot.fingerprint)
    else:
        statement, edition = decode(report.draft_json), Edition(report.requested_at.date())
    try:
        content = monitoring_report(statement, edition, lambda *step: report_progress(job, *step))
    except PdfUnavailableError as error:
        raise JobError(str(error)) from error
    _store(job, content)


@transaction.atomic
def _store(job: Job, content: bytes) -> None:
    lock_project()
    # Meanwhile a retry may have finished first, or a newer draft may have replaced this one.
    if report := Report.objects.filter(job=job, file="").first():
        report.sha256 = hashlib.sha256(content).hexdigest()
        report.file.save(f"{report.pk}.pdf", ContentFile(content))
