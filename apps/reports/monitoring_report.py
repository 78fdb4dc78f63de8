from io import BytesIO

from django.template.loader import render_to_string
from PIL import Image, ImageOps

from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.schemes.credits.calendar import split_by_year
from apps.calculation.statement.schema import Statement
from apps.common.methodology_context import methodology_context
from apps.common.report_style import report_style

from .diagram import line_diagram
from .imprint import Imprint
from .pdf import Progress, render_pdf

DIAGRAM = "uploaded-diagram.png"


def monitoring_report(
    statement: Statement,
    imprint: Imprint,
    progress: Progress = lambda percent, message: None,
    uploaded_diagram: bytes | None = None,
) -> bytes:
    result, named = statement.result, statement.named_values().values()
    with report_style():
        context = {
            "stated": statement,
            "figures": statement.figures,
            "project": statement.project,
            **methodology_context(METHODOLOGIES[statement.project.methodology]),
            "imprint": imprint,
            "is_draft": imprint.version is None,
            "fixed": [parameter for parameter in statement.relevant if parameter.tier != "period"],
            "monitored": [
                parameter for parameter in statement.relevant if parameter.tier == "period"
            ],
            "unneeded": [
                parameter
                for parameter in statement.parameters
                if not parameter.applies and parameter.value.id
            ],
            "calculated": [step for step in statement.steps.values() if step.id],
            "derivations": [step for key, step in statement.steps.items() if "." in key],
            "stated_months": [
                (name, m) for name, value in named for m in value.months if m.gap_reason
            ],
            "has_fills": any(records.fills for records in statement.records.values()),
            "has_gaps": any(instrument.gaps for instrument in statement.instruments),
            "diagram": line_diagram(statement),
            "uploaded_diagram": uploaded_diagram and DIAGRAM,
            "years": result and split_by_year(result.value, statement.span, 2),
        }
        images = {DIAGRAM: _for_print(uploaded_diagram)} if uploaded_diagram else {}
        return render_pdf(
            render_to_string("reports/pdf/monitoring.html", context), progress, images
        )


def _for_print(picture: bytes) -> bytes:
    """Make a picture upright, opaque and RGB, the one colour space that our PDF/A declares."""
    image = ImageOps.exif_transpose(Image.open(BytesIO(picture))).convert("RGBA")
    image.thumbnail((2400, 2400))
    page = Image.new("RGB", image.size, "white")
    page.paste(image, mask=image)
    out = BytesIO()
    page.save(out, "png")
    return out.getvalue()
