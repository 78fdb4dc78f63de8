from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from msgspec import structs

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.language.catalogue import slots
from apps.calculation.language.entries import BLANK, Address, Month, counterpart, row_names
from apps.calculation.language.messages import gettext as _
from apps.calculation.language.messages import gettext_noop
from apps.calculation.language.parameters import Number
from apps.calculation.language.text import MAX_TEXT, clean_text
from apps.calculation.language.units import convert, show_unit
from apps.calculation.records.monthly import readings_of
from apps.calculation.records.tables import Column, Rows

from ..parser.headings import Shape
from ..parser.months import by_month
from ..parser.rows import RowParser
from .base import Change, Explained, Export, ImportTarget, Mode, Tally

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
            key, label = number.key, methodology.name_of(address, here)
            if address.row:
                own = methodology.name_of(address._replace(column=""), here)
                name = row_names(draft.context.entries, address.key)[address.row] or own
                key, label = f"{name} {key}", label.replace(own, name, 1)
            yield Series(key, label, number, address)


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
        return by_month(parser, rows) if "month" in rows.columns else rows

    def change(self, rows: Rows, draft: PeriodResult, mode: Mode | None) -> Change:
        """An empty cell leaves what is stored for that month."""
        change, added, replaced = Change(dict(draft.period.values)), 0, 0
        for key, _label, number, address in _series(draft):
            entry = change.entry(address)
            months = {month.month: month for month in entry.months}
            blank, came_in = [""] * len(rows), rows.origin.units.get(key, "")
            unit = came_in if came_in in number.units and not months else number.unit
            unit = entry.months[-1].unit if months else unit
            comment = _with_account(entry.comment, rows)
            given = (rows.columns.get(key + part, blank) for part in ("", RECEIPT, REASON))
            for name, reading, receipt, reason in zip(rows.columns["month"], *given, strict=True):
                if reading or receipt:
                    added, replaced = added + (name not in months), replaced + (name in months)
                    old = months.get(name, Month(name, unit))
                    months[name] = _updated(old, number.unit, reading, receipt, reason)
                    in_order = tuple(months[m] for m in sorted(months))
                    change.writes[address] = replace(entry, months=in_order, comment=comment)
        change.supports, change.tally = list(change.writes), Tally(added, replaced)
        return change

    def figures(self, change: Change, draft: PeriodResult) -> Mapping[Address, object]:
        """An amount with a month missing has no total."""
        span, totals = draft.period.span, {}
        for series in (series for series in _series(draft) if series.address in change.writes):
            months = readings_of(series.number, change.writes[series.address], span)
            if len(months) == len(span.months()):
                totals[series.address] = sum(months.values(), Decimal(0))
        return totals

    def export(self, draft: PeriodResult) -> Export:
        if not any(entry.months for entry in draft.entered.values()):
            return self.template(draft)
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
        return Export(headings, [list(row) for row in zip(*columns, strict=True)])

    def template(self, draft: PeriodResult) -> Export:
        names = [f"{part.start:%Y-%m}" for part in draft.period.span.months()]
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
