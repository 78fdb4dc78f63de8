"""A figure shows the digits that it has."""

from decimal import Decimal

import pytest

from apps.calculation.language.numbers import NumberFormat, show_derived, using_format
from apps.calculation.statement.values import StatedValue
from apps.common.templatetags.figures import amount, full_amount, previous_amount, quantity

SURVEYED = Decimal("47.72369219240650870682272337996003")


def value(number, unit, **more):
    more |= {key: Decimal(more[key]) for key in ("given", "previous_number") if key in more}
    return StatedValue("a", "A", "entered", number=Decimal(number), unit=unit, **more)


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (SURVEYED, "47.72"),
        ("0.11751579", "0.1175"),
        ("0.29999719", "0.3000"),
        ("0.300000", "0.3"),
        ("1482.974", "1,483"),
        ("39384880.4", "39,384,880"),
        ("-0.000123456", "\u22120.0001235"),
        ("0", "0"),
    ],
)
def test_a_derived_number_has_four_digits_or_all_its_whole_ones(number, shown):
    assert show_derived(Decimal(number)) == shown


def test_a_derived_number_is_in_the_users_format():
    with using_format(NumberFormat.COMMA):
        assert show_derived(SURVEYED) == "47,72"


@pytest.mark.parametrize(
    ("stated", "shown"),
    [
        (value("47.723690", "%", given="47.723690", given_unit="%"), "47.723690%"),
        (value(SURVEYED, "%", step="a.derived"), "47.72%"),
        (value(SURVEYED, "%", step="a.derived", given="55", given_unit="%"), "47.72%"),
        (value("556.125", "ha", step="a.derived", given="556.125", given_unit="ha"), "556.125 ha"),
        (value("12.345", "t", given="12345", given_unit="kg"), "12.345 t"),
        (value("27.77777777777777777778", "MWh", given="100", given_unit="GJ"), "27.78 MWh"),
    ],
)
def test_only_what_was_not_typed_is_rounded(stated, shown):
    assert amount(stated).replace("\u00a0", " ") == shown


@pytest.mark.parametrize(("before", "shown"), [(SURVEYED, "47.72%"), ("47.7236925", "47.7236925%")])
def test_last_periods_number_keeps_what_may_have_been_typed(before, shown):
    assert previous_amount(value(50, "%", previous_number=before)) == shown


def test_equations_and_comparisons_keep_seven_digits():
    assert quantity(SURVEYED, "%") == "47.72369%"
    assert full_amount(value(SURVEYED, "%", step="a.derived")) == "47.72369%"
