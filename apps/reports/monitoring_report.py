from datetime import date
from typing import NamedTuple

from django.template.loader import render_to_string

from apps.calculation.periods import split_by_year
from apps.calculation.statement import Statement
from apps.monitoring.freezing import report_style

from .charts import waterfall
from .pdf import Progress, render_pdf


class Edition(NamedTuple):
    day: date
    version: int | None = None  # none for a draft
    fingerprint: str = ""


def monitoring_report(
    statement: Statement, edition: Edition, progress: Progress = lambda percent, message: None
) -> bytes:
    reductions = statement.figures.emission_reductions
    with report_style():
        context = {
            "stated": statement,
            "figures": statement.figures,
            "project": statement.project,
            "edition": edition,
            "fixed": [each for each in statement.relevant if each.tier != "period"],
            "monitored": [each for each in statement.relevant if each.tier == "period"],
            "unneeded": [
                each for each in statement.parameters if not each.applies and each.value.id
            ],
            "calculated": [step for step in statement.steps.values() if step.id],
            "waterfall": waterfall(statement),
            "years": [] if reductions is None else split_by_year(reductions, statement.span, 2),
        }
        return render_pdf(render_to_string("reports/pdf/monitoring.html", context), progress)
