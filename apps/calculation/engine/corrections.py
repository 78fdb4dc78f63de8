"""Moves what an uncalibrated instrument measured against the project."""

from collections.abc import Iterator
from functools import reduce
from operator import add

from ..language.checks import Check
from ..language.context import Context
from ..language.entries import Address
from ..language.expressions import Days, Expression, Fact, in_unit, lowest
from ..language.messages import gettext as _
from ..language.numbers import show
from ..language.parameters import ConservativeDirection, Number, Table
from ..language.units import convert
from ..records.deliveries import DELIVERIES
from ..records.monthly import monthly_facts
from .inputs import PeriodInputs, ProjectInputs
from .instruments import Gap, Instrument, combined_gaps, gaps


class Corrector:
    def __init__(self, project: ProjectInputs, period: PeriodInputs, checks: list[Check]) -> None:
        self.project, self.period, self.checks = project, period, checks
        self.span = period.span
        self.instruments = project.serving(self.span)

    def formula(
        self, number: Number, here: Context, measured: Expression, records: str, is_dropped: bool
    ) -> Expression | None:
        address = number.address(here)
        row_name = self._table(number.table).row_name(here) if number.table else ""
        instruments = [meter for meter in self.instruments if meter.is_for(number, row_name)]
        self._check_service(address, instruments)
        uncovered = combined_gaps(instruments, self.span)
        if not uncovered:
            return None
        self._warn(number, address, uncovered, is_dropped)
        if is_dropped:
            return None
        if records == "readings":
            parts = self._by_month(number, here, uncovered)
        elif records == DELIVERIES:
            parts = self._by_delivery(number, uncovered)
        else:
            parts = self._by_days(measured, uncovered)
        shift = reduce(add, parts)
        if number.conservative_direction is ConservativeDirection.LOWER:
            return measured - shift
        return lowest(100, measured + shift) if number.unit == "%" else measured + shift

    def _by_days(self, measured: Expression, uncovered: list[Gap]) -> Iterator[Expression]:
        in_period = Days.of(self.span, "d", _("Days in the period"))
        for position, gap in enumerate(uncovered, 1):
            label = _("Days without a valid calibration, %s") % gap.span.in_words
            share = Days.of(gap.span, f"d_{position}", label) / in_period
            yield measured * share * _error(gap, position)

    def _by_month(
        self, number: Number, here: Context, uncovered: list[Gap]
    ) -> Iterator[Expression]:
        """A reading that takes in any uncovered day is affected as a whole."""
        address = number.address(here)
        readings = monthly_facts(number, address, here.entry(address), self.span)
        for month, reading in readings.items():
            touching = [
                (at, gap) for at, gap in enumerate(uncovered, 1) if gap.span.overlaps(month)
            ]
            if touching:
                position, gap = max(touching, key=lambda numbered: numbered[1].error)
                yield number.in_own_unit(reading, reading.unit) * _error(gap, position)

    def _by_delivery(self, number: Number, uncovered: list[Gap]) -> Iterator[Expression]:
        deliveries, sales = self.period.deliveries, self.project.methodology.sales
        assert deliveries
        assert sales
        unit, host = sales.unit.symbol, self.project.host_country
        for position, gap in enumerate(uncovered, 1):
            counted = deliveries.summary.counted(gap.span, host, f"V_{position}", unit)
            yield in_unit(counted, unit, number.unit) * _error(gap, position)

    def _warn(
        self, number: Number, address: Address, uncovered: list[Gap], is_dropped: bool
    ) -> None:
        wording = _(
            "%(instrument)s was uncalibrated %(days)s, so that part is raised by %(error)s%%."
        )
        if number.conservative_direction is ConservativeDirection.LOWER:
            wording = _(
                "%(instrument)s was uncalibrated %(days)s, so that part is lowered by %(error)s%%."
            )
        if is_dropped:
            wording = _(
                "%(instrument)s was uncalibrated %(days)s. Moving that part by %(error)s%% would "
                "raise the reductions here, so it stays as measured."
            )
        for gap in uncovered:
            days, error = gap.span.in_words, show(gap.error)
            message = wording % {"instrument": gap.instrument, "days": days, "error": error}
            self.checks.append(
                Check.warning("uncalibrated", address, message, *gap.span, gap.error)
            )

    def _check_service(self, address: Address, instruments: list[Instrument]) -> None:
        services = (instrument.service_within(self.span) for instrument in instruments)
        served = {day for service in services if service for day in service.each_day()}
        if 0 < len(served) < self.span.days:
            message = _("On %d days, none of the instruments for this value was in service.")
            days = self.span.days - len(served)
            self.checks.append(Check.warning("no-instrument", address, message % days, days))

    def check_named_rows(self, context: Context) -> None:
        """Renaming a row must not quietly free it from its instrument."""
        for instrument in self.instruments:
            for target, _colon, name in (measure.partition(":") for measure in instrument.measures):
                if not name or not any(gaps(instrument, self.span)):
                    continue
                table = self._table(target.partition(".")[0])
                rows = map(context.in_row, context.rows(table.key))
                if name.casefold() not in {table.row_name(row).casefold() for row in rows}:
                    message = _(
                        "%(instrument)s lacks a calibration, but has no row “%(row)s” here. "
                        "If that row was renamed, link the instrument to its new name."
                    )
                    values = {"instrument": instrument.name, "row": name}
                    warning = Check.warning(
                        "no-such-row", Address(table.key), message % values, name
                    )
                    self.checks.append(warning)

    def _table(self, key: str) -> Table:
        table = self.project.methodology.parameters[key]
        assert isinstance(table, Table)
        return table


def _error(gap: Gap, position: int) -> Fact:
    label = _("Error of %(instrument)s, %(percent)s%%, as a fraction")
    label %= {"instrument": gap.instrument, "percent": show(gap.error)}
    key = f"error:{gap.instrument}:{gap.span.start}"
    return Fact(key, label, f"e_{position}", "", convert(gap.error, "%", ""))
