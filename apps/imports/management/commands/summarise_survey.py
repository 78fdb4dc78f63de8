from argparse import ArgumentParser
from decimal import Decimal, localcontext
from pathlib import Path
from typing import Any

import msgspec
from django.core.management.base import BaseCommand, CommandError

from apps.calculation.engine.checks.values import check_values
from apps.calculation.language.checks import Level
from apps.calculation.language.context import Context
from apps.calculation.language.entries import Address, Entry
from apps.calculation.language.numbers import ARITHMETIC, NumberFormat, plain, show
from apps.calculation.language.text import for_terminal
from apps.calculation.management.file_command import bad_input
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.methodologies.cane_lca.survey import FARM_SURVEY
from apps.calculation.records.survey import SurveySummary
from apps.calculation.records.tables import Rows

from ...formats.delimited import ENCODINGS
from ...formats.files import open_workbook
from ...formats.sheets import MAX_FILE_MB, FileError
from ...parser.headings import words
from ...parser.rows import FRACTIONS, PERCENTAGES, RowParser, shape_of
from ...parser.tables import Problem, Recipe, Table, find_table
from ...parser.totals import RECORD, TOTAL

CANE = METHODOLOGIES["cane-lca"]
_SHARES = [column.key for column in FARM_SURVEY.columns if column.unit == "%"]


class Command(BaseCommand):
    help = "Derive a period's farm values from a survey with one row for each farm."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help="CSV, TSV, XLSX, XLS or ODS")
        add("--json", action="store_true", help="print JSON instead of a table")
        add("--column", action="append", default=[], metavar='"THEIR HEADING=area (ha)"')
        add("--blank", choices=["zero"], help="what an empty cell means")
        add("--sheet", help="if several could be meant")
        add("--numbers", choices=[style.value for style in NumberFormat], help="the decimal mark")
        add("--shares", choices=[FRACTIONS, PERCENTAGES], help="for %% columns that never pass 1")
        add("--sum-row", choices=[TOTAL, RECORD], help="for a row that equals the sum above it")
        add("--encoding", choices=list(ENCODINGS), help="of a text file")

    def handle(self, *args: Any, **options: Any) -> str:
        table, rows = _read(options["file"], _choices(options))
        summary = FARM_SURVEY.summarise(rows)
        context = _derived(summary)
        checks = check_values(CANE.parameters.values(), context)
        remarks = [f"Note: {note}" for note in table.notes]
        for fill in rows.fills:
            remarks.append(f"Note: {fill.count} empty cell(s) under {fill.column} taken as 0.")
        warnings = (check for check in checks if check.level is Level.WARNING)
        remarks += [f"Warning: {check.address.key}: {check.message}" for check in warnings]
        if summary.twins and summary.twins.count:
            remarks.append(f"Warning: {FARM_SURVEY.twins_in_words(summary.twins)}")
        for remark in remarks:
            self.stderr.write(for_terminal(remark), style_func=str)
        return _as_json(len(rows), context) if options["json"] else _as_table(len(rows), context)


def _choices(options: dict[str, Any]) -> Recipe:
    columns = {}
    for given in options["column"]:
        theirs, equals, ours = given.rpartition("=")
        if not equals or (ours.strip() and not shape_of(FARM_SURVEY).target(ours)):
            raise bad_input(f'--column "{given}": write it like "Their heading=area (ha)".')
        columns[theirs] = ours.strip()
    answers = {"numbers": options["numbers"], "sum-row": options["sum_row"]}
    answers |= {f"shares:{key}": options["shares"] for key in _SHARES}
    return Recipe(
        sheet=options["sheet"],
        encoding=options["encoding"] or "",
        columns=columns,
        answers={key: answer for key, answer in answers.items() if answer},
        blanks_are_zero=options["blank"] == "zero",
    )


def _read(path: Path, choices: Recipe) -> tuple[Table, Rows]:
    try:
        with path.open("rb") as file:
            workbook = open_workbook(file.read(MAX_FILE_MB * 2**20 + 1), choices.encoding)
        table = find_table(workbook, shape_of(FARM_SURVEY), choices)
    except OSError as error:
        raise bad_input(f"{path} cannot be read: {error.strerror}.") from None
    except FileError as error:
        raise bad_input(f"{path} cannot be read: {error}") from None
    parser = RowParser(table, shape_of(FARM_SURVEY), choices, workbook.separator, year=2000)
    rows = parser.read(FARM_SURVEY)
    present = {words(heading.text) for heading in table.headings}
    absent = (heading for heading in choices.columns if words(heading) not in present)
    problems = [Problem(0, "--column", f"The file has no “{heading}”.") for heading in absent]
    for key, text, options in table.questions:
        flag = f"--{key.partition(':')[0]}"
        ways = "; ".join(
            f'{flag} "{value}"' + (f" ({label})" if label != value else "")
            for value, label in options.items()
        )
        problems.append(Problem(0, "", f"{text} Say so with {ways}."))
    if problems := problems + sorted(table.problems):
        raise _refusal(path, table, problems)
    return table, rows


def _refusal(path: Path, table: Table, problems: list[Problem]) -> CommandError:
    lines = "".join(f"\n  {problem}" for problem in problems)
    if any(problem.line == table.heading_line for problem in problems):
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
