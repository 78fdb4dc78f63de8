from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.catalogue import slots
from apps.calculation.language.entries import Address, Month
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.parameters import Number
from apps.calculation.language.text import clean_text
from apps.calculation.language.units import convert
from apps.calculation.records.tables import Column, Rows
from apps.calculation.records.validation import REFUSED

from ..parser.headings import Shape
from ..parser.rows import RowParser
from .base import Change, Export, ImportTarget

RECEIPT, REASON = " receipt", " gap reason"


class Series(NamedTuple):
    key: str
    label: str
    number: Number
    address: Address


def _series(draft: PeriodResult) -> Iterator[Series]:
    methodology = draft.project.methodology
    for number, here in slots(methodology.monitored_parameters.values(), draft.context):
        if isinstance(number, Number) and number.is_cumulative and number.may_apply(here):
            address = number.address(here)
            row = methodology.name_of(address._replace(column=""), here)
            key = f"{row} {number.key}" if address.row else number.key
            yield Series(key, methodology.name_of(address, here), number, address)


def _updated(old: Month, unit: str, reading: str, receipt: str, reason: str) -> Month:
    if reading:
        amount = convert(Decimal(reading), unit, old.unit)
        old = structs.replace(old, reading=amount, gap_reason=reason)
    return (
        structs.replace(old, receipt=convert(Decimal(receipt), unit, old.unit)) if receipt else old
    )


class ReadingsTarget(ImportTarget):
    key = "readings"
    title = gettext_noop("Monthly readings")
    help = gettext_noop("One row for each month, and a column for each amount that adds up.")

    def shape(self, draft: PeriodResult) -> Shape:
        columns = [Column("month", _("Month"), required=True, calendar="month")]
        for key, label, number, _address in _series(draft):
            # A month's amount may be 0 even where the period's may not.
            monthly = Number(key=key, label=label, unit=number.unit, other_units=number.other_units)
            columns += [
                Column(key, label, monthly),
                Column(key + RECEIPT, _("%s, receipt") % label, monthly),
                Column(key + REASON, _("%s, reason for a stated value") % label, read=clean_text),
            ]
        return Shape(columns=columns, identifier="month")

    def read(self, parser: RowParser, draft: PeriodResult) -> Rows:
        rows = parser.read()
        if list(rows.columns) == ["month"]:
            parser.refuse(None, "", _("No column is known to hold readings."))
        in_period, seen = {f"{part.start:%Y-%m}" for part in draft.period.span.months()}, set()
        for row, month in enumerate(rows.columns.get("month", ())):
            if month in seen and month != REFUSED:
                parser.refuse(row, "month", _("This month is given more than once."))
            elif month not in in_period and month != REFUSED:
                parser.refuse(row, "month", _("Must be a month %s.") % draft.period.span.in_words)
            seen.add(month)
        return rows

    def change(self, rows: Rows, draft: PeriodResult, *, adds: bool) -> Change:
        """An empty cell leaves what is stored for that month."""
        change = Change(dict(draft.period.values))
        for key, _label, number, address in _series(draft):
            entry = change.entry(address)
            months = {month.month: month for month in entry.months}
            blank = [""] * len(rows)
            given = (rows.columns.get(key + part, blank) for part in ("", RECEIPT, REASON))
            for name, reading, receipt, reason in zip(rows.columns["month"], *given, strict=True):
                if reading or receipt:
                    old = months.get(name, Month(name, number.unit))
                    months[name] = _updated(old, number.unit, reading, receipt, reason)
                    in_order = tuple(months[m] for m in sorted(months))
                    change.writes[address] = replace(entry, months=in_order)
        change.supports = list(change.writes)
        return change

    def export(self, draft: PeriodResult) -> Export:
        names = [f"{part.start:%Y-%m}" for part in draft.period.span.months()]
        headings, columns = ["month"], [list[str | Decimal](names)]
        for key, _label, number, address in _series(draft):
            entry = draft.entered.get(address)
            stored = {month.month: month for month in entry.months} if entry else {}
            months = [stored.get(name, Month(name, number.unit)) for name in names]
            readings, receipts = [m.reading for m in months], [m.receipt for m in months]
            for suffix, amounts in (("", readings), (RECEIPT, receipts)):
                headings.append(f"{key}{suffix} ({number.unit})")
                pairs = zip(amounts, months, strict=True)
                cells = ["" if a is None else convert(a, m.unit, number.unit) for a, m in pairs]
                columns.append(cells)
            if any(month.gap_reason for month in months):
                headings.append(key + REASON)
                columns.append([month.gap_reason for month in months])
        return headings, [list(row) for row in zip(*columns, strict=True)]
