"""Finds the headings in a sheet. They may take up to three rows, or be missing."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from apps.calculation.language.dates import Span
from apps.calculation.language.units import is_unit

from ..formats.sheets import HEADING_ROWS, MAX_COLUMNS, Cell, Sheet
from .cells import is_figure, is_numbering, shown
from .dates import is_dated
from .headings import Shape, Target, split_unit, words
from .recipe import Recipe
from .vocabulary import PER_AREA

MAX_HEADING_ROWS = 3
MONTHS_ACROSS = 3  # so many months side by side mean that a sheet has to be turned


class Layout(NamedTuple):
    sheet: Sheet
    rows: range
    texts: list[str]  # one for each column, of all its heading rows
    names: list[list[str]]  # each column's text, and what else it may be known by
    targets: list[Target | None]  # as far as those tell
    is_turned: bool = False
    titles: str = ""  # all that stands above the table

    @property
    def score(self) -> int:
        keys = {target.key for target in self.targets if target}
        return len(keys) + len({target.key for target in self.targets if target and target.unit})


def _text(cell: Cell) -> str:
    return " ".join(shown(cell).split())[:200]


def _is_data(cell: Cell) -> bool:
    return isinstance(cell, date) or is_figure(cell)


def _joined(parts: list[str]) -> tuple[str, str]:
    """Return the name and the unit that a column's heading rows give together."""
    names, unit = [], ""
    for part in dict.fromkeys(filter(None, parts)):
        if PER_AREA.fullmatch(part):
            names.append(part)
            continue
        name, own_unit = ("", part) if is_unit(part) else split_unit(part)
        if is_unit(own_unit) or not name:
            unit = own_unit or unit
        names.append(name if is_unit(own_unit) or not name else part)
    return " ".join(filter(None, names)), unit


