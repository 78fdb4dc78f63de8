from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.catalogue import slots
from apps.calculation.language.context import Context, MissingError
from apps.calculation.language.entries import BLANK, Address, Month, counterpart, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.months import month_key
from apps.calculation.language.numbers import BadValueError
from apps.calculation.language.parameters import Number
from apps.calculation.language.text import MAX_TEXT, clean_text
from apps.calculation.language.units import convert, same_kind, show_unit
from apps.calculation.records.monthly import amount_in, readings_of
from apps.calculation.records.tables import Column, Rows

from ..parser.headings import Shape
from ..parser.months import by_month
from ..parser.rows import RowParser
from .base import Change, Explained, Export, ImportTarget, Mode, Tally

RECEIPT, REASON = " receipt", " gap reason"
LONGEST_NAME = 120  # of a row; only 200 characters of a heading are read


class Kind(NamedTuple):
    """The column that takes an amount in one kind of unit."""

    key: str
    label: str
    units: tuple[str, ...]  # its cells are read into the first


class Series(NamedTuple):
    key: str
    label: str
    number: Number
    address: Address

    @property
    def kinds(self) -> list[Kind]:
        others = (
            Kind(f"{self.key} {way.name}", f"{self.label}, {_(way.name)}", way.units)
            for way in self.number.conversions
        )
        return [Kind(self.key, self.label, self.number.unconverted.units), *others]


def _series(draft: PeriodResult) -> Iterator[Series]:
    methodology = draft.project.methodology
    for number, here in slots(methodology.monitored_parameters.values(), draft.context):
        if isinstance(number, Number) and number.is_cumulative and number.may_apply(here):
            address = number.address(here)
            key, label = number.key, methodology.name_of(address, here)
            if address.row:
                own = methodology.name_of(address._replace(column=""), here)
                name = (
                    row_names(draft.context.entries, address.key, LONGEST_NAME)[address.row] or own
                )
                key, label = f"{name} {key}", label.replace(own, name, 1)
            yield Series(key, label, number, address)


def _in_unit(series: Series, row: Context, month: Month, unit: str) -> Month:
    try:
        reading, receipt = (
            amount and amount_in(series.number, row, amount, month.unit, unit)
            for amount in (month.reading, month.receipt)
        )
    except MissingError:
        message = _(
            "The reading and the receipt of %(name)s for %(month)s would be in different kinds of "
            "unit. Enter its density or heating value first."
        )
        raise BadValueError(message % {"name": series.label, "month": month.month}) from None
    return structs.replace(month, unit=unit, reading=reading, receipt=receipt)


def _cells(series: Series, rows: Rows) -> Iterator[tuple[Kind, str, str, str, str]]:
    """Yield each month that a file has something for, with its reading, receipt and reason."""
    blank = [""] * len(rows)
    for kind in series.kinds:
        keys = (kind.key, kind.key + RECEIPT, series.key + REASON)
        given = (rows.columns.get(key, blank) for key in keys)
        for name, reading, receipt, reason in zip(rows.columns["month"], *given, strict=True):
            if reading or receipt:
                yield kind, name, reading, receipt, reason


def _unit_for(kind: Kind, stored: tuple[Month, ...], rows: Rows) -> str:
    """A new month takes the unit of the stored ones, or else the file's."""
    units = (month.unit for month in reversed(stored) if same_kind(month.unit, kind.units[0]))
    came_in = rows.origin.units.get(kind.key, "")
    return next(units, came_in if came_in in kind.units else kind.units[0])


def _updated(old: Month, unit: str, reading: str, receipt: str, reason: str) -> Month:
    if reading:
        amount = convert(Decimal(reading), unit, old.unit)
        old = structs.replace(old, reading=amount, gap_reason=reason)
    return (
        structs.replace(old, receipt=convert(Decimal(receipt), unit, old.unit)) if receipt else old
    )


def _with_account(comment: str, rows: Rows) -> str:
    """Readings have no table to keep a file's account, so its choices go with the value."""
    for account in rows.origin.accounts:
        left_out = [
            _("Left out: %(reason)s (line %(lines)s).") % structs.asdict(g)
            for g in account.left_out
        ]
        lines = [line for line in comment.splitlines() if not line.startswith(f"{account.file}: ")]
        said = " ".join((*account.choices, *left_out))
        comment = "\n".join(lines + [f"{account.file}: {said}"] * bool(said))[:MAX_TEXT].strip()
    return comment


def _usual_unit(series: Series, draft: PeriodResult) -> str:
    before = counterpart(series.address, draft.period.values, draft.earlier)
    entries = (
        draft.period.values.get(series.address, BLANK),
        draft.earlier.get(before or series.address, BLANK),
    )
    units = (entry.months[-1].unit if entry.months else entry.unit for entry in entries)
    return next(filter(None, units), series.number.unit)


