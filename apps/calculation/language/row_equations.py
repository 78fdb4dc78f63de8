"""An equation that is a step of its own in each row of a table."""

from dataclasses import dataclass
from decimal import Decimal

from .context import Context
from .entries import Address
from .expressions import Equation, InRow
from .messages import gettext as _
from .parameters import Table
from .trace import Term


@dataclass(frozen=True, kw_only=True, eq=False)
class RowEquation(Equation):
    """Its steps are keyed like cells: `mills.2.A_i`."""

    table: Table

    def in_row(self, row: Context) -> Equation:
        declared = row.in_force(self.key, self)
        return Equation(
            key=str(Address(self.table.key, row.row, self.key)),
            label=f"{self.table.row_name(row)}: {_(declared.label)}",
            unit=declared.unit,
            formula=InRow(declared.formula, row.row),
            number=declared.number,
            id=declared.id,
            symbol=declared.symbol or self.key,
            when=declared.when,
            interpretations=declared.interpretations,
        )

    def instances(self, context: Context) -> list[Equation]:
        return [self.in_row(context.in_row(row)) for row in context.rows(self.table.key)]

    def value(self, context: Context) -> Decimal:
        return self.in_row(context).value(context)

    def evaluate(self, context: Context) -> Term:
        return self.in_row(context).evaluate(context)