class LayoutFinder:
    def __init__(self, sheet: Sheet, shape: Shape, recipe: Recipe) -> None:
        self.sheet, self.shape, self.recipe = sheet, shape, recipe
        said = {recipe.headings.get(letter, ""): ours for letter, ours in recipe.letters.items()}
        self.said = {words(text): ours for text, ours in (recipe.columns | said).items() if text}
        self.height = min(len(sheet.lines), HEADING_ROWS + MAX_HEADING_ROWS)
        self.texts = [list(map(_text, sheet.row(row))) for row in range(self.height)]
        self.merges = [merge for merge in sheet.looks.merges if merge.top < self.height]
        self._targets: dict[str, Target | None] = {"": None}

    def find(self) -> Layout | None:
        filled = [row for row in range(min(self.height, HEADING_ROWS)) if any(self.texts[row])]
        line, count = self.recipe.heading_line, self.recipe.heading_rows
        rows = [row for row in filled if line in (None, self.sheet.lines[row])]
        if not rows:
            return None
        if count is not None:
            return self._layout(range(rows[0], min(rows[0] + count, self.height)), rows[0])
        anchor = max(rows, key=self._rank)
        if line is None and not self._rank(anchor)[0] and self._has_data(anchor):
            return self._layout(range(filled[0], filled[0]), anchor)
        layouts = (self._layout(block, anchor) for block in self._blocks(anchor))
        return max(layouts, key=lambda layout: self._merit(layout, anchor))

    def _target(self, text: str) -> Target | None:
        if text not in self._targets:
            ours = self.said.get(words(text))
            self._targets[text] = self.shape.chosen(ours) if ours else self.shape.target(text)
        return self._targets[text]

    def _has_data(self, row: int) -> bool:
        return any(map(_is_data, self.sheet.row(row)))

    def _rank(self, row: int) -> tuple[int, int, int]:
        """Prefer the row with the most headings that we know and then with the most words."""
        worded = [text for text in self.texts[row] if any(map(str.isalpha, text))]
        found = (self._target(text) or self.shape.target(text, hinted=True) for text in worded)
        known = len({target.key for target in found if target})
        # One known word beside a figure is a line of the title, or a record.
        return 0 if known == 1 and self._has_data(row) else known, len(worded), -row

    def _blocks(self, anchor: int) -> Iterator[range]:
        def may_join(row: int) -> bool:
            texts = list(filter(None, self.texts[row]))
            return bool(texts) and not (self._has_data(row) or is_numbering(texts))

        for top in range(max(anchor - MAX_HEADING_ROWS + 1, 0), anchor + 1):
            for stop in range(anchor + 1, min(top + MAX_HEADING_ROWS, self.height) + 1):
                if all(row == anchor or may_join(row) for row in range(top, stop)):
                    yield range(top, stop)

    def _merit(self, layout: Layout, anchor: int) -> tuple[int, int, int]:
        """A row joins the headings if more is known with it, or if its looks say so."""
        joined = [row for row in layout.rows if row != anchor]
        return layout.score, sum(self._belongs(row, anchor) for row in joined), -len(joined)

    def _belongs(self, row: int, anchor: int) -> bool:
        low, high = sorted((row, anchor))
        if any(merge.top <= low and merge.bottom >= high for merge in self.merges):
            return True
        texts = list(filter(None, self.texts[row]))
        margin = next(column for column, text in enumerate(self.texts[anchor]) if text)
        is_indented = not any(self.texts[row][: margin + 1])
        if is_indented and (any(map(PER_AREA.search, texts)) or (row > anchor and len(texts) > 1)):
            return True
        if row > anchor:
            return all(is_unit(text) or re.fullmatch(r"[(\[].*[)\]]|-", text) for text in texts)
        # Above equal headings, it may be what tells them apart. A title starts at the margin.
        below = list(filter(None, self.texts[anchor]))
        return len(set(below)) < len(below) and is_indented

    def _layout(self, rows: range, anchor: int) -> Layout:
        grid = [self._spread(row, rows) for row in rows]
        texts, names = [], []
        for column in range(len(self.sheet.columns)):
            parts = [row[column] for row in grid]
            name, unit = _joined(parts) if len(parts) > 1 else ("".join(parts), "")
            own = parts[anchor - rows.start] if rows else ""
            texts.append(f"{name} ({unit})" if name and unit else name or unit)
            with_unit = f"{own} ({unit})" if own and unit and not split_unit(own)[1] else own
            names.append(list(dict.fromkeys(filter(None, (texts[-1], with_unit, own)))))
        targets = [next(filter(None, map(self._target, known)), None) for known in names]
        return Layout(self.sheet, rows, texts, names, targets)

    def _spread(self, row: int, block: range) -> list[str]:
        """Return a heading row in which a group's heading stands over each of its columns."""
        texts = list(self.texts[row])
        if row == block[-1]:
            return texts
        merges = [merge for merge in self.merges if merge.top <= row <= merge.bottom]
        for top, left, _bottom, right in merges[:MAX_COLUMNS]:
            for column in range(left + 1, min(right + 1, len(texts))):
                texts[column] = self.texts[top][left]
        # Saved as text, a merged heading is in its first column only.
        below = self.texts[row + 1]
        for column in range(2, len(texts)) if not self.merges else ():
            if not texts[column] and below[column] and below[column - 1]:
                texts[column] = texts[column - 1]
        return texts


def turned(sheet: Sheet, span: Span, heading: str) -> Sheet | None:
    """Return the sheet with rows and columns exchanged, if its months run across."""
    for row in range(min(len(sheet.lines) - 1, HEADING_ROWS)):
        cells = sheet.row(row)
        months = [at for at, cell in enumerate(cells) if cell and is_dated(cell, "month", span)]
        if len(months) < MONTHS_ACROSS or not months[0]:
            continue
        below = (sheet.columns[at][row + 1] for at in months)
        runs_down = any(not is_figure(c) and is_dated(c, "month", span) for c in below)
        if not runs_down and _may_be_months([cells[at] for at in months]):
            rows = [column[row : row + MAX_COLUMNS] for column in sheet.columns]
            for labels in rows[: months[0]]:
                labels[0] = heading
            return Sheet.of(sheet.name, rows)
    return None


def _may_be_months(cells: list[Cell]) -> bool:
    """Small readings could be months' numbers too, so those have to follow each other."""
    if not (numbers := [shown(cell) for cell in cells if is_figure(cell)]):
        return len(set(cells)) >= MONTHS_ACROSS
    if len(numbers) <= MONTHS_ACROSS or not all(map(str.isdecimal, numbers)):
        return False
    return all(
        int(later) % 100 == int(earlier) % 100 % 12 + 1 for earlier, later in pairwise(numbers)
    )
