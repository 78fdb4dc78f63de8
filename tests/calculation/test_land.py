"""Land is charged on a year's production, as measured."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculation.analysis.causes import with_causes
from apps.calculation.analysis.tipping_points import tipping_points
from apps.calculation.language.checks import Level
from apps.calculation.language.dates import Span, project_year
from apps.calculation.language.entries import Address
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.build import build_statement

from ..files import (
    SURVEY,
    case,
    cut,
    in_edition,
    meter,
    monthly,
    periods_of,
    result_of,
    results_of,
    variant,
)

JUICE, SHORT = "cane-juice", "cane-short-periods"
TINY = Decimal("1e-18")
PER_KL = Decimal("13.2") / 68  # ha


def year(pre_project=3000, **values):
    by_energy = {
        "displacement_method": "energy-content",
        "ethanol_energy_content": 21,
        "gasoline_energy_content": 32,
    }
    document = variant(
        JUICE, by_energy, forest_dry_matter=127, **({"cane_area": pre_project} | values)
    )
    document["fixed"]["pre_project_cane_area"] = pre_project
    return document


def day_of(document, number):
    return str(date.fromisoformat(periods_of(document)[0]["start"]) + timedelta(number))


def leakage(document):
    return sum(result.figures.leakage for result in results_of(document))


def test_a_year_cut_in_halves_bears_the_same_land():
    # 30,000 kl need 5,823.53 ha; 2,823.53 of them × 127 × 0.5 × 44/12 = 657,411.76 t.
    whole = year()
    halves = cut(whole, day_of(whole, 180), ethanol_used=[15_000_000] * 2)
    assert round(leakage(whole)) == round(leakage(halves)) == 657_412
    assert leakage(in_edition(1, halves)) == 0
    assert results_of(halves)[1].figures.creditable == 0


@given(
    st.lists(st.integers(0, 363), min_size=1, max_size=5, unique=True),
    st.lists(st.tuples(st.integers(0, 12_000), st.integers(0, 100)), min_size=6, max_size=6),
    st.integers(1000, 9000),
    st.booleans(),
)
def test_cutting_a_year_into_periods_never_lowers_its_leakage(days, parts, before, has_production):
    made = [kilolitres for kilolitres, _sold in parts[: len(days) + 1]]
    stock, stocks, sold = 0, [], []
    for kilolitres, percent in parts[: len(days) + 1]:
        stocks.append(stock)
        sold.append((stock + kilolitres) * percent // 100)
        stock += kilolitres - sold[-1]
    totals, amounts = {"ethanol_used": sum(sold) * 1000}, {"ethanol_used": [s * 1000 for s in sold]}
    if has_production:
        totals["ethanol_produced"] = sum(made)
        amounts |= {"ethanol_produced": made, "opening_stock": stocks}
    whole = year(before, **totals)
    pieces = cut(whole, *(day_of(whole, day) for day in sorted(days)), **amounts)
    assert leakage(pieces) > leakage(whole) - TINY


@pytest.mark.parametrize(
    ("values", "kilolitres"),
    [
        ({}, 30_000),
        ({"ethanol_produced": 34_000}, 34_000),
        ({"ethanol_produced": 20_000}, 30_000),
        ({"ethanol_produced": 20_000, "opening_stock": 4_000}, 26_000),
        ({"ethanol_produced": 28_000, "opening_stock": 4_000}, 28_000),
        ({"opening_stock": 4_000}, 30_000),
    ],
)
def test_the_area_follows_the_larger_of_production_and_sales_from_it(values, kilolitres):
    (result,) = results_of(year(**values))
    assert abs(result.steps["area_needed"].value - kilolitres * PER_KL) < TINY


@pytest.mark.parametrize("measures", ["ethanol_used", "ethanol_produced"])
def test_an_uncalibrated_meter_does_not_shrink_the_area(measures):
    plain = year(5700, ethanol_produced=30_000)
    (before,), (after,) = (
        results_of(variant)
        for variant in (
            plain,
            {
                **plain,
                "instruments": [meter(measures=measures, accuracy=2, in_service_from="2000-01-01")],
            },
        )
    )
    assert before.figures.creditable == 2_649
    assert after.figures.leakage == before.figures.leakage
    assert after.figures.creditable <= 2_649


def crossing(**values):
    document = case(SHORT)
    periods_of(document)[3]["values"].update(values)
    return document


def test_a_period_that_crosses_an_anniversary_owes_its_monthly_production():
    owed = results_of(crossing(ethanol_produced=30_000))[3].at(Level.TO_SUBMIT)
    assert (Address("ethanol_produced"), "readings") in {(c.address, c.code) for c in owed}


def test_monthly_production_splits_it():
    readings = monthly(2007, [3000] * 9 + [1000] * 3, "kl", first=4)
    last = results_of(crossing(ethanol_produced=readings))[3]
    assert abs(last.steps["area_needed"].value - (8700 + 27_000) * PER_KL) < TINY
    assert abs(last.figures.carried_forward["area_needed_before"] - 3000 * PER_KL) < TINY


def test_a_month_that_holds_the_anniversary_is_split_by_days():
    document = variant(SHORT)
    document["crediting_periods"][0]["start"] = periods_of(document)[0]["start"] = "2006-01-11"
    periods_of(document)[0]["end"] = "2007-01-31"
    december_and_january = monthly(2006, [500, 3100], "kl", first=12)
    document = cut(
        document,
        "2006-11-30",
        ethanol_used=[1_000_000] * 2,
        ethanol_produced=[20_000, december_and_january],
    )
    needed = results_of(document)[1].steps["area_needed"].value
    assert abs(needed - (20_000 + 500 + 1000) * PER_KL) < TINY


@pytest.mark.parametrize(
    ("first", "day", "bounds"),
    [
        ("2006-01-01", "2006-12-31", ("2006-01-01", "2006-12-31")),
        ("2006-04-15", "2008-04-14", ("2007-04-15", "2008-04-14")),
        ("2006-04-15", "2008-04-15", ("2008-04-15", "2009-04-14")),
        ("2008-02-29", "2009-02-28", ("2008-02-29", "2009-02-28")),
        ("2008-02-29", "2012-02-28", ("2011-03-01", "2012-02-28")),
    ],
)
def test_project_years_run_from_the_anniversaries(first, day, bounds):
    found = project_year(date.fromisoformat(first), date.fromisoformat(day))
    assert found == Span(*map(date.fromisoformat, bounds))


@pytest.mark.parametrize(("typed", "charged"), [(55_700, 100), (40_000, 0)])
def test_leakage_takes_the_larger_of_the_typed_and_the_surveyed_area(typed, charged):
    document = variant("cane-molasses", cane_area=typed, forest_dry_matter=100)
    periods_of(document)[0]["survey"] = SURVEY  # 55,600 ha, as before the project
    (result,) = results_of(document)
    assert result.steps["area_charged"].value == charged
    assert result.context.entry(Address("cane_area")).value == max(typed, 55_600)


def test_the_margins_say_where_a_charge_begins():
    margins = tipping_points(
        build_statement(result_of(JUICE, cane_area=5900, forest_dry_matter=120)),
        METHODOLOGIES["cane-lca"],
    ).margins
    # 30,000 kl × 13.2 t/kl fill the 6,000 ha at 66 t/ha.
    assert [row[2:] for row in margins.rows] == [
        ("above 6,000\xa0ha", "1.7%"),
        ("above 6,000\xa0ha", "3.0%"),
        ("below 66\xa0t/ha", "2.9%"),
        ("below 5,900\xa0ha", "1.7%"),
    ]
    assert "220 tCO₂e" in margins.note


def test_the_margin_on_the_yield_allows_for_the_earlier_part_of_the_year():
    document = case(SHORT)
    periods_of(document)[1]["values"].update(ethanol_produced=14_000)
    rows = tipping_points(
        build_statement(results_of(document)[1]), METHODOLOGIES["cane-lca"]
    ).margins.rows
    # 14,000 kl × 13.2 t/kl on the 2,894.12 ha that the first half left.
    assert rows[2][2] == "below 63.85\xa0t/ha"


def test_answers_are_ranked_by_what_the_other_answer_would_cost():
    (result,) = results_of(year(deforestation_ruled_out=True))
    _lacks_a_tanker, first, second = tipping_points(
        build_statement(result), METHODOLOGIES["cane-lca"]
    ).flips
    assert ([v.address for v in first.values], round(first.tonnes)) == (
        ["deforestation_ruled_out"],
        -657_412,
    )
    assert ([v.address for v in second.values], round(second.tonnes)) == (
        ["mandate_enforced"],
        -31_411,
    )


def test_an_answer_whose_cost_needs_another_value_comes_first():
    result = result_of(JUICE, cane_area=7000, deforestation_ruled_out=True, forest_dry_matter=None)
    flips = {
        flip.values[0].address: flip
        for flip in tipping_points(build_statement(result), METHODOLOGIES["cane-lca"]).flips[:2]
    }
    assert flips["deforestation_ruled_out"][1:] == (None, "Dry matter in the country's forests")


def test_the_years_earlier_land_is_named_as_the_cause_of_a_charge():
    first, second = map(build_statement, results_of(case(SHORT))[:2])
    (cause,) = with_causes(second, first, METHODOLOGIES["cane-lca"]).causes
    assert (cause.name, round(cause.tonnes)) == ("Area needed earlier in the project year", -49_306)
