"""Makes and stores documents. A stored one is never made again while its basis stands."""

from io import BytesIO
from tempfile import TemporaryFile

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.project_file.recomputation import differences, recompute
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import LINE_DIAGRAM, Statement, encode
from apps.common.digests import digest
from apps.common.report_style import report_style
from apps.jobs.models import Job
from apps.jobs.queue import JobError, report_progress
from apps.monitoring.book import Book
from apps.monitoring.models import Evidence
from apps.monitoring.snapshots import changes_in, statement_for_submission
from apps.projects.access import lock_project
from apps.projects.models import Project
from apps.verification.models import Version

from .basis import current_report, replace_report
from .imprint import Imprint
from .models import DocumentKind, Report
from .monitoring_report import monitoring_report
from .pack import DOCUMENTS, write_pack
from .storage import keep_document
from .verification_report import verification_report
from .workbook import write_workbook


def make(report: Report, job: Job) -> Report:
    def progress(percent: int, message: str) -> None:
        report_progress(job, percent, message)

    version = report.version
    if report.kind == DocumentKind.PACK and version:
        return _make_pack(report, version, job)
    if report.kind == DocumentKind.VERIFICATION and version:
        return keep_document(report, job, BytesIO(verification_report(version, progress)))
    statement = (
        version.snapshot.statement if version else statement_for_submission(report.period.number)
    )
    imprint = Imprint.of(version) if version else Imprint(timezone.localdate())
    if version is None:
        report.basis = digest(encode(statement))
    if report.kind == DocumentKind.MONITORING:
        if version and statement.changes is None:
            changes = changes_in(Book(Project.objects.get()), report.period, version.snapshot)
            statement = structs.replace(statement, changes=changes)
        content = monitoring_report(statement, imprint, progress, _uploaded_diagram(statement))
    else:
        progress(20, _("Writing the formulas"))
        with report_style():
            result = _recalculated(version) if version else _draft(report.period.number)
            content = write_workbook(result, build_statement(result), imprint)
    return keep_document(report, job, BytesIO(content))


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
    for kind in map(DocumentKind, DOCUMENTS):
        with transaction.atomic():
            lock_project()
            part = current_report(report.period, version, kind) or replace_report(
                report.period, version, kind, job
            )
        documents[kind.value] = (part if part.file else make(part, job)).file
    report_progress(job, 90, _("Packing the files"))
    with TemporaryFile() as out:
        write_pack(out, version, documents)
        return keep_document(report, job, out)
