from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculation.language.numbers import (
    BadValueError,
    NumberFormat,
    OtherFormatError,
    read_typed,
    show,
    using_format,
)
from apps.calculation.methodologies import METHODOLOGIES

POINT, COMMA = NumberFormat.POINT, NumberFormat.COMMA
CANE = METHODOLOGIES["cane-lca"].parameters


@pytest.mark.parametrize(
    ("text", "number_format", "number", "rest"),
    [
        ("1,234.5", POINT, "1234.5", ""),
        ("1.234,5", COMMA, "1234.5", ""),
        ("1,234", POINT, "1234", ""),
        ("1,234", COMMA, "1.234", ""),
        (" 38 500 000 ", POINT, "38500000", ""),
        ("38\u202f500,25", COMMA, "38500.25", ""),
        ("1\u2019234.5", POINT, "1234.5", ""),
        ("3,85,00,000", POINT, "38500000", ""),
        ("๑,๒๓๔.๕", POINT, "1234.5", ""),
        ("１２．５", POINT, "12.5", ""),
        (".5", POINT, "0.5", ""),
        ("7.3E-05", POINT, "0.000073", ""),
        ("0.000 073", POINT, "0.000073", ""),
        ("\u22124", POINT, "-4", ""),
        ("\u200e55%", POINT, "55", "%"),
        ("36 l/100 km", POINT, "36", "l/100 km"),
        ("10,4 t/rai", COMMA, "10.4", "t/rai"),
    ],
)
def test_numbers_are_read_as_people_type_them(text, number_format, number, rest):
    assert read_typed(text, number_format) == (Decimal(number), rest)


@pytest.mark.parametrize(
    ("text", "number_format", "reading"),
    [
        ("4,5", POINT, "4.5"),
        ("0,125", POINT, "0.125"),
        ("1.234,5", POINT, "1234.5"),
        ("1234,567", POINT, "1234.567"),
        ("4.5", COMMA, "4.5"),
        ("1.234.567", POINT, "1234567"),
    ],
)
def test_the_other_format_is_asked_about(text, number_format, reading):
    with pytest.raises(OtherFormatError) as question:
        read_typed(text, number_format)
    assert question.value.meant == Decimal(reading)


@pytest.mark.parametrize(
    "text",
    [
        "",
        ".",
        "abc",
        "4 5",
        "1,2,3",
        "1..2",
        "5-6",
        "NaN",
        "inf",
        "1e999",
        "1e-99",
        "9" * 200,
        "1 234,567.8",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(BadValueError) as refusal:
        read_typed(text, POINT)
    assert not isinstance(refusal.value, OtherFormatError)


@given(st.decimals(-(10**12), 10**12, places=6), st.sampled_from(NumberFormat))
def test_what_is_shown_reads_back_the_same(number, number_format):
    with using_format(number_format):
        assert read_typed(show(number), number_format) == (number, "")


@pytest.mark.parametrize(
    ("key", "unit", "value"),
    [
        ("cane_area", "ไร่", "0.32"),
        ("cane_yield", "Tonnes per Hectare", "2"),
        ("grid_factor", "kg CO₂ / kWh", "2"),
        ("ethanol_used", "m³", "2000"),
        ("truck_economy", "L/km", "0.5"),
        ("sugar_recovery", "kg/t", "0.2"),
    ],
)
def test_units_are_understood_however_they_are_spelled(key, unit, value):
    assert CANE[key].entry(Decimal(2), unit).value == Decimal(value)


@pytest.mark.parametrize(
    ("key", "number", "unit", "cause"),
    [
        ("truck_capacity", 2, "ton", "ambiguous"),
        ("cane_yield", 2, "tons/ha", "ambiguous"),
        ("cane_yield", 2, "l/ha", "wrong kind"),
        ("burned_share", 2, "l/kl", "wrong kind"),
        ("cane_yield", 2, "ha/t", "wrong kind"),
        ("cane_area", 2, "²", "not a unit"),
        ("truck_economy", 0, "l/100km", "above 0"),
    ],
)
def test_a_wrong_unit_is_refused(key, number, unit, cause):
    with pytest.raises(BadValueError, match=cause):
        CANE[key].entry(Decimal(number), unit)
