from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal, localcontext
from typing import Any

from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.context import Context
from apps.calculation.language.entries import BLANK, Address, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import ARITHMETIC, BadValueError
from apps.calculation.language.units import convert
from apps.calculation.records.deliveries import TRANSPORT
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import (
    MAX_ACCOUNTS,
    MAX_RECORDS,
    Column,
    Fill,
    Origin,
    RecordKind,
    Rows,
)

from ..parser.headings import Shape, Target, shape_of
from ..parser.rows import RowParser
from .base import Change, Explained, Export, ImportTarget, Tally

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
        return rows

    def _present(self, draft: PeriodResult) -> Rows:
        present = draft.period.records.get(self.key)
        return present.load() if present else Rows({})

    def adds_by_default(self, rows: Rows, draft: PeriodResult) -> bool:
        """A file that has most of the present rows again is their correction."""
        old = self._present(draft)
        return self._can_join(old, rows) and 2 * len(self.kind.superseded(old, rows)) <= len(old)

    def _can_join(self, old: Rows, new: Rows) -> bool:
        return self.kind.identifier in new.columns and _keys(old).keys() == _keys(new).keys()

    def change(self, rows: Rows, draft: PeriodResult, *, adds: bool) -> Change:
        old, change = self._present(draft), Change(dict(draft.period.values))
        gone = self.kind.superseded(old, rows) if len(old) else set()
        replaced, others = min(len(gone), len(rows)), len(old) - len(gone)
        surplus = len(gone) - replaced
        removed, kept = (surplus, others) if adds else (surplus + others, 0)
        change.tally = Tally(len(rows) - replaced, replaced, removed, kept)
        change.records = self.kind.records(self._added(old, rows, gone) if kept else rows)
        if isinstance(self.kind, Survey):
            change.orphans = list(self._orphans(change, set(_keys(old)) - set(_keys(rows))))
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

    def _added(self, old: Rows, new: Rows, gone: set[int]) -> Rows:
        if not self._can_join(old, new):
            message = _("A file can be added only if it has the same columns, “%s” among them.")
            raise BadValueError(message % self.kind.identifier)
        kept = [row for row in range(len(old)) if row not in gone]
        if len(kept) + len(new) > MAX_RECORDS or len(old.origin.accounts) >= MAX_ACCOUNTS:
            message = _("A period holds at most %(rows)s rows of a kind, from %(files)s files.")
            raise BadValueError(
                message % {"rows": f"{MAX_RECORDS:,}", "files": f"{MAX_ACCOUNTS:,}"}
            )
        columns = {
            key: [cells[row] for row in kept] + new.columns[_keys(new)[key.casefold()]]
            for key, cells in old.columns.items()
        }
        accounts = (structs.replace(account, replaced=len(gone)) for account in new.origin.accounts)
        units = dict(old.origin.units.items() & new.origin.units.items())
        fills = _joined((*old.fills, *(f for f in new.fills if not gone or f not in old.fills)))
        return Rows(
            columns, fills, Origin((*old.origin.accounts, *accounts), dict(sorted(units.items())))
        )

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


def _keys(rows: Rows) -> dict[str, str]:
    return {key.casefold(): key for key in rows.columns}


def _joined(fills: tuple[Fill, ...]) -> tuple[Fill, ...]:
    """Say once what was stated for several files."""
    counts: Counter[tuple[str, str, str]] = Counter()
    for fill in fills:
        counts[fill.column, fill.value, fill.reason] += fill.count
    return tuple(Fill(column, n, value, reason) for (column, value, reason), n in counts.items())
