from argparse import ArgumentParser
from datetime import date
from decimal import Decimal, localcontext
from itertools import starmap
from pathlib import Path
from typing import Any

import msgspec
from django.core.management.base import BaseCommand, CommandError

from apps.calculation.engine.checks.values import check_values
from apps.calculation.language.checks import Level
from apps.calculation.language.context import Context
from apps.calculation.language.dates import Span
from apps.calculation.language.entries import Address, Entry
from apps.calculation.language.numbers import ARITHMETIC, plain, show
from apps.calculation.language.text import for_terminal
from apps.calculation.management.file_command import bad_input
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.methodologies.cane_lca.survey import FARM_SURVEY
from apps.calculation.records.survey import SurveySummary
from apps.calculation.records.tables import Rows

from ...formats.files import open_workbook
from ...formats.sheets import FileError
from ...parser.finder import find_table
from ...parser.headings import shape_of
from ...parser.recipe import Recipe
from ...parser.rows import RowParser
from ...parser.shares import FRACTIONS, PERCENTAGES
from ...parser.table import Problem, Question, Table
from ..options import absent_columns, add_reading_options, content_of, recipe_from

CANE = METHODOLOGIES["cane-lca"]
SHAPE = shape_of(FARM_SURVEY)
ANY_DAYS = Span(date.min, date.max)  # a survey has no dates
_FLAGS = ("sheet", "numbers", "shares", "sum-row")  # questions with an option of their own


class Command(BaseCommand):
    help = "Derive a period's farm values from a survey with one row for each farm."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_reading_options(parser)

    def handle(self, *args: Any, **options: Any) -> str:
        table, rows = _read(options["file"], recipe_from(options, SHAPE))
        summary = FARM_SURVEY.summarise(rows)
        context = _derived(summary)
        checks = check_values(CANE.parameters.values(), context)
        remarks = [f"Note: {note}" for note in table.notes]
        for row, reason in sorted(table.left_out.items()):
            remarks.append(f"Note: line {table.line(row)} is left out. {reason}.")
        for fill in rows.fills:
            remarks.append(
                f"Note: {fill.count} empty cell(s) under {fill.column} taken as {fill.value}."
            )
        warnings = (check for check in checks if check.level is Level.WARNING)
        remarks += [f"Warning: {check.address.key}: {check.message}" for check in warnings]
        if summary.twins and summary.twins.count:
            remarks.append(f"Warning: {FARM_SURVEY.twins_in_words(summary.twins)}")
        for remark in remarks:
            self.stderr.write(for_terminal(remark), style_func=str)
        return _as_json(len(rows), context) if options["json"] else _as_table(len(rows), context)


def _read(path: Path, recipe: Recipe) -> tuple[Table, Rows]:
    try:
        workbook = open_workbook(content_of(path), recipe.encoding)
        table = find_table(workbook, SHAPE, recipe, ANY_DAYS)
        parser = RowParser(table, ANY_DAYS, country="", is_text=bool(workbook.separator))
    except FileError as error:
        raise bad_input(f"{path} cannot be read: {error}") from None
    rows = parser.read(FARM_SURVEY)
    parser.conclude()
    # A way round some problems is only worth offering once there are no others.
    remedies = {problem.remedy for problem in table.problems}
    asked = (q for q in table.open_questions if q.key not in remedies or "" not in remedies)
    problems = absent_columns(table) + [Problem(0, "", _with_its_options(q)) for q in asked]
    if problems := problems + sorted(table.problems):
        raise _refusal(path, table, problems)
    return table, rows


def _with_its_options(question: Question) -> str:
    def way(option: str, label: str) -> str:
        has_flag = kind in _FLAGS and (kind != "shares" or option in (FRACTIONS, PERCENTAGES))
        flag = f'--{kind} "{option}"' if has_flag else f'--answer "{question.key}={option}"'
        return flag if label == option else f"{flag} ({label})"

    kind = question.key.partition(":")[0]
    return f"{question.text} Say so with {'; '.join(starmap(way, question.options.items()))}."


def _refusal(path: Path, table: Table, problems: list[Problem]) -> CommandError:
    lines = "".join(f"\n  {problem}" for problem in problems)
    about_columns = any(key.startswith(("column:", "unit:")) for key in table.questions)
    if about_columns or any(problem.line == table.heading_line for problem in problems):
        headings = for_terminal(", ".join(heading.text for heading in table.headings))
        lines += (
            f'\nIts headings are: {headings}. Name one with --column "Their heading=area (ha)".'
        )
    return bad_input(f"{path} cannot be summarised:{lines}")


def _derived(summary: SurveySummary) -> Context:
    entries = {}
    with localcontext(ARITHMETIC):
        for position, (figure, formula) in enumerate(FARM_SURVEY.formulas(summary)):
            address = Address(figure.key)
            if figure.row_name:
                address = Address(figure.key, str(position), figure.column)
                entries[address._replace(column="name")] = Entry(figure.row_name)
            entries[address] = Entry(Decimal(plain(formula.value(Context({})))))
    return Context(entries)


def _as_json(farms: int, context: Context) -> str:
    output: dict[str, Any] = {"farms": farms}
    for address, entry in context.entries.items():
        if not address.row:
            output[address.key] = entry.value
        elif address.column != "name":
            name = context.entry(address._replace(column="name")).value
            output.setdefault(address.key, {})[name] = entry.value
    encoded = msgspec.json.Encoder(decimal_format="number").encode(output)
    return msgspec.json.format(encoded, indent=1).decode()


def _as_table(farms: int, context: Context) -> str:
    lines = [("", "Farms", show(farms))]
    for address, entry in context.entries.items():
        if isinstance(entry.value, Decimal):
            parameter = CANE.parameter_at(address)
            name = CANE.name_of(address, context)
            lines.append((f"ID {parameter.id}", name, parameter.show(entry.value)))
    width = max(len(name) for _id, name, _value in lines)
    return "\n".join(f"{id_:<8}{name:<{width}}  {value}" for id_, name, value in lines)
