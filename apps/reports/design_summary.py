"""The project design summary, in the order of a design document's sections A to G."""

from django.template.loader import render_to_string

from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.schema import Statement
from apps.common.methodology_context import methodology_context
from apps.common.report_style import report_style
from apps.design.contents import chapters, estimate_table, other_values
from apps.verification.models import DesignVersion

from .imprint import Imprint
from .pdf import Progress, render_pdf


def design_summary(
    statement: Statement, version: DesignVersion | None, progress: Progress
) -> bytes:
    with report_style():
        context = {
            "stated": statement,
            "project": statement.project,
            **methodology_context(METHODOLOGIES[statement.project.methodology]),
            "imprint": Imprint.of(version),
            "is_draft": version is None,
            "decision": getattr(version, "decision", None),
            "chapters": chapters(statement),
            "estimate": estimate_table(statement),
            "derivations": [step for key, step in statement.steps.items() if "." in key],
            "fixed": [
                parameter for parameter in other_values(statement) if parameter.tier != "period"
            ],
            "expected": [
                parameter for parameter in other_values(statement) if parameter.tier == "period"
            ],
        }
        return render_pdf(render_to_string("reports/pdf/design.html", context), progress, {})
