"""Leaves out rows of totals, known by their label or their sum."""

import re
from collections.abc import Callable, Iterable
from statistics import fmean, median
from typing import NamedTuple

from apps.calculation.language.messages import gettext as _
from apps.calculation.language.numbers import NumberFormat

from . import vocabulary
from .cells import is_gap, shown
from .recipe import COUNT, LEAVE_OUT
from .sums import Amounts, Sums, closing_rows
from .table import Heading, Table

TOTAL, RECORD = "total", "record"
# A row may equal the sum of a few others by chance, but hardly that of so many.
WORTH_A_QUESTION, BEYOND_CHANCE = 5, 10
ROUGHLY = 0.06


class Label(NamedTuple):
    text: str
    is_own: bool  # whether it stands where a row's name would, and not in a remark


class Totals:
    def __init__(
        self, table: Table, number_format: NumberFormat, is_dated: Callable[[int], bool]
    ) -> None:
        self.table, self.is_dated = table, is_dated
        self.headings = [h for h, column in table.used if column.adds_up and "/" not in h.unit]
        self._number_format = number_format
        self._columns: list[Amounts] = []
        self.found: dict[int, str] = {}  # with their labels
        self.records = list(table.rows)  # as the sheet has them, whatever the user leaves out

    @property
    def columns(self) -> list[Amounts]:
        self._columns = self._columns or list(map(self._amounts, self.headings))
        return self._columns

    def _amounts(self, heading: Heading) -> Amounts:
        return Amounts(heading, self.table.column(heading), self._number_format)

    def leave_out(self) -> None:
        labels = self._labelled(vocabulary.MENTIONS_TOTAL)
        plain = (row for row, label in labels.items() if label.is_own and not self.is_dated(row))
        self._take({r: labels[r].text for r in plain if vocabulary.TOTAL.fullmatch(labels[r].text)})
        if not self.headings or not self.table.rows:
            return
        self._leave_out_statistics()
        self._ask_about_asides()
        others = {row: label for row, label in labels.items() if row not in self.table.left_out}
        doubtful = self._sort_mentions(others)
        self._ask_about_sums(doubtful)
        self._ask_about_the_rest()

    def _take(self, labels: dict[int, str], reason: str = "") -> None:
        self.table.leave_out(labels, reason or _("A total"))
        gone = {row: label for row, label in labels.items() if row in self.table.left_out}
        self.found |= {} if reason else gone
        self.records = [row for row in self.records if row not in gone] if gone else self.records

    def _labelled(self, pattern: re.Pattern[str]) -> dict[int, Label]:
        table, found = self.table, {}
        names = [table.column(h) for h in table.headings if h.key == table.shape.identifier]
        for heading in sorted(table.headings, key=lambda heading: bool(heading.target)):
            if pattern.search(table.wording(heading)):
                texts = {text for text in table.texts(heading) if pattern.search(text)}
                for row in table.rows_with(heading, texts):
                    is_own = bool(heading.target) or all(is_gap(cells[row]) for cells in names)
                    found[row] = Label(shown(table.column(heading)[row]), is_own)
        return {row: found[row] for row in table.undecided(sorted(found))}

    def breaks(self, records: Iterable[int]) -> list[int]:
        return sorted(set(range(len(self.table.sheet.lines))).difference(records))

    def _leave_out_statistics(self) -> None:
        labelled = self._labelled(vocabulary.STATISTIC)
        suspects = {
            r: label for r, (label, is_own) in labelled.items() if is_own and not self.is_dated(r)
        }
        others = [row for row in self.records if row not in suspects]
        if not (suspects and others):
            return
        column = self.columns[0]
        values = [column.values[row] for row in others]
        statistics = (fmean(values), median(values), min(values), max(values), len(values))
        sure = {}
        for row, label in suspects.items():
            is_one = any(abs(column.values[row] - s) <= abs(s) / 100 for s in statistics)
            is_below = row > others[-1]
            follows_total = is_below and any(others[-1] < total < row for total in self.found)
            if (
                not vocabulary.ALSO_A_NAME.fullmatch(label)
                or follows_total
                or (is_below and is_one)
            ):
                sure[row] = label
            else:
                self.table.remarks[row] = _("Counted, though “%s” may be a statistic") % label
        self._take(sure, _("An average or other statistic"))

    def _ask_about_asides(self) -> None:
        labels = {r: label for r, label in self._labelled(vocabulary.ASIDE).items() if label.is_own}
        if rows := list(labels):
            text = _(
                "“%(label)s” reads like a balance, a comparison or an example "
                "(line %(lines)s). Does it count?"
            )
            text %= {"label": labels[rows[0]].text[:40], "lines": self.table.lines(rows)}
            options = {
                LEAVE_OUT: _("No, leave it out"),
                COUNT: _("Yes, it is a row like the others"),
            }
            if self.table.ask("asides", text, options, rows) != COUNT:
                self._take(dict.fromkeys(rows, ""), _("A balance, comparison or example"))

    def _sort_mentions(self, mentions: dict[int, Label]) -> dict[int, str]:
        """Take those that add up. Return the ones that might be totals or records, with why."""
        table, doubtful = self.table, dict[int, str]()
        if not mentions:
            return {}
        plain = [row for row in self.records if row not in mentions]
        breaks, unseen = self.breaks(plain), table.sheet.looks.hidden
        # First as if all were totals, and then as if the rest of them were records.
        for rows in (plain, [row for row in plain if row not in unseen], None):
            sums = Sums(self.columns, self.records if rows is None else rows)
            sure: dict[int, str] = {}
            for row, (label, is_own) in mentions.items():
                is_record_like = self.is_dated(row) or not is_own
                is_whole = all(not is_gap(table.column(h)[row]) for h, _column in table.used)
                fewest = 2 if is_record_like and is_whole else 1
                if row not in self.found and sums.run_of(row, breaks, at_least=fewest):
                    (doubtful if is_record_like else sure)[row] = label
            self._take(sure)
        alike = set(doubtful.values())
        doubtful |= {
            r: text for r, (text, _own) in mentions.items() if text in alike and r not in self.found
        }
        # A dated row is a record, such as a load for Total, unless its size or its label denies it.
        amounts = self.columns[0].values
        largest = max(map(amounts.__getitem__, plain), default=float("inf"))
        unsure = [
            row
            for row, (label, is_own) in mentions.items()
            if is_own and row not in self.found and row not in doubtful
            if not self.is_dated(row)
            or amounts[row] > 1.5 * largest
            or vocabulary.GRAND_TOTAL.search(label)
        ]
        if unsure:
            self._ask_about_labels(unsure, mentions[unsure[0]].text)
        return doubtful

    def _ask_about_labels(self, rows: list[int], label: str) -> None:
        text = _(
            "“%(label)s” reads like a total, but is not the sum of its rows (line %(lines)s). "
            "What are such lines?"
        )
        text %= {"lines": self.table.lines(rows), "label": label[:40]}
        options = {RECORD: _("Rows like the others"), TOTAL: _("Totals, and their rows are right")}
        if self.table.ask("total-labels", text, options, rows) != RECORD:
            self._take(dict.fromkeys(rows, label), _("A total that differs from its rows"))

    def _unlabelled(self, rows: list[int]) -> tuple[dict[int, int], bool]:
        """Return the rows that are sums, each with its number of rows, and if none is left over."""
        may_close = (
            {row for row in rows if not self.is_dated(row)} if self.table.shape.calendar else None
        )
        if may_close is not None and not may_close:
            return {}, False
        # Most files have no such row, which their first column is enough to show.
        first = self._columns[:1] or [self._amounts(self.headings[0])]
        partial: dict[int, int] = {}
        # A grand total may stand at the other end than its subtotals, so that end is skipped too.
        for ordered, skipped in ((rows, 0), (rows[::-1], 0), (rows, 1), (rows[::-1], 1)):
            for smallest in (2, 1):
                if not closing_rows(first, ordered[skipped:], may_close, smallest)[0]:
                    continue
                found, is_whole = closing_rows(self.columns, ordered[skipped:], may_close, smallest)
                if skipped:
                    parts = [row for row in ordered[1:] if row not in found]
                    whole = range(len(first[0].values))
                    if not is_whole or Sums(self.columns, parts).disagreeing(ordered[0], whole):
                        continue
                    found[ordered[0]] = len(parts)
                if is_whole and max(found.values(), default=0) > 1:
                    return found, True
                is_telling = (
                    may_close is not None or max(found.values(), default=0) >= WORTH_A_QUESTION
                )
                partial = partial or (found if is_telling and smallest > 1 else {})
        # Sums that were rounded, or are a little stale, still have to make up the whole table.
        for ordered in (rows, rows[::-1]) if not partial else ():
            if closing_rows(first, ordered, may_close, 2, ROUGHLY)[1]:
                found, is_whole = closing_rows(self.columns, ordered, may_close, 2, ROUGHLY)
                partial = (
                    found
                    if is_whole and len(rows) - len(found) + len(self.headings) > 4
                    else partial
                )
        return partial or self._towering(first[0], rows, may_close), False

    @staticmethod
    def _towering(column: Amounts, rows: list[int], may_close: set[int] | None) -> dict[int, int]:
        """Return an end row that dwarfs each of the others, and comes near to all of them."""
        for row, others in ((rows[-1], rows[:-1]), (rows[0], rows[1:])) if len(rows) > 4 else ():
            own, values = column.values[row], list(map(column.values.__getitem__, others))
            is_near = 0.6 * sum(values) < own < 1.2 * sum(values)
            if is_near and own > 2 * max(values) and (may_close is None or row in may_close):
                return {row: len(others)}
        return {}

    def _ask_about_sums(self, doubtful: dict[int, str]) -> None:
        table = self.table
        sums, is_whole = self._unlabelled([row for row in self.records if row not in doubtful])
        rows = table.undecided(sums)
        if rows and self._are_surely_totals(sums, is_whole):
            self._take(dict.fromkeys(rows, ""))
            rows = []
        if rows := sorted({*rows, *doubtful}):
            text = _("Line %s looks like the sum of other lines. What is it?") % table.lines(rows)
            options = {TOTAL: _("A row of totals"), RECORD: _("A row like the others")}
            if table.ask("sum-row", text, options, rows) != RECORD:
                self._take(dict.fromkeys(rows, ""))

    def _are_surely_totals(self, sums: dict[int, int], is_whole: bool) -> bool:
        if is_whole and max(sums.values()) >= BEYOND_CHANCE:
            return True
        if calendar := self.table.shape.calendar:  # such as "Q1" where a month belongs
            labels = [self.table.column(h) for h in self.table.headings if h.key == calendar.key]
            return bool(labels) and not any(is_gap(labels[0][row]) for row in sums)
        # So they are if the sheet's own totals come out without them.
        without = [row for row in self.records if row not in sums]
        check, breaks = Sums(self.columns, without), self.breaks(without)
        return is_whole and any(check.run_of(row, breaks) == range(row) for row in self.found)

    def _ask_about_the_rest(self) -> None:
        """What follows the grand total may be a summary of the same rows."""
        table = self.table
        if not self.found or not self.records or table.shape.is_monthly:
            return
        sums, breaks = Sums(self.columns, self.records), self.breaks(self.records)
        runs = {row: sums.run_of(row, breaks) for row in sorted(self.found)}
        overall = [
            row
            for row, run in runs.items()
            if run == range(row) or (run is None and self._is_grand(row))
        ]
        if not overall or not (rest := table.undecided(r for r in self.records if r > overall[-1])):
            return
        last = overall[-1]
        is_covered = any(row > rest[-1] or (run and rest[-1] in run) for row, run in runs.items())
        is_again = not sums.disagreeing(last, range(last, len(table.sheet.lines)))
        # "Total zone A" says itself that there is more to come.
        label = self.found[last]
        is_partial = "sub" in label.lower() or not vocabulary.TOTAL.fullmatch(label or "total")
        if (is_covered or is_partial) and not is_again and not self._is_grand(last):
            return
        text = _(
            "More lines with figures follow the total in line %(total)d (line %(lines)s). "
            "What are they?"
        )
        text %= {"total": table.line(last), "lines": table.lines(rest)}
        options = {
            LEAVE_OUT: _("A summary, or nothing to import"),
            COUNT: _("More rows like the others"),
        }
        if table.ask("after-total", text, options, rest) != COUNT:
            self._take(dict.fromkeys(rest, ""), _("Under the grand total"))
            self.found = {row: label for row, label in self.found.items() if row <= last}

    def _is_grand(self, row: int) -> bool:
        return bool(vocabulary.GRAND_TOTAL.search(self.found[row]))
