"""The project design summary, in the order of a design document's sections A to G."""

from django.template.loader import render_to_string

from apps.calculation.statement.schema import Statement
from apps.common.report_style import report_style
from apps.design.contents import chapters, estimate_table, other_values
from apps.verification.models import DesignVersion

from .imprint import Imprint, report_context
from .pdf import Progress, render_pdf


def design_summary(
    statement: Statement, version: DesignVersion | None, progress: Progress
) -> bytes:
    others = other_values(statement)
    with report_style():
        context = report_context(statement, Imprint.of(version)) | {
            "decision": getattr(version, "decision", None),
            "chapters": chapters(statement),
            "estimate": estimate_table(statement),
            "fixed": [parameter for parameter in others if parameter.tier != "period"],
            "expected": [parameter for parameter in others if parameter.tier == "period"],
        }
        return render_pdf(render_to_string("reports/pdf/design.html", context), progress, {})
