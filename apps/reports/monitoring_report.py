from io import BytesIO

from django.template.loader import render_to_string
from PIL import Image, ImageOps

from apps.calculation.schemes.credits.calendar import split_by_year
from apps.calculation.statement.schema import Statement
from apps.common.report_style import report_style

from .diagram import line_diagram
from .imprint import Imprint, report_context
from .pdf import Progress, render_pdf

DIAGRAM = "uploaded-diagram.png"


def monitoring_report(
    statement: Statement,
    imprint: Imprint,
    progress: Progress = lambda percent, message: None,
    uploaded_diagram: bytes | None = None,
) -> bytes:
    result, relevant, named = statement.result, statement.relevant, statement.named_values()
    months = ((name, month) for name, value in named.values() for month in value.months)
    calculated = [step for step in statement.steps.values() if step.id]
    cells = (cell for parameter in relevant for row in parameter.rows for cell in row.cells)
    given_otherwise = {"", *(step.id for step in calculated), *(cell.id for cell in cells)}
    with report_style():
        context = report_context(statement, imprint) | {
            "fixed": [parameter for parameter in relevant if parameter.tier != "period"],
            "monitored": [parameter for parameter in relevant if parameter.tier == "period"],
            "unneeded": [
                left
                for left in statement.parameters
                if not left.applies and left.value.id not in given_otherwise
            ],
            "calculated": calculated,
            "stated_months": [(name, month) for name, month in months if month.gap_reason],
            "has_fills": any(records.fills for records in statement.records.values()),
            "has_gaps": any(instrument.gaps for instrument in statement.instruments),
            "diagram": line_diagram(statement),
            "uploaded_diagram": uploaded_diagram and DIAGRAM,
            "years": result and split_by_year(result.value, statement.span, 2),
        }
        images = {DIAGRAM: _for_print(uploaded_diagram)} if uploaded_diagram else {}
        html = render_to_string("reports/pdf/monitoring.html", context)
        return render_pdf(html, progress, images)


def _for_print(picture: bytes) -> bytes:
    """Make a picture upright, opaque and RGB, the one colour space that our PDF/A declares."""
    image = ImageOps.exif_transpose(Image.open(BytesIO(picture))).convert("RGBA")
    image.thumbnail((2400, 2400))
    page = Image.new("RGB", image.size, "white")
    page.paste(image, mask=image)
    out = BytesIO()
    page.save(out, "png")
    return out.getvalue()
