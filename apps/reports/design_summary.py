"""The project design summary, in the order of a design document's sections A to G."""

from io import BytesIO

from django.core.files.storage import default_storage
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.calculation.statement.schema import Statement, encode
from apps.common.digests import digest
from apps.common.report_style import report_style
from apps.design.contents import chapters, estimate_table, other_values
from apps.jobs.queue import JobError
from apps.monitoring.snapshots import design_for_submission
from apps.projects.models import CreditingPeriod
from apps.verification.models import DesignVersion

from .imprint import Imprint
from .models import DesignSummary
from .pdf import Progress, render_pdf
from .storage import store_document


def summary_basis(crediting: CreditingPeriod, version: DesignVersion | None) -> str:
    if version:
        return f"version {version.number}, {hasattr(version, 'decision')}"
    return digest(encode(design_for_submission(crediting.number)))


def design_summary(
    statement: Statement, version: DesignVersion | None, progress: Progress
) -> bytes:
    with report_style():
        context = {
            "stated": statement,
            "project": statement.project,
            "edition": Imprint.of(version) if version else Imprint(timezone.localdate()),
            "is_draft": version is None,
            "decision": getattr(version, "decision", None),
            "chapters": chapters(statement),
            "estimate": estimate_table(statement),
            "derivations": [step for key, step in statement.steps.items() if "." in key],
            "fixed": [each for each in other_values(statement) if each.tier != "period"],
            "expected": [each for each in other_values(statement) if each.tier == "period"],
        }
        return render_pdf(render_to_string("reports/pdf/design.html", context), progress, {})


def make_summary(summary: DesignSummary, progress: Progress) -> None:
    crediting, version = summary.crediting_period, summary.version
    statement = version.snapshot.statement if version else design_for_submission(crediting.number)
    if summary.basis != summary_basis(crediting, version):
        raise JobError(_("What the document shows has changed meanwhile. Ask for it again."))
    content = BytesIO(design_summary(statement, version, progress))
    name, sha256 = store_document(summary.project_id, content)
    # Another attempt may have finished first.
    if not DesignSummary.objects.filter(pk=summary.pk, file="").update(file=name, sha256=sha256):
        default_storage.delete(name)
