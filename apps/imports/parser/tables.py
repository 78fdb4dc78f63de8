"""Finds the table in a workbook: its sheet, its headings and its rows of data."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

from msgspec import Struct

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.text import for_terminal
from apps.calculation.records.tables import MAX_RECORDS

from ..formats.sheets import (
    HEADING_ROWS,
    Cell,
    FileError,
    Sheet,
    Workbook,
    column_letter,
    too_many_rows,
)
from .cells import Question, shown
from .headings import Shape, Target, is_unit

MAX_SHEETS = 30
_FOOTNOTE = re.compile(r"[#*]|(notes?|sources?)\b|หมายเหตุ|ghi chú", re.IGNORECASE)


class Gap(Struct, frozen=True):
    """What the user says that a column's empty cells stand for, in the file's unit."""

    value: str
    reason: str


class Recipe(Struct, frozen=True):
    """All that the user has said about a file. What is left out is found from the file."""

    sheet: str | None = None
    heading_line: int | None = None
    encoding: str = ""
    columns: dict[str, str] = {}
    answers: dict[str, str] = {}
    gaps: dict[str, Gap] = {}
    blanks_are_zero: bool = False


class Problem(NamedTuple):
    line: int  # 0 for the file as a whole
    column: str
    message: str

    def __str__(self) -> str:
        line = _("line %d") % self.line if self.line else ""
        text = ": ".join(filter(None, (", ".join(filter(None, (line, self.column))), self.message)))
        return for_terminal(text)


class Heading(NamedTuple):
    letter: str
    text: str
    target: Target | None
    samples: list[str]

    @property
    def name(self) -> str:
        return _("column %(letter)s “%(text)s”") % {"letter": self.letter, "text": self.text[:60]}


def heading_for(key: str, headings: list[Heading]) -> Heading | None:
    return next((found for found in headings if found.target and found.target.key == key), None)


@dataclass
class Table:
    sheet: str
    heading_line: int
    headings: list[Heading]
    cells: dict[str, list[Cell]]  # by our key
    lines: list[int]
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def heading(self, key: str) -> Heading | None:
        return heading_for(key, self.headings)

    def drop(self, rows: set[int]) -> None:
        if rows:
            kept = [row not in rows for row in range(len(self.lines))]
            self.lines = list(compress(self.lines, kept))
            self.cells = {key: list(compress(cells, kept)) for key, cells in self.cells.items()}


class _Candidate(NamedTuple):
    known: int
    sheet: Sheet
    row: int
    headings: list[str]


def find_table(workbook: Workbook, shape: Shape, choices: Recipe) -> Table:
    if choices.sheet is not None and choices.sheet not in workbook.names:
        raise FileError(_("The file has these sheets only: %s.") % ", ".join(workbook.names))
    best, rivals = None, []
    for name in workbook.names[:MAX_SHEETS] if choices.sheet is None else [choices.sheet]:
        candidate = _headings_in(workbook.sheet(name), shape, choices)
        if candidate and _has_all_it_needs(candidate, shape, choices):
            rivals.append(name)
        if candidate and (best is None or candidate.known > best.known):
            best = candidate
    if best is None:
        raise FileError(_("The file is empty."))
    table = _table(best, shape, choices)
    if len(rivals) > 1:
        text = _("Several sheets could be meant. Which one is?")
        table.questions.append(Question("sheet", text, {name: name for name in rivals}))
    return table


def _has_all_it_needs(candidate: _Candidate, shape: Shape, choices: Recipe) -> bool:
    keys = {target.key for target in shape.targets(candidate.headings, choices.columns) if target}
    needed = {c.key for c in shape.columns if c.required and not c.can_be_stated}
    return needed <= keys


def _headings_in(sheet: Sheet, shape: Shape, choices: Recipe) -> _Candidate | None:
    """Return the row with the most headings that we know or, failing that, with the most words."""
    ranked = []
    for row, line in enumerate(sheet.lines[:HEADING_ROWS]):
        texts = [" ".join(shown(cell).split())[:200] for cell in sheet.row(row)]
        if any(texts) and choices.heading_line in (None, line):
            known = sum(target is not None for target in shape.targets(texts, choices.columns))
            worded = sum(any(map(str.isalpha, text)) for text in texts)
            ranked.append(((known, worded, -row), _Candidate(known, sheet, row, texts)))
    return max(ranked, key=lambda rank: rank[0])[1] if ranked else None


def _table(found: _Candidate, shape: Shape, choices: Recipe) -> Table:
    sheet, texts, first = found.sheet, found.headings, found.row + 1
    below = sheet.row(first) if first < len(sheet.lines) else []
    units = [shown(cell).strip("()[]- ") for cell in below]
    if any(units) and all(is_unit(unit) for unit in units if unit):
        texts = [
            f"{text} ({unit})" if unit and f"({unit})" not in text else text
            for text, unit in zip(texts, units, strict=True)
        ]
        first += 1
    table = Table(sheet.name, sheet.lines[found.row], [], {}, list(sheet.lines[first:]))
    targets = shape.targets(texts, choices.columns)
    last = max(index for index, text in enumerate(texts) if text)
    for index, (text, target) in enumerate(zip(texts, targets, strict=True)):
        cells = sheet.columns[index][first:]
        samples = [sample[:40] for sample in map(shown, cells[:HEADING_ROWS]) if sample][:3]
        if text:
            table.headings.append(Heading(column_letter(index), text, target, samples))
        if target:
            table.cells.setdefault(target.key, cells)
        elif index > last and not sheet.name:
            # In a text file, a stray separator shifts the cells after it into the wrong columns.
            message = _("This line has more cells than there are headings.")
            stray = (line for line, cell in zip(table.lines, cells, strict=True) if shown(cell))
            table.problems += [Problem(line, "", message) for line in stray]
    _check_headings(table, shape, choices)
    table.drop(_rows_without_data(table, sheet, first, found.row))
    if len(table.lines) > MAX_RECORDS:
        raise too_many_rows()
    return table


def _check_headings(table: Table, shape: Shape, choices: Recipe) -> None:
    def refuse(column: str, message: str) -> None:
        table.problems.append(Problem(table.heading_line, column, message))

    taken = Counter(heading.target.key.casefold() for heading in table.headings if heading.target)
    for heading in table.headings:
        if heading.target and taken[heading.target.key.casefold()] > 1:
            refuse(heading.name, _("More than one column is taken as “%s”.") % heading.target.key)
    for column in shape.columns:
        if column.required and column.key not in taken:
            if column.can_be_stated:
                table.cells[column.key] = [""] * len(table.lines)
            else:
                refuse("", _("No column is known to be “%s”, which is needed.") % column.heading)
    if unused := [heading.text for heading in table.headings if not heading.target]:
        table.notes.append(_("Columns that are not used: %s.") % ", ".join(unused))


def _rows_without_data(table: Table, sheet: Sheet, first: int, heading_row: int) -> set[int]:
    """Return blank rows, headings repeated at a page break, and notes under the table."""
    if not table.cells:
        return set()
    blank = set(range(len(table.lines)))
    for column in sheet.columns:
        cells = ((row, column[first + row]) for row in blank)
        blank = {row for row, cell in cells if isinstance(cell, str) and not cell.strip()}
    headings = sheet.row(heading_row)
    index, heading = next((i, cell) for i, cell in enumerate(headings) if shown(cell))
    alike = (row for row, cell in enumerate(sheet.columns[index][first:]) if cell == heading)
    repeats = {row for row in alike if sheet.row(first + row) == headings}
    notes, under_the_table = set(), []
    for row in reversed(range(len(table.lines))):
        filled = [text for text in map(shown, sheet.row(first + row)) if text]
        if len(filled) > 1 or (filled and not any(map(str.isalpha, filled[0]))):
            break
        under_the_table.append((row, filled))
    is_apart = False
    for row, filled in reversed(under_the_table):
        is_apart = is_apart or not filled or bool(_FOOTNOTE.match(filled[0]))
        if filled and is_apart:
            notes.add(row)
            table.notes.append(_("Line %d is taken as a note, and left out.") % table.lines[row])
    return blank | repeats | notes
