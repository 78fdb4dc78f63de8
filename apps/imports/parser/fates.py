"""Leaves out the rows that are no records: titles, notes, ruled lines and repeated headings."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.units import is_unit, read_unit

from ..formats.sheets import Broken, Cell
from . import vocabulary
from .cells import is_figure, is_gap, is_numbering, shown
from .headings import words
from .recipe import COUNT, LEAVE_OUT
from .table import Table

MAX_NOTE_CELLS = 3


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not (cell and shown(cell))


def _narrowed(
    rows: Iterable[int], columns: Iterable[list[Cell]], test: Callable[[Cell], bool]
) -> list[int]:
    """Return the rows that pass a test in every column."""
    found = list(rows)
    for column in columns:
        cells = {column[row] for row in found if type(column[row]) is not float or not column[row]}
        passing = set(filter(test, cells))
        found = [row for row in found if column[row] in passing] if passing else []
    return found


def take_rows(table: Table) -> None:
    """Start with every row under the headings that is not blank."""
    below = range(table.heading_rows.stop, len(table.sheet.lines))
    columns = sorted(table.sheet.columns, key=lambda cells: isinstance(cells[-1], str))
    blank = set(_narrowed(below, columns, _is_blank))
    table.rows = [row for row in below if row not in blank]
    # Figures above the headings are nobody's records as a rule, but they must not go unseen.
    needed = [table.column(h) for h, column in table.used if column.number and column.required]
    above = range(table.heading_rows.start) if needed else ()
    figures = [row for row in above if all(is_figure(cells[row]) for cells in needed)]
    table.rows[:0] = figures
    table.leave_out(figures, _("Above the headings"))
    _fill_merged_cells(table, blank)


def _fill_merged_cells(table: Table, blank: set[int]) -> None:
    """A cell that is merged downwards holds for each of its rows, but an amount only once."""
    amounts = {h.position for h, c in table.used if c.adds_up and "/" not in h.unit}
    names = {h.position for h in table.headings if h.key == table.shape.identifier}
    done_until: defaultdict[int, int] = defaultdict(lambda: table.heading_rows.stop)
    for top, left, bottom, _right in sorted(table.sheet.looks.merges):
        if top < done_until[left] or left in amounts or left >= len(table.sheet.columns):
            continue
        cells, done_until[left] = table.sheet.columns[left], bottom + 1
        for row in range(top + 1, min(bottom + 1, len(cells))):
            if row not in blank and _is_blank(cells[row]):
                cells[row] = cells[top]
                table.continued.update([row] if left in names else [])


def leave_out_furniture(table: Table, is_dated: Callable[[int], bool]) -> None:
    _leave_out_column_numbers(table)
    amounts = [table.column(heading) for heading, column in table.used if column.number]
    if not amounts:
        headings = [table.sheet.row(row) for row in table.heading_rows]
        repeats = (row for row in table.rows if table.sheet.row(row) in headings)
        table.leave_out(repeats, _("Headings"))
        return
    sorter = _Sorter(table, amounts)
    bare = _narrowed(table.rows, amounts, lambda cell: not is_figure(cell) or shown(cell) == "0")
    reasons = {row: sorter.reason(row) for row in table.undecided(bare) if not is_dated(row)}
    table.set_aside({row: reason for row, reason in reasons.items() if reason})
    table.sections = [row for row, why in reasons.items() if why in (None, _("A title or note"))]
    _take_units_from_titles(table)
    if unsure := [row for row, reason in reasons.items() if reason is None]:
        text = _("“%(text)s” has no figures (line %(lines)s). What are such lines?")
        text %= {"lines": table.lines(unsure), "text": table.filled(unsure[0])[0][:40]}
        options = {LEAVE_OUT: _("Titles or notes"), COUNT: _("Records whose figures are missing")}
        if table.ask("text-rows", text, options, unsure) != COUNT:
            table.leave_out(unsure, _("Text without figures"))


def _take_units_from_titles(table: Table) -> None:
    """A line such as "Unit: litres" or "North, in rai" holds for the rows under it."""
    for row in table.sections:
        unit, is_named = vocabulary.UNIT_HEADING.subn("", words(" ".join(table.filled(row))))
        if not is_named and (said := re.search(r"\bin (\w+)\W*$", unit)):
            unit, is_named = said[1], True
        for heading, column in table.used if is_named and is_unit(unit) else ():
            if column.required and column.takes(read_unit(unit)):
                table.block_units.setdefault(heading.letter, {})[row] = unit


def _leave_out_column_numbers(table: Table) -> None:
    """Official forms number their columns in the line under the headings."""
    rows = [row for row in table.rows[:60] if row >= table.heading_rows.stop][:2]
    texts = table.filled(rows[0]) if rows and table.heading_rows else []
    if is_numbering(texts):
        table.leave_out(rows[:1], _("The columns' numbers"))
        return
    found = [re.fullmatch(r"[-(\[]?(\d{1,3}|[A-Z])[)\]]?(\s*=.*)?", text) for text in texts]
    numbers = [int(match[1]) for match in found if match and match[1].isdecimal()]
    if len(numbers) < 2 or not all(found) or numbers != list(range(1, len(numbers) + 1)):
        return
    first = next(cells for cells in table.sheet.columns if shown(cells[rows[0]]))
    names_follow = len(rows) > 1 and not is_figure(first[rows[1]]) and texts[0] == "1"
    is_sure = names_follow or texts[:2] == ["A", "B"] or len(numbers) > 4 or texts[-1][0] in "-(["
    if not is_sure and len(numbers) > 2 and table.undecided(rows[:1]):
        text = _("Line %d counts up from 1. What is it?") % table.line(rows[0])
        options = {LEAVE_OUT: _("The columns' numbers"), COUNT: _("A row like the others")}
        is_sure = table.ask("column-numbers", text, options, rows[:1]) == LEAVE_OUT
    if is_sure:
        table.leave_out(rows[:1], _("The columns' numbers"))


def _skeleton(texts: list[str]) -> str:
    return re.sub(r"[\d\s]+", "", "".join(texts))


class _Sorter:
    """Says what a row without figures is."""

    def __init__(self, table: Table, amounts: list[list[Cell]]) -> None:
        self.table, self.amounts = table, amounts
        self.used = [table.column(heading) for heading, _column in table.used]
        self.headings = [table.filled(row) for row in table.heading_rows]
        self.titles = {_skeleton(table.filled(row)) for row in range(table.heading_rows.start)}
        self.wide = {merge.top for merge in table.sheet.looks.merges if merge.right > merge.left}
        with_figures = (r for r in reversed(table.rows) if any(is_figure(c[r]) for c in amounts))
        end, filled = next(with_figures, table.heading_rows.stop), set(table.rows)
        # What follows a blank line after the last figure stands apart from the table.
        self.apart_from = next(
            row for row in range(end, len(table.sheet.lines) + 2) if row not in filled
        )

    def reason(self, row: int) -> str | None:
        """Return why it is left out, nothing for a record, and None if that has to be asked."""
        texts, cells = self.table.filled(row), [column[row] for column in self.amounts]
        if texts in self.headings or self._starts_a_block(row):
            return _("Headings")
        if vocabulary.RULED_LINE.fullmatch("".join(texts)[:2000]):
            return _("A ruled line")
        has_words = any(char.isalpha() for text in texts for char in text)
        if not has_words and all(is_gap(c[row]) or shown(c[row]) == "0" for c in self.used):
            return _("Empty in every column that is used")
        if any(map(vocabulary.TOTAL.fullmatch, texts)):
            return ""  # to be left out as a total
        if any(isinstance(cell, Broken) or is_figure(cell) for cell in cells):
            return ""
        if any(is_gap(cell) and shown(cell) for cell in cells):
            return ""
        is_apart = row > self.apart_from
        if _skeleton(texts) in self.titles - {""} or (is_apart and len(texts) == 1):
            return _("A title or note")
        is_note = row in self.wide or any(map(vocabulary.NOTE.search, texts))
        if has_words and is_note and len(texts) <= MAX_NOTE_CELLS:
            return _("A title or note")
        is_filled = any(map(shown, cells)) or len(texts) > MAX_NOTE_CELLS
        return "" if is_filled and not is_apart else None

    def _starts_a_block(self, row: int) -> bool:
        """Say if a row is headings in other words, and note any other units that they give."""
        table = self.table
        if not any(
            table.shape.target(text) for cells in self.amounts if (text := shown(cells[row]))
        ):
            return False
        for heading in table.headings:
            theirs = table.shape.target(shown(table.column(heading)[row]))
            if theirs and theirs.key != heading.key and not heading.is_chosen:
                message = _(
                    "These headings are in other columns than the first ones. "
                    "Import each table by itself."
                )
                table.refuse(row, heading, message)
            elif theirs and theirs.unit:
                table.block_units.setdefault(heading.letter, {})[row] = theirs.unit
        return True
