from argparse import ArgumentParser
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec
from django.core.management.base import BaseCommand

from apps.calculation.engine.evaluation import PeriodResult, calculate
from apps.calculation.language.entries import Address, row_ids
from apps.calculation.language.numbers import BadValueError, plain
from apps.calculation.language.text import for_terminal
from apps.calculation.management.file_command import bad_input, from_project_file
from apps.calculation.project_file import parse_project
from apps.calculation.records.tables import Rows

from ...parsed_file import Parse, read_file
from ...parser.gaps import EMPTY
from ...parser.table import Problem, Question
from ...parser.texts import options_of
from ...targets import ImportTarget, targets_of
from ...targets.base import Change, Mode
from ..options import absent_columns, add_reading_options, content_of, recipe_from


class Command(BaseCommand):
    help = "Show what importing a file into a period would do. Nothing is stored."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("project", type=Path, help="a stillbook/1 project file")
        add_reading_options(parser)
        parser.add_argument("--kind", required=True, help="survey, deliveries, readings or values")
        parser.add_argument(
            "--period", type=int, default=1, help="its number; the first by default"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        draft, path = _period(options["project"], options["period"]), options["file"]
        targets = targets_of(draft.project.methodology)
        if not (target := targets.get(options["kind"])):
            raise bad_input(f"--kind: this project takes {', '.join(targets)}.")
        recipe = recipe_from(options, target.shape(draft))
        report = _report(
            read_file(path.name, content_of(path), target, draft, recipe), target, draft
        )
        if options["json"]:
            self.stdout.write(msgspec.json.format(msgspec.json.encode(report), indent=1).decode())
        else:
            self.stdout.write("\n".join(map(for_terminal, _as_lines(report))))
        if report["questions"] or report["problems"]:
            raise bad_input(f"{path} cannot be imported yet.")


def _period(path: Path, number: int) -> PeriodResult:
    results = from_project_file(path, lambda content: calculate(parse_project(content)), "read")
    if not 1 <= number <= len(results):
        raise bad_input(f"--period: the project has {len(results)} period(s).")
    return results[number - 1]


def _report(parse: Parse, target: ImportTarget, draft: PeriodResult) -> dict[str, Any]:
    outcome, table, rows = parse
    problems = absent_columns(table) if table else [Problem(0, "", outcome.refusal)]
    problems += outcome.faults
    notes = [*outcome.notes, *(f"{q.text} {q.answer_in_words}." for q in outcome.decisions)]
    for fill in outcome.fills:
        notes.append(f"{fill.count} empty cell(s) under {fill.column} taken as {fill.value}.")
    values = {}
    if rows and not problems:
        try:
            values = _values(rows, target, draft, notes)
        except BadValueError as error:
            problems.append(Problem(0, "", str(error)))
    left_out = sorted(table.left_out.items()) if table else []
    return {
        "values": values,
        "counted": outcome.count,
        "left_out": [{"line": table.line(row), "reason": why} for row, why in left_out if table],
        "notes": notes,
        "questions": [
            {"key": q.key, "text": q.text, "options": list(q.options), "labels": q.options}
            for q in (*outcome.questions, *_about_gaps(parse, draft))
        ],
        "problems": [
            {"line": p.line or None, "column": p.letter or None, "message": p.message}
            for p in problems
        ],
    }


def _about_gaps(parse: Parse, draft: PeriodResult) -> Iterator[Question]:
    """Ask what the browser has a form for. Any value will do as an answer."""
    outcome, table, _rows = parse
    filled = {fill.column for fill in outcome.fills}
    for column in table.shape.columns_of(outcome.gaps) if table else ():
        options = (
            {"0": "None"} if column.takes_zero else options_of(column, draft.project.host_country)
        )
        if options and column.key not in filled and not column.is_signed:
            text = (
                f"“{column.key}” is empty in {outcome.gaps[column.key]} row(s). What holds there?"
            )
            yield Question(EMPTY + column.key, text, options)


def _values(
    rows: Rows, target: ImportTarget, draft: PeriodResult, notes: list[str]
) -> dict[str, object]:
    change = target.change(rows, draft, Mode.REPLACE)
    figures, methodology = target.figures(change, draft), draft.project.methodology
    for address in change.supports:
        if address not in figures:
            is_converted = getattr(methodology.parameter_at(address), "conversions", ())
            lacking = "a month, a density or a heating value" if is_converted else "a month"
            notes.append(f"{_path(address, change)} has no total while {lacking} is missing.")
    try:
        tally = target.change(rows, draft, None).tally
        notes.append("{} added, {} replaced, {} removed and {} kept.".format(*tally))
    except BadValueError as error:
        notes.append(str(error))
    return {
        _path(at, change): plain(v) if isinstance(v, Decimal) else v for at, v in figures.items()
    }


def _path(address: Address, change: Change) -> str:
    if not address.row:
        return address.key
    position = row_ids({**change.stored, **change.writes}, address.key).index(address.row) + 1
    return f"{address.key}[{position}].{address.column}"


def _as_lines(report: dict[str, Any]) -> Iterator[str]:
    width = max(map(len, report["values"]), default=0)
    yield from (f"{path:<{width}}  {value}" for path, value in report["values"].items())
    yield f"Rows: {report['counted']} counted, {len(report['left_out'])} left out."
    yield from (f"  line {row['line']}: {row['reason']}" for row in report["left_out"])
    yield from (f"Note: {note}" for note in report["notes"])
    for question in report["questions"]:
        yield f"Question: {question['text']}"
        for option, label in list(question["labels"].items())[:30]:
            yield f'  --answer "{question["key"]}={option}"  {label}'
    for problem in report["problems"]:
        column = f"column {problem['column']}" if problem["column"] else ""
        yield f"Problem: {Problem(problem['line'] or 0, column, problem['message'])}"
