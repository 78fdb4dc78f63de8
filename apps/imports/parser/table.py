"""A sheet on its way to being rows: its columns, each row's fate, and what is asked about it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice
from typing import Any, NamedTuple

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.text import for_terminal
from apps.calculation.records.tables import Column
from apps.calculation.records.validation import CellProblem, converted

from ..formats.sheets import Cell, Sheet, column_index
from .cells import shown
from .headings import Shape, Target
from .recipe import COUNT, ROW, Recipe

RANGES_NAMED = 12
# So that 50,000 numbered names are one line. The 2 of "CO2" stays.
_ONE_DIGIT = bytes.maketrans(b"0123456789", b"2" * 10)


class Question(NamedTuple):
    key: str
    text: str
    options: dict[str, str]  # each with its label
    answer: str = ""
    unit: str = ""  # if the answer is a number, of which the options are examples

    @property
    def answer_in_words(self) -> str:
        return f"{self.answer} {self.unit}" if self.unit else self.options.get(self.answer, "")


class Problem(NamedTuple):
    line: int  # 0 for the file as a whole
    column: str
    message: str
    letter: str = ""
    remedy: str = ""  # the key of a question whose answer may settle it

    def __str__(self) -> str:
        line = _("line %d") % self.line if self.line else ""
        text = ": ".join(filter(None, (", ".join(filter(None, (line, self.column))), self.message)))
        return for_terminal(text)


class Heading(NamedTuple):
    letter: str
    text: str
    target: Target | None
    samples: list[str]
    is_chosen: bool = False  # by the user, and not guessed
    is_hinted: bool = False  # guessed only since no other column fits

    @property
    def name(self) -> str:
        if not self.text:
            return _("column %s") % self.letter
        return _("column %(letter)s “%(text)s”") % {"letter": self.letter, "text": self.text[:60]}

    @property
    def key(self) -> str:
        return self.target.key if self.target else ""

    @property
    def unit(self) -> str:
        return self.target.unit if self.target else ""

    @property
    def position(self) -> int:
        return column_index(self.letter)


def heading_for(key: str, headings: list[Heading]) -> Heading | None:
    return next((heading for heading in headings if heading.key == key), None)


def lines_in_words(lines: Iterable[int]) -> str:
    """Write line numbers as "4, 9–12", and cut a long list short."""
    runs = groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0])
    named = []
    for _offset, run in islice(runs, RANGES_NAMED + 1):
        first, *others = (line for _index, line in run)
        named.append(f"{first}–{others[-1]}" if others else str(first))
    return ", ".join(named[:RANGES_NAMED] + ["…"] * (len(named) > RANGES_NAMED))


@dataclass
class Table:
    """Rows are positions in the sheet. Each one that is not blank is in `rows` or in `left_out`."""

    sheet: Sheet
    shape: Shape
    recipe: Recipe
    heading_rows: range
    headings: list[Heading]
    titles: str = ""  # all that stands above the headings
    rows: list[int] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)  # with the reason
    remarks: dict[int, str] = field(default_factory=dict)  # on rows that need a look
    subtracted: set[int] = field(default_factory=set)
    cancelled: set[int] = field(default_factory=set)  # left out, and so void in earlier files too
    sections: list[int] = field(default_factory=list)  # the titles between the rows
    continued: set[int] = field(default_factory=set)  # rows whose name is that of the row above
    # By letter: the rows where a later block's headings give another unit, with that unit.
    block_units: dict[str, dict[int, str]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)  # also the answered ones
    notes: list[str] = field(default_factory=list)
    absent: list[str] = field(default_factory=list)  # headings that only the recipe has
    _distinct: dict[str, set[Cell]] = field(default_factory=dict)
    _wording: dict[str, str] = field(default_factory=dict)

    @property
    def heading_line(self) -> int:
        return self.line(min(self.heading_rows.start, len(self.sheet.lines) - 1))

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions.values() if not question.answer]

    @property
    def is_good(self) -> bool:
        return not (self.problems or self.open_questions)

    @property
    def used(self) -> list[tuple[Heading, Column]]:
        found = ((heading, self.shape.column(heading.key)) for heading in self.headings)
        return [(heading, column) for heading, column in found if column]

    def line(self, row: int) -> int:
        return self.sheet.lines[row]

    def lines(self, rows: Iterable[int]) -> str:
        return lines_in_words(map(self.line, rows))

    def heading(self, key: str) -> Heading | None:
        return heading_for(key, self.headings)

    def column(self, heading: Heading) -> list[Cell]:
        """Return all of a column's cells, by row."""
        return self.sheet.columns[heading.position]

    def cells(self, heading: Heading) -> list[Cell]:
        """Return a column's cells in the rows that count."""
        column, rows = self.column(heading), self.rows
        if rows and rows[-1] - rows[0] + 1 == len(rows):
            return column[rows[0] : rows[-1] + 1]
        return list(map(column.__getitem__, rows))

    def distinct(self, heading: Heading) -> set[Cell]:
        """Return the different cells that stand under a heading, in any row."""
        if heading.letter not in self._distinct:
            self._distinct[heading.letter] = set(self.column(heading)[self.heading_rows.stop :])
        return self._distinct[heading.letter]

    def texts(self, heading: Heading) -> set[str]:
        return {cell for cell in self.distinct(heading) if type(cell) is str}

    def wording(self, heading: Heading) -> str:
        """Return a column's texts as a few lines, in which a word is quickly looked for."""
        if heading.letter not in self._wording:
            lines = "\n".join(self.texts(heading)).encode(errors="replace").translate(_ONE_DIGIT)
            self._wording[heading.letter] = b"\n".join(set(lines.split(b"\n"))).decode()
        return self._wording[heading.letter]

    def rows_with(self, heading: Heading, cells: Collection[Cell]) -> list[int]:
        column = self.column(heading)
        return [row for row in self.rows if column[row] in cells] if cells else []

    def filled(self, row: int) -> list[str]:
        return [text for text in map(shown, self.sheet.row(row)) if text]

    def chosen_fate(self, row: int) -> str:
        return self.recipe.answers.get(f"{ROW}{self.line(row)}", "")

    def undecided(self, rows: Iterable[int]) -> list[int]:
        """Return those rows whose fate the user has not chosen one by one."""
        return [row for row in rows if not self.chosen_fate(row)]

    def leave_out(self, rows: Iterable[int], reason: str) -> None:
        """Leave rows out, but not one that the user has said to count."""
        self.set_aside({row: reason for row in rows if self.chosen_fate(row) != COUNT})

    def set_aside(self, reasons: dict[int, str]) -> None:
        if reasons:
            self.left_out |= reasons
            self.rows = [row for row in self.rows if row not in reasons]

    def ask(
        self,
        key: str,
        text: str,
        options: dict[str, str],
        rows: Sequence[int] = (),
        assumed: str = "",
    ) -> str:
        """Return the answer, or nothing while there is none. `rows` are those that it is about."""
        answer = self.recipe.answers.get(key, "")
        answer = answer if answer in options else assumed
        self.questions[key] = Question(key, text, options, answer)
        if not answer:
            self.remarks |= dict.fromkeys(rows, _("Waits for an answer"))
        return answer

    def converted(
        self,
        heading: Heading,
        cells: list[Any],
        read: Callable[[Any], str],
        known: Mapping[Any, str] | None = None,
    ) -> list[str]:
        """Read a cell for each row that counts, and refuse those that cannot be."""
        faults: list[CellProblem] = []
        values = converted(heading.key, cells, read, faults, known)
        for position, _key, message in faults:
            self.refuse(self.rows[position], heading, message)
        return values

    def refuse(
        self, row: int | None, heading: Heading | None, message: str, remedy: str = ""
    ) -> None:
        line = self.heading_line if row is None else self.line(row)
        name, letter = (heading.name, heading.letter) if heading else ("", "")
        self.problems.append(Problem(line, name, message, letter, remedy))
