"""What reading a file found, kept for the pages that confirm and preview it."""

from collections.abc import Callable

from msgspec import Struct

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.records.tables import Rows

from .formats.files import open_workbook
from .formats.sheets import FileError
from .parser.cells import Question
from .parser.rows import RowParser
from .parser.tables import Heading, Problem, Recipe, find_table
from .targets import ImportTarget

MAX_PROBLEMS_KEPT = 20_000


class ParsedFile(Struct, frozen=True):
    refusal: str = ""  # if the file as a whole cannot be read
    sheets: list[str] = []
    sheet: str = ""
    encoding: str = ""
    heading_line: int = 0
    headings: list[Heading] = []
    questions: list[Question] = []
    problems: list[Problem] = []
    problem_count: int = 0
    notes: list[str] = []
    gaps: dict[str, int] = {}
    count: int = 0
    first_rows: Rows | None = None

    @property
    def is_good(self) -> bool:
        return not (self.refusal or self.questions or self.problems)


def read_file(
    content: bytes,
    target: ImportTarget,
    draft: PeriodResult,
    choices: Recipe,
    progress: Callable[[int], None],
) -> tuple[ParsedFile, Rows | None]:
    shape = target.shape(draft)
    try:
        workbook = open_workbook(content, choices.encoding)
        progress(15)
        table = find_table(workbook, shape, choices)
    except FileError as error:
        return ParsedFile(refusal=str(error)), None
    progress(55)
    parser = RowParser(table, shape, choices, workbook.separator, draft.period.start.year)
    rows = target.read(parser, draft)
    progress(90)
    outcome = ParsedFile(
        sheets=workbook.names,
        sheet=table.sheet,
        encoding=workbook.encoding,
        heading_line=table.heading_line,
        headings=table.headings,
        questions=table.questions,
        problems=sorted(table.problems)[:MAX_PROBLEMS_KEPT],
        problem_count=len(table.problems),
        notes=table.notes,
        gaps=parser.gaps,
        count=len(rows),
        first_rows=Rows({key: cells[:5] for key, cells in rows.columns.items()}, rows.fills),
    )
    return outcome, rows if outcome.is_good else None
