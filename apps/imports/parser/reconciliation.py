"""Holds the rows that are kept to the file's own totals."""

from decimal import Decimal

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import show_briefly

from .sums import Sums
from .totals import Totals


def reconcile(totals: Totals) -> None:
    """Compare each total with the rows that are kept, once all their fates are known."""
    table = totals.table
    stated = [row for row in sorted(totals.found) if any(c.values[row] for c in totals.columns)]
    if not stated or table.open_questions:
        return
    breaks, hidden = totals.breaks(totals.records), table.sheet.looks.hidden
    kept = Sums(totals.columns, table.rows, table.subtracted)
    differing = [row for row in stated if not kept.run_of(row, breaks)]
    unexplained = differing
    # The sheet's author may have added up rows that the user has since said do not count.
    for rows in (totals.records, [row for row in totals.records if row not in hidden]):
        for negated in (table.subtracted, ()) if unexplained else ():
            sums = Sums(totals.columns, rows, negated)
            unexplained = [row for row in unexplained if not sums.run_of(row, breaks)]
    if agreeing := set(stated).difference(differing):
        note = _("The file's own totals agree with the rows kept (line %s).")
        table.notes.append(note % table.lines(agreeing))
    if explained := set(differing).difference(unexplained):
        note = _("The file's totals differ only by rows that are left out or subtracted (line %s).")
        table.notes.append(note % table.lines(explained))
    if unexplained:
        _ask_about_difference(totals, unexplained, kept)


def _ask_about_difference(totals: Totals, rows: list[int], kept: Sums) -> None:
    table, row = totals.table, rows[0]
    earlier = [total for total in totals.found if total < row]
    runs = [range(max(earlier, default=0), row), range(row), range(len(table.sheet.lines))]
    runs = [run for run in runs if kept.count(run)] or runs
    first = next(column for column in totals.columns if column.values[row])
    run = min(runs, key=lambda run: abs(kept.of(first, run) - first.values[row]))
    column = kept.disagreeing(row, run) or first
    text = _(
        "The total in line %(line)d is %(total)s in %(column)s, but its rows add up to "
        "%(sum)s. If a row is missing or wrong, upload a corrected file."
    ) % {
        "line": table.line(row),
        "total": _briefly(column.values[row]),
        "column": column.heading.name,
        "sum": _briefly(kept.of(column, run)),
    }
    if len(rows) > 1:
        text += " " + _("These totals differ too: line %s.") % table.lines(rows[1:])
    table.ask("totals", text, {"rows": _("The rows are right, and the total is not")})
    table.set_aside(dict.fromkeys(rows, _("A total that differs from its rows")))


def _briefly(number: float) -> str:
    return show_briefly(Decimal(f"{number:.12g}"))
