"""Numbers, units, symbols and dates, written the same way on every page and in every report."""

import re
from datetime import date, datetime
from decimal import Decimal

from django import template
from django.utils import dateformat
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext

from apps.calculation.engine.figures import Figures
from apps.calculation.engine.methodology import Methodology
from apps.calculation.engine.scheme import Headline, Scheme
from apps.calculation.language import numbers, units
from apps.calculation.language.checks import Level
from apps.calculation.language.dates import Span, month_label
from apps.calculation.records.deliveries import VERDICTS
from apps.calculation.schemes.credits.estimate import exceeds_estimate, over_estimate
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedCheck, StatedParameter, StatedValue

from .moments import in_shown_zone

register = template.Library()
ABSENT = "–"


@register.filter
def tonnes(value: Decimal | None) -> str:
    return ABSENT if value is None else numbers.show(value, 2)


@register.filter
def whole(value: Decimal | int | None) -> str:
    return ABSENT if value is None else numbers.show(value, 0)


@register.filter
def quantity(value: Decimal | None, unit: str) -> str:
    """Show a number in a worked equation, with enough digits to check it by hand."""
    if value is None:
        return ABSENT
    shown = numbers.show(value, 2) if unit == "tCO2e" else numbers.show_briefly(value)
    return units.with_unit(shown.removesuffix(numbers.show(0, 2)[1:]), unit)


@register.filter
def derived(value: Decimal | None, unit: str) -> str:
    """Show a worked-out number in a list or a sentence."""
    if value is None or unit == "tCO2e":
        return quantity(value, unit)
    return units.with_unit(numbers.show_derived(value), unit)


@register.filter
def typed_or_derived(value: Decimal | None, unit: str) -> str:
    return ABSENT if value is None else units.with_unit(numbers.show_typed_or_derived(value), unit)


@register.filter
def amount(value: StatedValue) -> str:
    """Show every digit that was typed, and of a derived value those that it is good for."""
    number, given = value.number, value.given
    if number is None:
        return ABSENT
    if value.given_unit in ("", value.unit) and (not value.step or number == given):
        typed = given if value.step and given is not None else number
        return units.with_unit(numbers.show(typed), value.unit or value.counts)
    # From kg to t only the point moves, so the digits are still the typed ones.
    digits = numbers.significant_digits
    if not value.step and given is not None and digits(number) <= digits(given):
        return typed_or_derived(number, value.unit)
    return derived(number, value.unit)


@register.filter
def previous_amount(value: StatedValue) -> str:
    """Show last period's number. A statement does not say whether that one was typed."""
    if value.previous_number == value.number:
        return amount(value)
    return typed_or_derived(value.previous_number, value.unit or value.counts)


@register.filter
def full_amount(value: StatedValue) -> str:
    """Show a value beside another, from which it may differ only in a late digit."""
    is_typed = not value.step and value.given_unit in ("", value.unit)
    return amount(value) if is_typed else quantity(value.number, value.unit)


register.filter("remarks_on", Statement.remarks_on)
register.filter("evidence_for", Statement.evidence_for)
register.filter("edits_behind", Statement.edits_behind)


@register.filter
def remarks_within(statement: Statement, parameter: StatedParameter) -> list[StatedCheck]:
    return [c for c in statement.checks if c.key == parameter.key and c.level is not Level.MISSING]


register.filter("explanation_of", Statement.explanation_of)


@register.filter
def signed(value: Decimal | None) -> str:
    return f"+{tonnes(value)}" if value and numbers.rounded(value, 2) > 0 else tonnes(value)


@register.filter
def signed_as_on_record(value: Decimal) -> str:
    """Show a change as the frozen text beside it would, so that a line has one number format."""
    with numbers.using_format(numbers.NumberFormat.POINT):
        return signed(value)


@register.filter
def briefly(value: Decimal | None) -> str:
    return ABSENT if value is None else numbers.show_briefly(value)


register.filter("exactly", numbers.show)
register.filter("unit", units.show_unit)


@register.filter
def symbol(printed: str) -> str:
    """`COEF_i^FF` gets its subscript and superscript."""
    base, *scripts = re.split(r"(?=[_^])", printed)
    tagged = (({"_": "sub", "^": "sup"}[script[0]], script[1:]) for script in scripts)
    return format_html("<var>{}{}</var>", base, format_html_join("", "<{0}>{1}</{0}>", tagged))


@register.filter
def day(value: date) -> str:
    local = in_shown_zone(value) if isinstance(value, datetime) else value
    return dateformat.format(local, "j F Y").replace(" ", "\u00a0")


@register.filter
def days(span: Span) -> str:
    first = dateformat.format(span.start, "j M" if span.start.year == span.end.year else "j M Y")
    return f"{first} – {dateformat.format(span.end, 'j M Y')}"


@register.filter
def roughly(value: Decimal) -> str:
    """Show three significant digits, for the axis of a chart."""
    places = max(0, 2 - value.adjusted())
    return numbers.show(Decimal(numbers.plain(numbers.rounded(value, places))))


@register.filter
def verdict(key: str) -> str:
    return gettext(VERDICTS[key])


@register.filter
def month(text: str, span: Span) -> str:
    """Name a month such as 2008-01 by the days that `span` has of it."""
    first = date.fromisoformat(f"{text}-01")
    whole = Span(first, first).whole_month
    return month_label(next((part for part in span.months() if part.overlaps(whole)), whole))


@register.filter
def figure(figures: Figures, headline: Headline) -> str:
    value = headline.of(figures)
    return ABSENT if value is None else numbers.show(value, headline.places)


@register.filter
def certified(figures: Figures, scheme: Scheme) -> str:
    """Give what an opinion would certify, with its unit as a sentence has it."""
    headline = scheme.certified
    return f"{figure(figures, headline)} {gettext(headline.noun or units.show_unit(headline.unit))}"


@register.filter
def part(scheme: Scheme, name: str) -> list[str]:
    """Name the templates for a part of a page: the scheme's own, or else the plain one."""
    return [f"schemes/{scheme.key}/{name}.html", f"schemes/any/{name}.html"]


register.filter("over_estimate", over_estimate)
register.filter("exceeds_estimate", exceeds_estimate)
register.filter("item", lambda mapping, key: mapping.get(key))


@register.filter
def origin(methodology: Methodology, records: str) -> str:
    if kind := methodology.record_kinds.get(records):
        return gettext(kind.origin)
    return {
        "readings": gettext("from monthly readings"),
        "helpers": gettext("from the helpers"),
        "totals": gettext("from the factory totals"),
    }.get(records, gettext("as typed"))
