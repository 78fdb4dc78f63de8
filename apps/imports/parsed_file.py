"""Reads a file from end to end, and keeps what was found for the pages that show it."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec import Struct, structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import show_derived
from apps.calculation.language.units import with_unit
from apps.calculation.records.spread import Spread
from apps.calculation.records.tables import Fill, LeftOut, Rows

from .account import account_of
from .formats.delimited import detect_encoding
from .formats.files import open_workbook
from .formats.sheets import FileError
from .parser.finder import find_table
from .parser.gaps import EMPTY
from .parser.recipe import Recipe
from .parser.rows import RowParser
from .parser.table import Heading, Problem, Question, Table
from .targets import ImportTarget

MAX_PROBLEMS_KEPT = 20_000
ROWS_FOR_OUTLIERS = 5


class ParsedFile(Struct, frozen=True):
    refusal: str = ""  # if the file as a whole cannot be read
    sheets: list[str] = []
    sheet: str = ""
    encoding: str = ""
    heading_line: int = 0
    heading_rows: int = 1
    headings: list[Heading] = []
    questions: list[Question] = []  # the open ones
    decisions: list[Question] = []  # the answered ones
    problems: list[Problem] = []
    problem_count: int = 0
    notes: list[str] = []
    gaps: dict[str, int] = {}
    gap_units: dict[str, str] = {}
    fills: tuple[Fill, ...] = ()
    count: int = 0
    left_out: tuple[LeftOut, ...] = ()

    @property
    def faults(self) -> list[Problem]:
        """Its problems, but for a column that the file lacks, of which a question says enough."""
        return [p for p in self.problems if p.letter or not p.remedy.startswith(EMPTY)]

    @property
    def rows_left_out(self) -> int:
        return sum(group.count for group in self.left_out)

    @property
    def is_good(self) -> bool:
        return not (self.refusal or self.questions or self.problems)


class Parse(NamedTuple):
    outcome: ParsedFile
    table: Table | None = None
    rows: Rows | None = None  # only if nothing stands in the way


def read_file(
    name: str,
    content: bytes,
    target: ImportTarget,
    draft: PeriodResult,
    recipe: Recipe,
    progress: Callable[[int], None] = lambda percent: None,
) -> Parse:
    if recipe.needs_fitting and recipe.encoding and detect_encoding(content).startswith("utf"):
        recipe = structs.replace(recipe, encoding="")
    span = draft.period.span
    try:
        workbook = open_workbook(content, recipe.encoding)
        progress(15)
        table = find_table(workbook, target.shape(draft), recipe, span)
        progress(55)
        parser = RowParser(
            table, span, draft.project.host_country, is_text=bool(workbook.separator)
        )
    except FileError as error:
        return Parse(ParsedFile(refusal=str(error)))
    rows = target.read(parser, draft)
    parser.conclude()
    progress(90)
    if table.is_good:
        _mark_outliers(table, rows)
    account = account_of(name, table)
    outcome = ParsedFile(
        sheets=workbook.names,
        sheet=table.sheet.name,
        encoding=workbook.encoding,
        heading_line=table.heading_line,
        heading_rows=len(table.heading_rows),
        headings=table.headings,
        questions=table.open_questions,
        decisions=[question for question in table.questions.values() if question.answer],
        problems=sorted(table.problems)[:MAX_PROBLEMS_KEPT],
        problem_count=sum(bool(problem.letter or not problem.remedy) for problem in table.problems),
        notes=table.notes,
        gaps=parser.gaps,
        gap_units=parser.gap_units,
        fills=rows.fills,
        count=account.counted,
        left_out=account.left_out,
    )
    rows = structs.replace(rows, origin=structs.replace(rows.origin, accounts=(account,)))
    return Parse(outcome, table, rows if outcome.is_good else None)


def _mark_outliers(table: Table, rows: Rows) -> None:
    remark = _("Far from the others: %(name)s %(value)s, where the median is %(median)s")
    measures = [column for column in table.shape.columns_of(rows.columns) if column.number]
    found = {}
    for column in measures if len(rows) >= ROWS_FOR_OUTLIERS else ():
        spread = Spread(column, rows, is_output=column.key == table.shape.output)
        about = {"name": spread.label, "median": show_derived(spread.median)}
        for position, value in spread.outliers:
            shown = with_unit(show_derived(value), spread.unit)
            found[table.rows[position]] = remark % {**about, "value": shown}
    if found:
        table.remarks |= found
        table.notes.append(_("Far from the other rows, and counted: line %s.") % table.lines(found))
