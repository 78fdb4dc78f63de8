"""A survey as an XLSForm, for ODK Collect and KoboToolbox.

ODK heads an export's columns with the questions' names, and Kobo with their labels. Both are
written so that the importer knows them.
"""

import re
from io import BytesIO

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.messages import gettext as _
from apps.calculation.records.tables import Column

from .parser.headings import Target, shape_of, slug
from .targets.records import RecordsTarget

_COLUMNS = ("type", "name", "label", "required", "relevant", "constraint", "constraint_message")


def _name(target: RecordsTarget, column: Column, unit: str) -> str:
    family = target.kind.family_of(column.key)
    parts = (
        family,
        column.key.removeprefix(family),
        unit.replace("%", "percent").replace("/", " per "),
    )
    return "_".join(slug(part) for part in parts if part)


def _constraint(column: Column) -> str:
    """Only a share has an upper limit, so the limits hold in any unit."""
    assert column.number
    limits = column.number.range
    low = f". {'>' if limits.above_low else '>='} {limits.low}"
    return low + (
        f" and . {'<' if limits.below_high else '<='} {limits.high}" if limits.high else ""
    )


def _literal(text: str) -> str:
    """A user's name for a fertiliser must not refer to a question, as ${name} does."""
    return re.sub(r"\$(?=\{)", "$ ", text)


def as_xlsform(target: RecordsTarget, draft: PeriodResult, form_id: str) -> bytes:
    from xlsxwriter import Workbook

    usual = target.usual_columns(draft)
    names: dict[str, str] = {}
    for column, unit in usual:
        name = _name(target, column, unit)
        names[column.key] = name if name not in names.values() else f"n{len(names)}_{name}"
    questions = [_COLUMNS]
    for column, unit in usual:
        rule = _("Must be %s.") % column.number.range.describe(column.unit) if column.number else ""
        questions.append(
            (
                "decimal" if column.number else "text",
                names[column.key],
                _literal(shape_of(target.kind).label(Target(column.key, unit))),
                "yes",
                " and ".join(f"${{{names[key]}}} > 0" for key in column.weights),
                _constraint(column) if column.number else "",
                rule,
            )
        )
    title = _literal(f"{_(target.title)}: {draft.project.name}, {draft.period.span.in_words}")
    out = BytesIO()
    with Workbook(out) as workbook:
        for name, rows in (
            ("survey", questions),
            ("settings", [("form_title", "form_id"), (title, form_id)]),
        ):
            sheet = workbook.add_worksheet(name)
            sheet.set_column(0, len(_COLUMNS), 28)
            for line, row in enumerate(rows):
                for position, cell in enumerate(row):
                    if cell:
                        sheet.write_string(line, position, cell)
    return out.getvalue()
