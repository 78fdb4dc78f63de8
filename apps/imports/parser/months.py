"""From rows of readings to one row for each month of the period."""

from collections import defaultdict
from datetime import date
from decimal import Decimal, localcontext
from itertools import pairwise

from apps.calculation.language.dates import DAY
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.months import month_key
from apps.calculation.language.numbers import ARITHMETIC, plain, show
from apps.calculation.language.units import convert, with_unit
from apps.calculation.records.tables import Column, Rows
from apps.calculation.records.validation import REFUSED

from .repeats import add_up
from .rows import RowParser

MONTHLY, RUNNING, FROM_ZERO = "monthly", "running", "from-zero"


def by_month(parser: RowParser, rows: Rows) -> Rows:
    table, span = parser.table, parser.span
    amounts = [column for column in table.shape.columns_of(rows.columns) if column.number]
    for position, month in enumerate(rows.columns["month"]):
        if not month:
            parser.refuse(position, "month", _("This cell is empty."), "above:month")
    if not table.is_good:
        return rows
    with localcontext(ARITHMETIC):
        rows = _one_for_each_month(parser, rows, amounts)
        for column in amounts if table.is_good else ():
            _ask_if_running(parser, rows, column)
    inside = {month_key(part) for part in span.months()}
    reasons = {}
    for position, month in enumerate(rows.columns["month"]):
        if month not in inside:
            reasons[position] = _("Outside the period")
        elif not any(rows.columns[column.key][position] for column in amounts):
            reasons[position] = _("No reading for its month")
    return parser.without(rows, reasons)


def _one_for_each_month(parser: RowParser, rows: Rows, amounts: list[Column]) -> Rows:
    table, span, labels = parser.table, parser.span, rows.columns["month"]
    by_label = defaultdict(list)
    for position, label in enumerate(labels):
        by_label[label[:7]].append(position)
    repeated = [group for group in by_label.values() if len(group) > 1]
    reasons: dict[int, str] = {}
    if repeated:
        later = [table.rows[position] for group in repeated for position in group[1:]]
        text = _("A month is given more than once (line %s). Do its rows add up?")
        options = {
            "add": _("Yes: they are several meters, bills or days"),
            "no": _("No: I will leave out or correct the wrong ones"),
        }
        answer = table.ask("repeats", text % table.lines(later), options, later)
        for row in later if answer == "no" else ():
            table.refuse(row, table.heading("month"), _("This month is given more than once."))
        if answer == "add":
            for group in repeated:
                # Of a month that the period shares with another, only its own days belong.
                days = {at: date.fromisoformat(labels[at]) for at in group if len(labels[at]) > 7}
                outside = {at for at, day in days.items() if not span.start <= day <= span.end}
                if len(outside) < len(group):
                    reasons |= dict.fromkeys(outside, _("Outside the period"))
                    group[:] = [position for position in group if position not in outside]
            added = add_up(rows.columns, repeated, [column.key for column in amounts])
            reasons |= dict.fromkeys(added, _("Added to the first row of its month"))
            for group in repeated:
                for key in (c.key for c in amounts if rows.columns[c.key][group[0]] == REFUSED):
                    message = _("One of this month's rows is empty here. Enter 0 if it is none.")
                    parser.refuse(group[0], key, message)
    labels[:] = [label[:7] for label in labels]
    return parser.without(rows, reasons)


def _ask_if_running(parser: RowParser, rows: Rows, column: Column) -> None:
    """A meter's register only rises. A month's amount is then its figure less the one before."""
    table, cells, key = parser.table, rows.columns[column.key], f"running:{column.key}"
    read = sorted((month, at) for at, month in enumerate(rows.columns["month"]) if cells[at])
    figures = [Decimal(cells[position]) for _month, position in read]
    rises = sum(later > earlier for earlier, later in pairwise(figures))
    is_steep = rises > 0 and figures[-1] >= Decimal("0.8") * len(figures) * figures[0] > 0
    is_likely = figures == sorted(figures) and (
        rises >= 3 or (is_steep and rises == len(figures) - 1)
    )
    # One that starts again, or has a slip in it, still rises nearly every month.
    is_likely |= len(figures) > 5 and rises >= 0.8 * (len(figures) - 1)
    if not figures or not (is_likely or table.recipe.answers.get(key) == RUNNING):
        return
    text = _("The figures under “%(column)s” go from %(first)s to %(last)s. What are they?")
    unit = rows.unit_of(column)
    first, last = (with_unit(show(convert(figures[at], column.unit, unit)), unit) for at in (0, -1))
    text %= {"column": _(column.label), "first": first, "last": last}
    options = {MONTHLY: _("Each month's own amount")}
    first_month = month_key(parser.span)
    if read[0][0] == first_month:
        options[FROM_ZERO] = _("A running total, which began the period at 0")
    options[RUNNING] = _("A meter's running figures at each month's end. The first only opens it")
    if (answer := table.ask(key, text, options)) not in (RUNNING, FROM_ZERO):
        return
    if answer == RUNNING:
        cells[read[0][1]] = ""
        table.remarks[table.rows[read[0][1]]] = _("Gives the meter's opening figure, and no amount")
    for ((before, _at), earlier), ((month, position), later) in pairwise(
        zip(read, figures, strict=True)
    ):
        cells[position] = plain(later - earlier)
        if later < earlier:
            message = _(
                "A running figure cannot fall. If the meter was changed, give each month's amount."
            )
            parser.refuse(position, column.key, message)
        elif f"{date.fromisoformat(month + '-01') - DAY:%Y-%m}" != before:
            parser.refuse(
                position, column.key, _("The running figure of the month before is missing.")
            )
