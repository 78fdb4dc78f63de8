"""Which deliveries are returns, and so subtract."""

from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import plain
from apps.calculation.records.validation import REFUSED

from ..formats.sheets import Cell
from . import vocabulary
from .cells import is_negative, shown
from .recipe import COUNT, LEAVE_OUT, SUBTRACT
from .table import Table

REVERSED = "reversed"


def ask_about_credit_notes(table: Table) -> None:
    """A credit note may be known only by its number or its money."""
    amounts = [table.column(heading) for heading, column in table.used if column.is_signed]
    marks: dict[int, Cell] = {}
    for heading in table.headings if amounts else ():
        cells: set[Cell] = set()
        if heading.key == table.shape.identifier:
            cells.update(n for n in table.texts(heading) if vocabulary.CREDIT_NOTE_NUMBER.search(n))
        elif not heading.target and vocabulary.MONEY_HEADING.search(heading.text):
            cells.update(filter(is_negative, table.distinct(heading)))
        marks |= {row: table.column(heading)[row] for row in table.rows_with(heading, cells)}
    marked = (row for row in sorted(marks) if row not in table.subtracted)
    if rows := [row for row in marked if not is_negative(amounts[0][row])]:
        text = _(
            "“%(number)s” reads like a credit note, but its amount is positive (line %(lines)s)."
        )
        text %= {"number": shown(marks[rows[0]])[:40], "lines": table.lines(rows)}
        options = {
            SUBTRACT: _("Subtract such rows, as returns"),
            LEAVE_OUT: _("Leave them out: no ethanol came back"),
            COUNT: _("Count them, as deliveries"),
        }
        answer = table.ask("credit-notes", text, options, rows)
        table.subtracted.update(rows if answer == SUBTRACT else ())
        table.leave_out(rows if answer == LEAVE_OUT else (), _("A credit note"))


def signed(table: Table, values: list[str]) -> list[str]:
    is_reversed, returns = _is_reversed(table, values), []
    for position, (row, value) in enumerate(zip(table.rows, values, strict=True)):
        if value in ("", REFUSED):
            continue
        if row in table.subtracted:
            values[position] = plain(-abs(Decimal(value)))
        elif is_reversed:
            values[position] = plain(-Decimal(value))
        if values[position].startswith("-"):
            returns.append(row)
    if returns:
        table.remarks |= dict.fromkeys(returns, _("Subtracted, as a return"))
        table.notes.append(_("Subtracted, as returns: line %s.") % table.lines(returns))
    return values


def _is_reversed(table: Table, values: list[str]) -> bool:
    """A stock ledger writes what leaves with a minus, and then a return has none."""
    if 2 * sum(value.startswith("-") for value in values) > len(values):
        key, text = "signs:negative", _("Most amounts are negative. What has a minus sign here?")
    elif table.recipe.answers.get("signs:negative") == REVERSED:
        key = "signs:positive"
        text = _("Most amounts are positive, unlike last time. What has a minus sign here?")
    else:
        return False
    options = {"returns": _("Returns and credit notes"), REVERSED: _("Deliveries")}
    return table.ask(key, text, options) == REVERSED
