from datetime import date
from decimal import Decimal

import pytest

from apps.calculation.language.dates import Span, end_of_years
from apps.calculation.schemes.credits.calendar import split_by_year
from apps.calculation.schemes.credits.estimate import ex_ante

from ..files import case, periods_of, result_of, results_of


def rice_with_reductions(text):
    """Baseline 1,000 × 0.02 × 15 × 44/12 = 1,100 t, and nothing else but the leakage."""
    crop = {"name": "Maize", "fertiliser_emissions": str(1100 - Decimal(text)), "fuel_emissions": 0}
    return result_of(
        "rice-long-an",
        ethanol_used=1000,
        ethanol_energy_content=0.02,
        gasoline_carbon=15,
        carbon_oxidised=1,
        transport_fuel=0,
        displaced_crops=[crop],
    ).figures


@pytest.mark.parametrize(
    ("reductions", "creditable"),
    [("1100", 1100), ("99.9999996", 100), ("99.9999994", 99), ("0.9", 0), ("-5", 0)],
)
def test_credits_are_rounded_to_six_decimals_and_then_down(reductions, creditable):
    assert rice_with_reductions(reductions).creditable == creditable


def test_an_unfinished_period_leaves_later_ones_without_credits_but_with_reductions():
    document = case("cane-molasses")
    del periods_of(document)[0]["values"]["cane_yield"]
    first, second, _third = (result.figures for result in results_of(document))
    assert (round(first.baseline_emissions), first.emission_reductions) == (62_873, None)
    assert (round(second.emission_reductions), second.creditable) == (34_339, None)


def test_leakage_waits_for_unknown_hectares_and_does_not_take_them_as_zero():
    document = case("cane-leakage")
    del periods_of(document)[0]["values"]["deforestation_ruled_out"]
    second = results_of(document)[1]
    assert second.problems == []
    assert second.figures.leakage is None


@pytest.mark.parametrize(
    ("start", "years", "end"),
    [
        (date(2008, 12, 1), 7, date(2015, 11, 30)),
        (date(2008, 2, 29), 7, date(2015, 2, 28)),
        (date(2008, 2, 29), 4, date(2012, 2, 28)),
        (date(2007, 3, 1), 1, date(2008, 2, 29)),
    ],
)
def test_a_crediting_period_ends_the_day_before_its_anniversary(start, years, end):
    assert end_of_years(start, years) == end


def test_the_estimate_is_in_proportion_to_days_except_for_a_whole_year():
    assert ex_ante(Decimal(3650), Span(date(2008, 1, 1), date(2008, 12, 31))) == 3650
    assert ex_ante(Decimal(3650), Span(date(2008, 1, 1), date(2008, 2, 29))) == 600


def test_reductions_are_split_over_calendar_years_and_add_up():
    shares = split_by_year(Decimal(1000), Span(date(2008, 12, 1), date(2009, 11, 30)), 2)
    assert shares == [(2008, 31, Decimal("84.93")), (2009, 334, Decimal("915.07"))]
