from decimal import Decimal
from typing import Any

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.entries import Address, row_ids
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.numbers import BadValueError
from apps.calculation.records.survey import FERTILISER, SURVEY
from apps.calculation.records.tables import MAX_RECORDS, RecordKind, Rows

from ..parser.headings import Shape
from ..parser.rows import RowParser, shape_of
from .base import Change, Export, ImportTarget

_HELP = {
    "survey": gettext_noop("One row for each farm or plot. It gives IDs 9 to 13, 21, 22 and 40."),
    "deliveries": gettext_noop(
        "One row for each delivery, with its use (transport, export or non-fuel) and country. It "
        "gives the ethanol used in transport, and each buyer's volume."
    ),
}


class RecordsTarget(ImportTarget):
    def __init__(self, kind: RecordKind[Any]) -> None:
        self.kind, self.key, self.title, self.help = kind, kind.key, kind.title, _HELP[kind.key]

    def suits(self, methodology: Methodology) -> bool:
        return self.kind is not SURVEY or methodology.surveyed_area is not None

    def shape(self, draft: PeriodResult) -> Shape:
        return shape_of(self.kind)

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        return parser.read(self.kind)

    def change(self, rows: Rows, draft: PeriodResult, *, adds: bool) -> Change:
        if adds and (present := getattr(draft.period, self.key)):
            rows = self._added(present.load(), rows)
        change = Change(dict(draft.period.values), records=self.kind.records(rows))
        assert change.records
        if self.kind is not SURVEY:
            change.supports.append(Address(draft.project.methodology.sales.volume.key))
            return change
        for figure, _formula in change.records.summary.formulas():
            row = change.row_named(figure.key, figure.fertiliser) if figure.fertiliser else ""
            change.supports.append(Address(figure.key, row, "rate" if row else ""))
        return change

    def _added(self, old: Rows, new: Rows) -> Rows:
        """Rows with an identifier that the file also has give way, so nothing is doubled."""
        identifier = self.kind.identifier
        if identifier not in new.columns or old.columns.keys() != new.columns.keys():
            message = _("A file can be added only if it has the same columns, “%s” among them.")
            raise BadValueError(message % identifier)
        replaced = {name.casefold() for name in new.columns[identifier]}
        kept = [
            row
            for row, name in enumerate(old.columns[identifier])
            if name.casefold() not in replaced
        ]
        if len(kept) + len(new) > MAX_RECORDS:
            raise BadValueError(_("A period holds at most %s rows of a kind.") % f"{MAX_RECORDS:,}")
        columns = {
            key: [cells[row] for row in kept] + new.columns[key]
            for key, cells in old.columns.items()
        }
        return Rows(columns, tuple(dict.fromkeys((*(old.fills if kept else ()), *new.fills))))

    def export(self, draft: PeriodResult) -> Export:
        if not (records := getattr(draft.period, self.key)):
            return self._template(draft), []
        rows: Rows = records.load()
        columns = self.kind.columns_of(rows.columns)
        cells: list[list[str | Decimal]] = [
            [
                Decimal(cell) if column.number and cell else cell
                for column, cell in zip(columns, row, strict=True)
            ]
            for row in rows
        ]
        return [column.heading for column in columns], cells

    def _template(self, draft: PeriodResult) -> list[str]:
        values = draft.period.values or draft.earlier
        named = (
            values.get(Address("fertilisers", row, "name"))
            for row in row_ids(values, "fertilisers")
        )
        products = [FERTILISER + str(entry.value) for entry in named if entry and entry.value]
        keys = [
            key
            for column in self.kind.columns
            for key in (
                (products or [FERTILISER + "Urea"]) if column.key == FERTILISER else [column.key]
            )
        ]
        return [column.heading for column in self.kind.columns_of(keys)]
