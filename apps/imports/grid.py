"""The user's own sheet, with each row's fate, as the preview and the verifier see it."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec

from .formats.sheets import Cell
from .parser.cells import shown
from .parser.recipe import COUNT, LEAVE_OUT, ROW, Recipe
from .parser.table import Problem, Table

MAX_COLUMNS_SHOWN = 40  # and every column that is used
MAX_CELL_SHOWN = 80


class GridCell(NamedTuple):
    text: str
    is_number: bool
    is_wrong: bool


class GridRow(NamedTuple):
    line: int
    cells: list[GridCell]
    left_out: str  # the reason
    remark: str
    problems: list[Problem]
    is_chosen: bool  # whether its fate is the user's own choice

    @property
    def other_fate(self) -> str:
        """What a click makes of it. Nothing leaves its fate to Stillbook again."""
        return "" if self.is_chosen else COUNT if self.left_out else LEAVE_OUT


class Grid(msgspec.Struct, frozen=True):
    columns: dict[str, list[str | float]]  # by letter
    lines: list[int]
    counted: list[int]
    left_out: dict[int, str]
    remarks: dict[int, str]

    @classmethod
    def of(cls, table: Table) -> "Grid":
        wanted = (h for at, h in enumerate(table.headings) if h.target or at < MAX_COLUMNS_SHOWN)
        columns = {heading.letter: _storable(table.column(heading)) for heading in wanted}
        return cls(columns, list(table.sheet.lines), table.rows, table.left_out, table.remarks)

    def packed(self) -> bytes:
        return zlib.compress(msgspec.msgpack.encode(self), 1)

    @classmethod
    def unpacked(cls, packed: bytes | memoryview) -> "Grid":
        return msgspec.msgpack.decode(zlib.decompress(packed), type=cls)

    def in_order(self, problems: Iterable[Problem], *, doubtful_first: bool) -> list[int]:
        rows = sorted([*self.counted, *self.left_out])
        if not doubtful_first:
            return rows
        wrong = {problem.line for problem in problems}
        groups = (
            (r for r in rows if self.lines[r] in wrong),
            sorted(self.remarks),
            sorted(self.left_out),
            rows,
        )
        return list(dict.fromkeys(row for group in groups for row in group))

    def rows(
        self, rows: Iterable[int], problems: Iterable[Problem], recipe: Recipe
    ) -> Iterator[GridRow]:
        by_line = defaultdict(list)
        for problem in problems:
            by_line[problem.line].append(problem)
        for row in rows:
            line = self.lines[row]
            wrong = {problem.letter for problem in by_line[line]}
            cells = [_cell(cells[row], letter in wrong) for letter, cells in self.columns.items()]
            fate = self.left_out.get(row, ""), self.remarks.get(row, "")
            yield GridRow(line, cells, *fate, by_line[line], f"{ROW}{line}" in recipe.answers)


def _storable(cells: list[Cell]) -> list[str | float]:
    return [cell if type(cell) is float else _text(cell) for cell in cells]


def _text(cell: Cell) -> str:
    text = cell if type(cell) is str else shown(cell)
    return text if text.isascii() else text.encode(errors="replace").decode()


def _cell(cell: str | float, is_wrong: bool) -> GridCell:
    text = shown(cell)
    is_number = text.lstrip("-(")[:1].isdigit() and not text[-1].isalpha()
    return GridCell(
        text if len(text) <= MAX_CELL_SHOWN else text[:MAX_CELL_SHOWN] + "…", is_number, is_wrong
    )
