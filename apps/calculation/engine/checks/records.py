"""Checks that a period has the records which its methodology asks for."""

from collections.abc import Iterator
from decimal import ROUND_FLOOR, Decimal

from ...language.catalogue import slots
from ...language.checks import Check, Level
from ...language.context import Context, MissingError
from ...language.entries import BLANK, Address
from ...language.messages import gettext as _
from ...language.numbers import show
from ...language.parameters import Number
from ...records.survey import find_twins
from ..derivations import Derivation, Derived
from ..inputs import PeriodInputs
from ..methodology import Methodology


def check_records(
    methodology: Methodology, period: PeriodInputs, derived: Derived
) -> Iterator[Check]:
    context = derived.context
    for number, here in slots(methodology.recorded_monthly, context):
        if isinstance(number, Number) and number.needs_readings and number.is_given(here):
            address = number.address(here)
            has_records = derived.derivations.get(address, Derivation()).records
            if number.amount(here) and not has_records:
                message = _("The methodology records this monthly. Enter the monthly readings.")
                yield Check(Level.TO_SUBMIT, address, message, "readings")
    coverage = survey_coverage(methodology, period, context)
    if coverage is not None and coverage < 100:
        message = _("The survey covers %s%% of the cane; the methodology asks for all of it.")
        yield Check.warning("coverage", Address("cane_yield"), message % show(coverage), coverage)


def check_twin_farms(context: Context) -> Iterator[Check]:
    if survey := context.setting.period.survey:
        twins = survey.summary.twins or find_twins(survey.load())
        if twins.count:
            address = Address("cane_area")
            yield Check.warning("twin-farms", address, twins.message, twins.count, twins.area)


def survey_coverage(
    methodology: Methodology, period: PeriodInputs, context: Context
) -> Decimal | None:
    """In percent, rounded down, of the land that the ethanol needs or of the area typed in."""
    if not (period.survey and methodology.surveyed_area):
        return None
    typed = period.values.get(Address("cane_area"), BLANK).value
    try:
        whole = max(
            methodology.surveyed_area.value(context), typed if isinstance(typed, Decimal) else 0
        )
    except MissingError:
        return None
    area = period.survey.summary.totals["area"]
    return (area * 100 / max(whole, area)).quantize(Decimal("0.1"), ROUND_FLOOR)
