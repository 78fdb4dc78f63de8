"""The options by which a command is told how to read a file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.calculation.language.numbers import BadValueError, NumberFormat, plain, read_plain
from apps.calculation.management.file_command import bad_input

from ..formats.delimited import ENCODINGS
from ..formats.sheets import MAX_FILE_MB
from ..parser.gaps import EMPTY
from ..parser.headings import Shape
from ..parser.recipe import Gap, Recipe
from ..parser.shares import FRACTIONS, PERCENTAGES
from ..parser.table import Problem, Table
from ..parser.totals import RECORD, TOTAL


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="CSV, TSV, XLSX, XLSB, XLS or ODS")
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--column", action="append", default=[], metavar='"HEADING OR LETTER=area (ha)"')
    add("--answer", action="append", default=[], metavar="KEY=OPTION", help="to a question")
    add("--blank", choices=["zero"], help="what an empty cell means")
    add("--sheet", help="if several could be meant")
    add("--numbers", choices=[style.value for style in NumberFormat], help="the decimal mark")
    add("--shares", choices=[FRACTIONS, PERCENTAGES], help="for shares that could be either")
    add("--sum-row", choices=[TOTAL, RECORD], help="for a row that equals the sum of others")
    add("--encoding", choices=list(ENCODINGS), help="of a text file")


def content_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_MB * 2**20 + 1)
    except OSError as error:
        raise bad_input(f"{path} cannot be read: {error.strerror}.") from None


def recipe_from(options: dict[str, Any], shape: Shape) -> Recipe:
    columns, gaps = {}, {}
    for given in options["column"]:
        theirs, equals, ours = given.rpartition("=")
        if not equals or (ours.strip() and not shape.chosen(ours.strip())):
            raise bad_input(f'--column "{given}": write it like "Their heading=area (ha)".')
        columns[theirs.strip()] = ours.strip()
    answers = {"numbers": options["numbers"], "sum-row": options["sum_row"]}
    answers |= {f"shares:{c.key}": options["shares"] for c in shape.columns if c.unit == "%"}
    for given in options["answer"]:
        key, equals, answer = given.rpartition("=")
        if not (key and answer):
            raise bad_input(f'--answer "{given}": write it like "hidden-rows=count".')
        if key.startswith(EMPTY):
            gaps[key.removeprefix(EMPTY)] = _gap(key.removeprefix(EMPTY), answer, shape)
        else:
            answers[key] = answer
    recipe = Recipe(
        sheet=options["sheet"],
        encoding=options["encoding"] or "",
        columns=columns,
        gaps=gaps,
        blanks_are_zero=options["blank"] == "zero",
    )
    return recipe.answering(answers)


def _gap(key: str, answer: str, shape: Shape) -> Gap:
    column, reason = shape.column(key), "Stated on the command line."
    if not (column and column.number):
        return Gap(answer, reason)
    try:
        number, unit = read_plain(answer)
    except BadValueError as error:
        raise bad_input(f"--answer {EMPTY}{key}: {error}") from None
    return Gap(plain(number), reason, unit)


def absent_columns(table: Table) -> list[Problem]:
    return [Problem(0, "--column", f"The file has no “{heading}”.") for heading in table.absent]
