"""Makes the content of each kind of document."""

from functools import partial
from io import BytesIO
from tempfile import TemporaryFile

from django.db import transaction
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
from apps.monitoring.data import ProjectData
from apps.monitoring.models import Evidence
from apps.monitoring.results import ProjectResults
from apps.monitoring.snapshots import changes_in, statement_for_submission
from apps.projects.access import lock_project
from apps.verification.models import AnyVersion, Version

from .basis import current_document, kinds_of, replace_document
from .design_summary import design_summary
from .imprint import Imprint
from .models import AnyDocument, DesignSummary, DocumentKind, Report
from .monitoring_report import monitoring_report
from .pack import write_pack
from .pdf import Progress
from .storage import keep_document, seal
from .verification_report import verification_report
from .workbook import write_workbook


def generate(document: AnyDocument, job: Job) -> AnyDocument:
    version, progress = document.version, partial(report_progress, job)
    if document.kind == DocumentKind.PACK and version:
        return _pack(document, version, job)
    if document.kind == DocumentKind.VERIFICATION and isinstance(version, Version):
        return keep_document(document, job, BytesIO(verification_report(version, progress)))
    submittable = document.submittable
    statement = version.snapshot.statement if version else statement_for_submission(submittable)
    if version is None:
        document.basis = digest(encode(statement))
    if isinstance(document, DesignSummary):
        content = design_summary(statement, document.version, progress)
    elif document.kind == DocumentKind.MONITORING:
        content = _monitoring_report(document, statement, progress)
    else:
        progress(20, _("Writing the formulas"))
        with report_style():
            result = _calculated(document)
            content = write_workbook(result, build_statement(result), Imprint.of(version))
    return keep_document(document, job, BytesIO(content))


def _monitoring_report(report: Report, statement: Statement, progress: Progress) -> bytes:
    if report.version and statement.changes is None:
        changes = changes_in(ProjectResults(ProjectData()), report.period, report.version.snapshot)
        statement = structs.replace(statement, changes=changes)
    diagram = None
    for file in statement.evidence_for(LINE_DIAGRAM):
        with Evidence.objects.get(pk=file.id).file.open() as stream:
            diagram = bytes(stream.read())
    return monitoring_report(statement, Imprint.of(report.version), progress, diagram)


def _calculated(report: Report) -> PeriodResult:
    if report.version:
        statement = report.version.snapshot.statement
        project_file = report.version.snapshot.project_file
        for difference in differences(statement, project_file):
            raise JobError(_("This version does not recompute: %s.") % difference)
        return recompute(statement, project_file)
    result = ProjectResults(ProjectData()).result(report.period)
    if not result.is_complete:
        raise JobError(_("The period cannot be calculated yet."))
    return result


def _pack(pack: AnyDocument, version: AnyVersion, job: Job) -> AnyDocument:
    files = {}
    for kind in kinds_of(pack.submittable, version)[:-1]:
        which = (pack.submittable, version, kind)
        with transaction.atomic():
            lock_project()
            part = current_document(*which) or replace_document(*which, job)
            if part.file:
                seal(part, job)  # an earlier release left a design's summary out of the log
        files[kind.value] = (part if part.file else generate(part, job)).file
    report_progress(job, 90, _("Packing the files"))
    with TemporaryFile() as out:
        write_pack(out, version, files)
        return keep_document(pack, job, out)
