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
from ...records.survey import Survey
from ..derivations import Derivation, Derived
from ..inputs import setting_of


def check_records(derived: Derived) -> Iterator[Check]:
    context, methodology = derived.context, setting_of(derived.context).methodology
    for number, here in slots(methodology.recorded_monthly, context):
        if isinstance(number, Number) and number.needs_readings and number.is_given(here):
            address = number.address(here)
            has_records = derived.derivations.get(address, Derivation()).records
            if number.amount(here) and not has_records:
                message = _("The methodology records this monthly. Enter the monthly readings.")
                yield Check(Level.TO_SUBMIT, address, message, "readings")
    for survey in methodology.surveys:
        share = survey_coverage(survey, context)
        if survey.coverage and share is not None and share < 100:
            message = _(
                "The survey covers %(share)s%% of the %(of)s; the methodology asks for all of it."
            )
            message %= {"share": show(share), "of": _(survey.coverage.of)}
            yield Check.warning("coverage", Address(survey.coverage.warn_at), message, share)


def check_twin_rows(context: Context) -> Iterator[Check]:
    setting = setting_of(context)
    for survey in setting.methodology.surveys:
        records = setting.period.records.get(survey.key)
        if records and (twins := records.summary.twins or survey.twins(records.load())).count:
            address, message = Address(survey.figures[0].key), survey.twins_in_words(twins)
            yield Check.warning("twin-farms", address, message, twins.count, twins.size)


def survey_coverage(survey: Survey, context: Context) -> Decimal | None:
    """Return the percentage, rounded down, of what the survey has to cover."""
    period = setting_of(context).period
    if not (survey.coverage and (records := period.records.get(survey.key))):
        return None
    typed = period.values.get(Address(survey.coverage.typed), BLANK).value
    try:
        needed = survey.coverage.needed.value(context)
    except MissingError:
        return None
    size: Decimal = records.summary.totals[survey.size.key]
    whole = max(needed, size, typed if isinstance(typed, Decimal) else 0)
    return (size * 100 / whole).quantize(Decimal("0.1"), ROUND_FLOOR)