def _exported(
    series: Series, stored: tuple[Month, ...]
) -> Iterator[tuple[str, Mapping[str, str | Decimal]]]:
    """Yield each column's heading, and its cells by month."""
    for kind in series.kinds:
        months = [month for month in stored if same_kind(month.unit, kind.units[0])]
        is_own = kind.key == series.key
        if not (months or (is_own and not stored)):
            continue
        unit = series.number.unit if is_own else months[-1].unit
        for suffix, field in (("", "reading"), (RECEIPT, "receipt")):
            amounts = ((month, getattr(month, field)) for month in months)
            cells = {m.month: convert(a, m.unit, unit) for m, a in amounts if a is not None}
            yield f"{kind.key}{suffix} ({unit})", cells
    if reasons := {month.month: month.gap_reason for month in stored if month.gap_reason}:
        yield series.key + REASON, reasons


class ReadingsTarget(ImportTarget):
    key = "readings"
    title = gettext_noop("Monthly readings")
    help = gettext_noop("One row for each month, and a column for each amount that adds up.")
    tallied = gettext_noop("Readings")

    def shape(self, draft: PeriodResult) -> Shape:
        aliases, hints = ("เดือน", "tháng", "mês"), ("period", "billing period", "date")
        columns = [
            Column(
                "month", _("Month"), required=True, calendar="month", aliases=aliases, hints=hints
            )
        ]
        for series in _series(draft):
            for key, label, (unit, *units) in series.kinds:
                # A month's amount may be 0 even where the period's may not.
                monthly = Number(key=key, label=label, unit=unit, other_units=tuple(units))
                for part, name in (("", label), (RECEIPT, _("%s, receipt") % label)):
                    others = tuple(kind.key + part for kind in series.kinds if kind.key != key)
                    columns.append(Column(key + part, name, monthly, other_kinds=others))
            label = _("%s, reason for a stated value") % series.label
            columns.append(Column(series.key + REASON, label, read=clean_text))
        return Shape(columns=columns, identifier="month")

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        rows = parser.read()
        if "month" not in rows.columns:
            return rows
        rows = by_month(parser, rows)
        for series in _series(draft):
            keys = [kind.key for kind in series.kinds if kind.key in rows.columns]
            for position in range(len(rows)):
                for key in [key for key in keys if rows.columns[key][position]][1:]:
                    message = _("This month has a reading in another unit too. Keep one of them.")
                    parser.refuse(position, key, message)
        return rows

    def change(self, rows: Rows, draft: PeriodResult, mode: Mode | None) -> Change:
        """An empty cell leaves what is stored for that month."""
        change, added, replaced = Change(dict(draft.period.values)), 0, 0
        for series in _series(draft):
            entry, row = change.entry(series.address), draft.context.in_row(series.address.row)
            months = {month.month: month for month in entry.months}
            comment = _with_account(entry.comment, rows)
            for kind, name, reading, receipt, reason in _cells(series, rows):
                added, replaced = added + (name not in months), replaced + (name in months)
                unit = _unit_for(kind, entry.months, rows)
                old = months.get(name, Month(name, unit))
                if not same_kind(old.unit, unit):
                    # A month has one unit, so what the file leaves of it must follow.
                    old = structs.replace(old, receipt=None) if receipt else old
                    old = structs.replace(old, reading=None) if reading else old
                    old = _in_unit(series, row, old, unit)
                months[name] = _updated(old, kind.units[0], reading, receipt, reason)
                in_order = tuple(months[m] for m in sorted(months))
                change.writes[series.address] = replace(entry, months=in_order, comment=comment)
        change.supports, change.tally = list(change.writes), Tally(added, replaced)
        return change

    def figures(self, change: Change, draft: PeriodResult) -> Mapping[Address, object]:
        """An amount has no total while a month, or what converts one, is missing."""
        span, totals = draft.period.span, {}
        for series in (series for series in _series(draft) if series.address in change.writes):
            row = draft.context.in_row(series.address.row)
            months = readings_of(series.number, change.writes[series.address], span, row)
            if len(months) == len(span.months()):
                totals[series.address] = sum(months.values(), Decimal(0))
        return totals

    def export(self, draft: PeriodResult) -> Export:
        if not any(entry.months for entry in draft.entered.values()):
            return self.template(draft)
        names = [month_key(part) for part in draft.period.span.months()]
        headings, columns = ["month"], [list[str | Decimal](names)]
        for series in _series(draft):
            stored = draft.entered.get(series.address, BLANK).months
            for heading, cells in _exported(series, stored):
                headings.append(heading)
                columns.append([cells.get(name, "") for name in names])
        return Export(headings, [list(row) for row in zip(*columns, strict=True)])

    def template(self, draft: PeriodResult) -> Export:
        names = [month_key(part) for part in draft.period.span.months()]
        guide = [Explained(_("Month"), _("Leave it as it is."), names[0])]
        for series in _series(draft):
            unit, receipt = show_unit(_usual_unit(series, draft)), _("%s, receipt") % series.label
            guide += [
                Explained(
                    f"{series.label} ({unit})",
                    _("The month's amount. Empty leaves what is stored."),
                    "710",
                ),
                Explained(f"{receipt} ({unit})", _("What the bill says, if there is one."), "712"),
            ]
        rows = [[name, *list[str | Decimal]([""]) * (len(guide) - 1)] for name in names]
        return Export([explained.heading for explained in guide], rows, tuple(guide))
