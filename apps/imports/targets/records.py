from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal, localcontext
from typing import Any

from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.context import Context
from apps.calculation.language.entries import BLANK, Address, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import ARITHMETIC
from apps.calculation.language.units import convert
from apps.calculation.records.deliveries import TRANSPORT
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import (
    Column,
    RecordKind,
    Rows,
)

from ..parser.cells import shown
from ..parser.headings import Shape, Target, shape_of
from ..parser.rows import RowParser
from .base import Change, Explained, Export, ImportTarget, Mode
from .joining import Joining, keys_of

MAX_WORDS_LISTED = 10


def _typed(column: Column, cell: str) -> str | Decimal:
    return Decimal(cell) if column.number and cell else cell


class RecordsTarget(ImportTarget):
    def __init__(self, kind: RecordKind[Any]) -> None:
        self.kind, self.key, self.title, self.help = kind, kind.key, kind.title, kind.help

    def shape(self, draft: PeriodResult) -> Shape:
        own = self.kind.members(draft.period.values)
        return shape_of(self.kind, own if any(own.values()) else self.kind.members(draft.earlier))

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        rows, table, span = parser.read(self.kind), parser.table, draft.period.span
        if (calendar := table.shape.calendar) and table.is_good:
            for row, day in zip(table.rows, rows.columns[calendar.key], strict=True):
                if not span.start <= date.fromisoformat(day) <= span.end:
                    table.remarks[row] = _("%s is outside the period, and gives no credits") % day
        if not (names := table.heading(self.kind.identifier)):
            return rows
        void = (shown(table.column(names)[row]) for row in table.cancelled if row in table.left_out)
        withdrawn = tuple(sorted(set(filter(None, void))))
        return structs.replace(rows, origin=structs.replace(rows.origin, withdrawn=withdrawn))

    def _present(self, draft: PeriodResult) -> Rows:
        present = draft.period.records.get(self.key)
        return present.load() if present else Rows({})

    def change(self, rows: Rows, draft: PeriodResult, mode: Mode | None) -> Change:
        change, old = Change(dict(draft.period.values)), self._present(draft)
        change.records = self.kind.records(Joining(self.kind, old, rows).into(change, mode))
        if isinstance(self.kind, Survey):
            change.orphans = list(self._orphans(change, keys_of(old).keys() - keys_of(rows).keys()))
            for figure, _formula in self.kind.formulas(change.records.summary):
                row = figure.row_name and change.row_named(figure.key, figure.row_name)
                change.supports.append(Address(figure.key, row, figure.column))
        elif sales := draft.project.methodology.sales:
            change.supports.append(Address(sales.volume.key))
        return change

    def _orphans(self, change: Change, lost: set[str]) -> Iterator[Address]:
        """Yield the table rows whose only figure came from a column that goes."""
        assert isinstance(self.kind, Survey)
        for figure in (figure for figure in self.kind.figures if figure.column):
            for row, name in row_names(change.stored, figure.key).items():
                typed = change.stored.get(Address(figure.key, row, figure.column), BLANK)
                if (figure.above[0] + name).casefold() in lost and typed.value is None:
                    yield Address(figure.key, row)

    def figures(self, change: Change, draft: PeriodResult) -> Mapping[Address, object]:
        assert change.records
        summary, sales = change.records.summary, draft.project.methodology.sales
        if isinstance(self.kind, Survey):
            with localcontext(ARITHMETIC):
                values = [
                    formula.value(Context({})) for _figure, formula in self.kind.formulas(summary)
                ]
        else:
            assert sales
            totals = self.kind.totals(summary, draft.period.span, draft.project.host_country)
            values = [convert(totals[TRANSPORT], sales.unit.symbol, sales.volume.unit)]
        return dict(zip(change.supports, values, strict=True))

    def export(self, draft: PeriodResult) -> Export:
        if not len(rows := self._present(draft)):
            return self.template(draft)
        columns = self.kind.columns_of(rows.columns)
        cells = [list(map(_typed, columns, row)) for row in rows]
        return Export([column.heading for column in columns], cells)

    def usual_columns(self, draft: PeriodResult) -> list[tuple[Column, str]]:
        """Return a column for each thing that the project can record, with its usual unit."""
        periods = (period for _crediting, period in draft.project.periods())
        origins = [p.records[self.key].summary.origin for p in periods if self.key in p.records]
        units = origins[-1].units if origins else {}
        members = self.shape(draft).members
        example = self.kind.example if isinstance(self.kind, Survey) else ""
        keys = (
            column.key + name
            for column in self.kind.columns
            for name in (members.get(column.key) or [example] if column.is_family else [""])
        )
        return [
            (column, units.get(column.key, column.unit)) for column in self.kind.columns_of(keys)
        ]

    def template(self, draft: PeriodResult) -> Export:
        guide = tuple(self._explained(*usual, draft) for usual in self.usual_columns(draft))
        return Export([explained.heading for explained in guide], [], guide)

    def _explained(self, column: Column, unit: str, draft: PeriodResult) -> Explained:
        choices = tuple(column.choices()) if column.choices else ()
        words, example = choices if len(choices) <= MAX_WORDS_LISTED else (), _(column.example)
        if column.is_signed:
            rule = _("A number. A return has a minus sign.")
        elif column.number:
            rule = _("A number, %s.") % column.number.range.describe(column.unit)
        elif column.calendar:
            rule, example = _("A date."), str(draft.period.end)
        elif choices:
            rule = _("One of: %s.") % ", ".join(words) if words else _("A country's name or code.")
            example = example if words else draft.project.host_country
        else:
            rule = _("A name or a number.")
        if column.may_be_empty or not column.required:
            rule += " " + (
                _("It may be empty.")
                if column.required
                else _("Remove the column if you do not record it.")
            )
        return Explained(shape_of(self.kind).label(Target(column.key, unit)), rule, example, words)
