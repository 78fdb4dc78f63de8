from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.entries import Address
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import BadValueError
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import MAX_RECORDS, Column, RecordKind, Rows

from ..parser.headings import Shape
from ..parser.rows import RowParser, shape_of
from .base import Change, Export, ImportTarget


def _typed(column: Column, cell: str) -> str | Decimal:
    return Decimal(cell) if column.number and cell else cell


class RecordsTarget(ImportTarget):
    def __init__(self, kind: RecordKind[Any]) -> None:
        self.kind, self.key, self.title, self.help = kind, kind.key, kind.title, kind.help

    def shape(self, draft: PeriodResult) -> Shape:
        return shape_of(self.kind)

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        return parser.read(self.kind)

    def change(self, rows: Rows, draft: PeriodResult, *, adds: bool) -> Change:
        if adds and (present := draft.period.records.get(self.key)):
            rows = self._added(present.load(), rows)
        change = Change(dict(draft.period.values), records=self.kind.records(rows))
        assert change.records
        if isinstance(self.kind, Survey):
            for figure, _formula in self.kind.formulas(change.records.summary):
                row = figure.row_name and change.row_named(figure.key, figure.row_name)
                change.supports.append(Address(figure.key, row, figure.column))
        elif sales := draft.project.methodology.sales:
            change.supports.append(Address(sales.volume.key))
        return change

    def _added(self, old: Rows, new: Rows) -> Rows:
        """Rows with an identifier that the file also has give way, so nothing is doubled."""
        identifier = self.kind.identifier
        if identifier not in new.columns or old.columns.keys() != new.columns.keys():
            message = _("A file can be added only if it has the same columns, “%s” among them.")
            raise BadValueError(message % identifier)
        replaced = {name.casefold() for name in new.columns[identifier]}
        names = enumerate(old.columns[identifier])
        kept = [row for row, name in names if name.casefold() not in replaced]
        if len(kept) + len(new) > MAX_RECORDS:
            raise BadValueError(_("A period holds at most %s rows of a kind.") % f"{MAX_RECORDS:,}")
        columns = {
            key: [old.columns[key][row] for row in kept] + new.columns[key] for key in old.columns
        }
        return Rows(columns, tuple(dict.fromkeys((*(old.fills if kept else ()), *new.fills))))

    def export(self, draft: PeriodResult) -> Export:
        if not (records := draft.period.records.get(self.key)):
            return [c.heading for c in self.kind.columns_of(self._template(draft))], []
        rows: Rows = records.load()
        columns = self.kind.columns_of(rows.columns)
        cells = [list(map(_typed, columns, row)) for row in rows]
        return [column.heading for column in columns], cells

    def _template(self, draft: PeriodResult) -> Iterator[str]:
        """Yield each column's key. A family has a member for each row of its table."""
        values = draft.period.values or draft.earlier
        for column in self.kind.columns:
            if column.is_family and isinstance(self.kind, Survey):
                table = next(f.key for f in self.kind.figures if f.above == (column.key,))
                named = (entry for at, entry in values.items() if at[::2] == (table, "name"))
                names = [entry.value for entry in named if entry.value]
                yield from (f"{column.key}{name}" for name in names or [self.kind.example])
            else:
                yield column.key
