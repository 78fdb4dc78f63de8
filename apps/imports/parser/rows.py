"""From a table's raw cells to checked rows in standard units."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal, localcontext
from functools import cache
from itertools import accumulate, compress
from typing import Any

from apps.calculation.language.dates import Span
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import ARITHMETIC, NumberFormat, plain
from apps.calculation.language.text import MAX_NAME
from apps.calculation.records.survey import Survey
from apps.calculation.records.tables import MAX_RECORDS, Column, Origin, RecordKind, Rows, amount_in
from apps.calculation.records.validation import REFUSED, gap_rows, table_problems

from ..formats.sheets import too_many_rows
from . import fates, filters, signs
from .amounts import AmountReader
from .calendars import Calendar
from .cells import decimal_marks, read_number, shown
from .dates import is_dated
from .gaps import ABOVE, EMPTY, ask_about_parts, close_gaps, from_above, unit_for_gaps
from .headings import YEAR
from .mapping import is_land_measure
from .reconciliation import reconcile
from .repeats import ask_about_copies, settle_repeats
from .table import Heading, Problem, Table
from .texts import text_reader
from .totals import Totals

MAX_UNUSED_NAMED = 20


class RowParser:
    """Settles each row's fate, and reads those that count. It reports through the table."""

    def __init__(self, table: Table, span: Span, country: str, *, is_text: bool) -> None:
        self.table, self.shape, self.span, self.country = table, table.shape, span, country
        self.gaps: dict[str, int] = {}  # empty cells by column, before any fill
        self.gap_units: dict[str, str] = {}
        self._readers: dict[str, AmountReader] = {}
        self._about_columns = dict(table.questions)
        fates.take_rows(table)
        dated = self._dated()
        fates.leave_out_furniture(table, dated)
        self.number_format = self._number_format()
        totals = Totals(table, self.number_format, dated)
        totals.leave_out()
        filters.leave_out_by_hand(table)
        filters.leave_out_by_looks(table)
        filters.leave_out_by_sections(table)
        filters.leave_out_by_values(table)
        filters.point_out_remarks(table)
        signs.ask_about_credit_notes(table)
        reconcile(totals)
        if len(table.rows) > MAX_RECORDS:
            raise too_many_rows()
        if is_text:
            self._refuse_stray_cells()

    def _dated(self) -> Callable[[int], bool]:
        column = self.shape.calendar
        if not (column and (heading := self.table.heading(column.key))):
            return lambda row: False
        cells = self.table.column(heading)
        test = cache(lambda cell: is_dated(cell, column.calendar, self.span))
        return lambda row: test(cells[row])

    def _number_format(self) -> NumberFormat:
        """The decimal mark is the one that the file's own cells show, or else it is asked."""
        table = self.table
        numeric = (h for h, column in table.used if column.number or column.key == "value")
        worded = (heading for heading in numeric if table.texts(heading))
        texts = {cell for heading in worded for cell in table.cells(heading) if type(cell) is str}
        votes, doubtful = decimal_marks(texts)
        said = table.recipe.answers.get("numbers")
        if len(votes) == 1:
            table.recipe = table.recipe.answering({"numbers": next(iter(votes)).value})
        elif votes and said in tuple(NumberFormat):
            return NumberFormat(said)
        if votes or not doubtful:
            return votes.most_common(1)[0][0] if votes else NumberFormat.POINT
        options = {
            style.value: _("It is %(number)s, as in %(example)s")
            % {"number": _spelled(read_number(doubtful, style)[0]), "example": style.example}
            for style in NumberFormat
        }
        answer = table.ask("numbers", _("What does “%s” mean in this file?") % doubtful, options)
        return NumberFormat(answer or NumberFormat.POINT)

    def _refuse_stray_cells(self) -> None:
        """In a text file, a stray separator shifts the cells after it into the wrong columns."""
        table = self.table
        named = [h.position for h in table.headings if h.text or h.is_chosen]
        if table.heading_rows and named:
            beyond = [table.column(h) for h in table.headings if h.position > named[-1]]
            for row in sorted({row for cells in beyond for row in table.rows if shown(cells[row])}):
                table.refuse(row, None, _("This line has more cells than there are headings."))

    def read(self, kind: RecordKind[Any] | None = None) -> Rows:
        """Read all rows. With a `kind`, empty cells are gaps and identifiers may not repeat."""
        if not all(self.table.heading(column.key) for column in self.shape.needed):
            # Whatever else was asked may well go away with the missing column.
            self.table.questions, self.table.remarks = self._about_columns, {}
            return Rows({})
        done: dict[str, list[str]] = {}
        fills = []
        with localcontext(ARITHMETIC):
            for column in self._columns():
                done[column.key] = self._column(column, done)
                can_be_stated = column.key != self.shape.identifier and not column.calendar
                if kind and can_be_stated and (empty := gap_rows(column, Rows(done))):
                    reader = self._readers.get(column.key)
                    self.gaps[column.key] = len(empty)
                    self.gap_units[column.key] = unit_for_gaps(column, reader)
                    fills.append(close_gaps(self.table, column, reader, done, empty))
            units = {key: unit for key, r in self._readers.items() if (unit := r.other_unit)}
            rows = Rows(done, tuple(filter(None, fills)), Origin(units=units))
            if isinstance(kind, Survey):
                has_rates = any("/" in unit for r in self._readers.values() for unit in r.units)
                added = settle_repeats(self.table, kind, done, has_rates=has_rates)
                reason = _("Added to the first row of its name")
                rows = self.without(rows, dict.fromkeys(added, reason))
            elif kind and self.table.is_good:
                copies = ask_about_copies(self.table, rows)
                rows = self.without(rows, dict.fromkeys(copies, _("A copy of an earlier row")))
        if kind:
            self._check(kind, rows)
        return rows

    def _check(self, kind: RecordKind[Any], rows: Rows) -> None:
        def place(position: int) -> str:
            return _("line %d") % self.table.line(self.table.rows[position])

        for position, key, message in table_problems(kind, rows, place):
            remedy = EMPTY + key if key in self.gaps else f"{ABOVE}:{key}"
            self.refuse(
                position, key, message, "repeats" if rows.columns[key][position] else remedy
            )

    def conclude(self) -> None:
        """Say what remains to be said, once every row has its fate."""
        table = self.table
        if unused := [
            heading.text or heading.letter for heading in table.headings if not heading.target
        ]:
            named = unused[:MAX_UNUSED_NAMED] + ["…"] * (len(unused) > MAX_UNUSED_NAMED)
            table.notes.append(_("Columns that are not used: %s.") % ", ".join(named))
        if not table.rows and table.is_good:
            none = _("There are no rows under the headings.")
            for reason, _count in Counter(table.left_out.values()).most_common(1):
                none = _("Every row is left out. The usual reason: %s.") % reason
            table.problems.append(Problem(0, "", none))

    def without(self, rows: Rows, reasons: dict[int, str]) -> Rows:
        """Leave out rows that have been read, by their positions."""
        if not reasons:
            return rows
        self.table.set_aside({self.table.rows[at]: reason for at, reason in reasons.items()})
        kept = [position not in reasons for position in range(len(rows))]
        columns = {key: list(compress(cells, kept)) for key, cells in rows.columns.items()}
        return Rows(columns, rows.fills, rows.origin)

    def refuse(self, position: int | None, key: str, message: str, remedy: str = "") -> None:
        row = None if position is None else self.table.rows[position]
        self.table.refuse(row, self.table.heading(key), message, remedy)

    def _columns(self) -> list[Column]:
        """Return the file's columns in our order, with those that have to be stored anyway."""
        used = {column.key: column for _heading, column in self.table.used}
        found = []
        for ours in self.shape.columns:
            theirs = [column for key, column in used.items() if ours.covers(key)]
            found += theirs or [ours] * ours.required
        return found

    def _column(self, column: Column, done: dict[str, list[str]]) -> list[str]:
        table = self.table
        headings = [heading for heading in table.headings if heading.key == column.key]
        if not headings:
            return [""] * len(table.rows)
        if column.number:
            amounts = self._amounts(column, headings, done)
            return signs.signed(table, amounts) if column.is_signed else amounts
        values = self._words(column, headings[0])
        if self.shape.has_amounts:
            values = from_above(table, headings[0], column, values)
        for heading in headings[1:]:
            pairs = zip(values, self._words(column, heading), strict=True)
            values = [" / ".join(filter(None, pair))[:MAX_NAME] for pair in pairs]
        return values

    def _words(self, column: Column, heading: Heading) -> list[str]:
        table, cells = self.table, self.table.cells(heading)
        if not column.calendar:
            return table.converted(
                heading, cells, text_reader(table, heading, column, self.country)
            )
        calendar = Calendar(table, heading, self.span, self.country)
        if column.calendar == "day":
            return table.converted(heading, cells, calendar.day)
        years = table.cells(of_years) if (of_years := table.heading(YEAR)) else [""] * len(cells)
        if not of_years:
            calendar.ask_about_year(cells)
        # A year is often written only beside its first month.
        pairs = list(zip(cells, accumulate(years, lambda above, own: own or above), strict=True))
        return table.converted(heading, pairs, lambda pair: calendar.month(*pair))

    def _amounts(
        self, column: Column, headings: list[Heading], done: dict[str, list[str]]
    ) -> list[str]:
        # One of several columns that add up may be 0 where their sum may not.
        is_loose = len(headings) > 1 and not column.is_signed
        part = replace(column, number=amount_in(column.unit)) if is_loose else column
        whole = self._readers.get(column.share_of.key) if column.share_of else None
        readers = [AmountReader(self.table, h, part, self.number_format, whole) for h in headings]
        parts = [reader.read(done) for reader in readers]
        self._readers[column.key] = readers[0]
        if len(parts) == 1:
            return parts[0]
        # Nobody writes "0 ngan", but a meter's missing figure is no zero.
        if not (is_land_measure(headings) or self.table.recipe.blanks_are_zero):
            ask_about_parts(self.table, headings, parts)

        def total(cells: tuple[str, ...]) -> str:
            if REFUSED in cells or not any(cells):
                return REFUSED if any(cells) else ""
            assert column.number
            amount = sum(map(Decimal, filter(None, cells)), Decimal(0))
            return plain(column.number.converted(amount))

        return self.table.converted(headings[0], list(zip(*parts, strict=True)), total)


def _spelled(number: Decimal) -> str:
    return str(int(number)) if number == int(number) else _("a little over %d") % abs(int(number))
