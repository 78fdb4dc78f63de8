"""Makes and stores documents. A stored one is never made again while its basis stands."""

from io import BytesIO
from tempfile import TemporaryFile
from typing import IO

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec import structs

from apps.audit import log
from apps.audit.models import LogEntry
from apps.calculation.engine import PeriodResult
from apps.calculation.recomputing import differences, recompute
from apps.calculation.statement import LINE_DIAGRAM, Statement, encode
from apps.calculation.stating import state
from apps.jobs.models import Job
from apps.jobs.running import JobError, report_progress
from apps.monitoring.book import Book
from apps.monitoring.freezing import changes_in, record_statement, report_style
from apps.monitoring.models import Evidence, MonitoringPeriod
from apps.projects.access import lock_project
from apps.projects.edits import digest
from apps.projects.models import Project
from apps.verification.models import Decision, Version

from .editions import Edition
from .models import Kind, Report, Seal
from .monitoring_report import monitoring_report
from .pack import DOCUMENTS, write_pack
from .storing import store_document
from .verification_report import verification_report
from .workbook import write_workbook

FINAL = "final"


def basis_of(period: MonitoringPeriod, version: Version | None, kind: Kind) -> str:
    if version is None:
        return digest(encode(record_statement(period.number)))
    if (
        kind in (Kind.MONITORING, Kind.WORKBOOK)
        or Decision.objects.filter(version=version).exists()
    ):
        return FINAL
    changes = LogEntry.objects.filter(period_id=period.pk).exclude(
        subject__startswith=Seal._meta.label_lower
    )
    return str(changes.count())


def current_report(period: MonitoringPeriod, version: Version | None, kind: Kind) -> Report | None:
    report = (
        Report.objects.filter(period=period, version=version, kind=kind)
        .select_related("job")
        .first()
    )
    return report if report and report.basis in (FINAL, basis_of(period, version, kind)) else None


def replace_report(
    period: MonitoringPeriod, version: Version | None, kind: Kind, job: Job
) -> Report:
    """The caller holds the project's lock."""
    which = {"period": period, "version": version, "kind": kind}
    for outdated in Report.objects.filter(**which):
        outdated.delete()
        transaction.on_commit(lambda file=outdated.file: file.delete(save=False))  # type: ignore[misc]
    basis = basis_of(period, version, kind)
    return Report.objects.create(project_id=period.project_id, **which, basis=basis, job=job)


def make(report: Report, job: Job) -> Report:
    def progress(percent: int, message: str) -> None:
        report_progress(job, percent, message)

    version = report.version
    if report.kind == Kind.PACK and version:
        return _make_pack(report, version, job)
    if report.kind == Kind.VERIFICATION and version:
        return _store(report, job, BytesIO(verification_report(version, progress)))
    statement = version.snapshot.statement if version else record_statement(report.period.number)
    edition = Edition.of(version) if version else Edition(timezone.localdate())
    if version is None:
        report.basis = digest(encode(statement))
    if report.kind == Kind.MONITORING:
        if version and statement.changes is None:
            changes = changes_in(Book(Project.objects.get()), report.period, version.snapshot)
            statement = structs.replace(statement, changes=changes)
        content = monitoring_report(statement, edition, progress, _uploaded_diagram(statement))
    else:
        progress(20, _("Writing the formulas"))
        with report_style():
            result = _recalculated(version) if version else _draft(report.period.number)
            content = write_workbook(result, state(result), edition)
    return _store(report, job, BytesIO(content))


def _uploaded_diagram(statement: Statement) -> bytes | None:
    for file in statement.evidence_for(LINE_DIAGRAM):
        with Evidence.objects.get(pk=file.id).file.open() as stream:
            return bytes(stream.read())
    return None


def _recalculated(version: Version) -> PeriodResult:
    statement, project_file = version.snapshot.statement, version.snapshot.project_file
    for difference in differences(statement, project_file):
        raise JobError(_("This version does not recompute: %s.") % difference)
    return recompute(statement, project_file)


def _draft(number: int) -> PeriodResult:
    book = Book(Project.objects.get())
    result = book.result(book.period(number))
    if result.figures.creditable is None:
        raise JobError(_("The period cannot be calculated yet."))
    return result


def _make_pack(report: Report, version: Version, job: Job) -> Report:
    documents = {}
    for kind in map(Kind, DOCUMENTS):
        with transaction.atomic():
            lock_project()
            part = current_report(report.period, version, kind) or replace_report(
                report.period, version, kind, job
            )
        documents[kind.value] = (part if part.file else make(part, job)).file
    report_progress(job, 90, _("Packing the files"))
    with TemporaryFile() as out:
        write_pack(out, version, documents)
        return _store(report, job, out)


def _store(report: Report, job: Job, content: IO[bytes]) -> Report:
    name, sha256 = store_document(report.project_id, content)
    with transaction.atomic():
        lock_project()
        # Meanwhile another attempt may have finished first, or the basis may have moved on.
        stored = Report.objects.filter(pk=report.pk).first()
        if stored and not stored.file:
            stored.file, stored.sha256, stored.basis = name, sha256, report.basis
            stored.save()
            if stored.version and stored.kind != Kind.PACK:
                seal = Seal(
                    project=stored.project, period=stored.period, name=str(stored), sha256=sha256
                )
                log.save(job.requested_by, seal)
            return stored
    default_storage.delete(name)
    if stored is None:
        raise JobError(_("What the document shows has changed meanwhile. Ask for it again."))
    return stored
