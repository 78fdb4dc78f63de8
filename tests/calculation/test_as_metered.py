"""Several mills, fuel by volume or energy, and electricity by source."""

from decimal import Decimal

import pytest

from apps.calculation.analysis.causes import with_causes
from apps.calculation.analysis.sensitivity import effects
from apps.calculation.analysis.what_if import WhatIf
from apps.calculation.language.checks import Level
from apps.calculation.language.context import MissingError
from apps.calculation.language.entries import Address
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.project_file import ProjectFileError, parse_project, write_project
from apps.calculation.project_file.recomputation import differences
from apps.calculation.records.monthly import amount_in
from apps.calculation.schemes.credits.design.assessment import estimate
from apps.calculation.statement.build import build_statement

from ..files import (
    DROP,
    case,
    encoded,
    expected,
    meter,
    monthly,
    periods_of,
    result_of,
    results_of,
    variant,
)

CASE, CANE = "cane-as-metered", METHODOLOGIES["cane-lca"]
VALUES = periods_of(case(CASE))[0]["values"]
REDUCTIONS = Decimal(expected(CASE)["periods"][0]["emission_reductions"])
OIL = {"name": "Oil", "factor": 3}


def close_to(number):
    return pytest.approx(Decimal(number), abs=Decimal("1e-6"))


def step(result, key):
    return result.steps[key].value


def problems(result):
    return {str(check.address): check.level.value for check in result.problems}


def warned(result, code):
    return [str(check.address) for check in result.at(Level.WARNING) if check.code == code]


def mills(**first):
    changed = {k: v for k, v in (VALUES["mills"][0] | first).items() if v is not DROP}
    return [changed, *VALUES["mills"][1:]]


def mixed_months():
    """Six months of 1,000 l, three of 80 GJ and three of 500 kg."""
    parts = (([1000] * 6, "l", 1), ([80] * 3, "GJ", 7), ([500] * 3, "kg", 10))
    return {"monthly": [month for part in parts for month in monthly(2008, *part)["monthly"]]}


def with_meter(measures, **values):
    document = variant(CASE, **values)
    document["instruments"] = [meter(measures=measures, accuracy=2)]
    return results_of(document)[0]


def test_each_conversion_is_a_step_and_the_case_has_no_warning():
    result = result_of(CASE)
    by_hand = {
        "fuels.1.amount.derived": "184.3",
        "fuels.2.amount.derived": "250",
        "EL": "8930",
        "s_grid": Decimal(1128) / 8930,
        "captive_power.2.s_i": Decimal(282) / 8930,
        "mills.2.w_i": Decimal(45000) / 150150,
        "mills.1.A_i": Decimal("0.5") / Decimal("0.12645"),
    }
    assert {key: step(result, key) for key in by_hand} == {
        k: close_to(v) for k, v in by_hand.items()
    }
    assert result.at(Level.WARNING) == []


@pytest.mark.parametrize("name", ["cane-molasses", "rice-all-sources"])
@pytest.mark.parametrize(
    ("cells", "tonnes"),
    [
        ({"amount": "2 kl", "density": "0.9 kg/l"}, "1.8"),
        ({"amount": "400000 MJ", "heating_value": 40}, "10"),
        ({"amount": 7, "density": 900, "heating_value": 40}, "7"),
        ({"amount": mixed_months(), "density": 900, "heating_value": 40}, "12.9"),
    ],
)
def test_a_fuel_is_weighed(name, cells, tonnes):
    document = variant(name, fuels=[OIL | cells])
    periods_of(document)[0].update(start="2008-01-01", end="2008-12-31")
    document["crediting_periods"][0]["start"] = "2008-01-01"
    assert step(results_of(document)[0], "PE_fuel") == close_to(Decimal(tonnes) * 3)


@pytest.mark.parametrize(
    ("cells", "lacking"),
    [
        ({"amount": "2 kl", "heating_value": 40}, ["density"]),
        ({"amount": "2 GJ", "density": 900}, ["heating_value"]),
        ({"amount": mixed_months()}, ["density", "heating_value"]),
        ({"amount": mixed_months() | {"value": 13}, "density": 900}, ["heating_value"]),
    ],
)
def test_without_what_converts_a_fuel_there_is_no_result(cells, lacking):
    result = result_of(CASE, fuels=[OIL | cells])
    assert problems(result) == {f"fuels.1.{key}": "missing" for key in lacking}
    assert "PE_fuel" not in result.steps


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"amount": "-5 l"}, "fuels[1].amount: Must be 0 or more, not −5\xa0l"),
        ({"amount": "5 ha"}, "Use t, kg, m³, l, kl, GJ, MJ, TJ"),
        ({"amount": "5 l", "density": 0}, "fuels[1].density: Must be above 0"),
        ({"amount": monthly(2008, ["5 l"], "t")}, "5 l is in another kind of unit"),
    ],
)
def test_an_impossible_fuel_is_refused(cells, cause):
    with pytest.raises(ProjectFileError) as refusal:
        result_of(CASE, fuels=[OIL | cells])
    assert cause in str(refusal.value)


def test_a_density_or_heating_value_in_the_wrong_unit_is_unusual():
    rows = [
        OIL | {"amount": "2 kl", "density": 0.97},
        OIL | {"amount": "2 GJ", "heating_value": 9600},
    ]
    assert warned(result_of(CASE, fuels=rows), "unusual") == [
        "fuels.1.density",
        "fuels.2.heating_value",
    ]


@pytest.mark.parametrize(("typed", "warnings"), [("12 kl", []), ("13 kl", ["fuels.1.amount"])])
def test_a_typed_volume_is_checked_against_the_readings(typed, warnings):
    amount = monthly(2008, [1000] * 12, "l") | {"value": typed}
    result = result_of(CASE, fuels=[OIL | {"amount": amount, "density": 900}])
    assert (warned(result, "typed-differs"), step(result, "PE_fuel")) == (warnings, Decimal("32.4"))


def test_an_amount_converts_between_any_of_its_units():
    context = result_of(
        CASE, fuels=[OIL | {"amount": 1, "density": 900, "heating_value": 40}]
    ).context
    number, row = CANE.parameter_at(Address("fuels", "1", "amount")), context.in_row("1")
    assert amount_in(number, row, Decimal(1000), "l", "kg") == 900
    assert amount_in(number, row, Decimal(36), "GJ", "l") == 1000
    assert amount_in(number, context.in_row("2"), Decimal(5), "kl", "l") == 5000
    with pytest.raises(MissingError):
        amount_in(number, context.in_row("2"), Decimal(5), "t", "l")


def test_the_metered_way_is_asked_for_until_the_other_is_begun():
    blank = {"grid_electricity": DROP, "mills": DROP, "captive_power": [{"name": "A", "factor": 0}]}
    assert list(problems(result_of(CASE, **blank))) == [
        "mills",
        "grid_electricity",
        "captive_power.1.generated",
    ]
    assert list(problems(result_of(CASE, **blank, electricity=9, mill_emissions=0))) == [
        "sugar_recovery",
        "molasses_recovery",
        "molasses_sugars",
        "raw_sugar_sugars",
        "grid_share",
        "captive_power.1.share",
    ]


@pytest.mark.parametrize(
    ("values", "address"),
    [
        ({"electricity": 8930}, "electricity"),
        ({"electricity": monthly(2008, [700] * 12, "MWh")}, "electricity"),
        ({"grid_share": 12}, "grid_share"),
        ({"captive_power": [VALUES["captive_power"][0] | {"share": 80}]}, "captive_power.1.share"),
    ],
)
def test_meters_and_shares_do_not_mix(values, address):
    assert problems(result_of(CASE, **values)) == {address: "error"}


def test_without_any_electricity_all_shares_are_zero():
    idle = [{"name": "Diesel", "generated": 0, "factor": 0.8}]
    result = result_of(CASE, grid_electricity=0, grid_factor=DROP, captive_power=idle)
    keys = ("EL", "s_grid", "captive_power.1.s_i", "PE_grid", "PE_captive")
    assert ([step(result, key) for key in keys], result.problems) == ([0] * 5, [])


def test_a_metered_generator_may_give_its_fuel():
    row = {"name": "Diesel", "generated": 282, "fuel_energy": 3, "fuel_factor": 74.1}
    result = result_of(CASE, captive_power=[row])
    assert (step(result, "PE_captive"), step(result, "EL")) == (Decimal("222.3"), 1410)


def test_power_sold_and_one_mills_figures_beside_the_list_change_nothing():
    result = result_of(
        CASE, power_sold=DROP, sugar_recovery=99, molasses_recovery=9, mill_emissions=5
    )
    assert (step(result, "ER"), result.at(Level.WARNING)) == (close_to(REDUCTIONS), [])


def test_the_checks_on_one_mill_apply_to_each():
    assert problems(result_of(CASE, mills=mills(sugar_recovery=96))) == {
        "mills.1.sugar_recovery": "error"
    }
    assert problems(result_of(CASE, mills=mills(cane_crushed=DROP))) == {
        "mills.1.cane_crushed": "missing"
    }
    assert problems(result_of(CASE, mills=mills(cane_crushed=DROP, emissions=0))) == {}
    assert warned(result_of(CASE, mills=mills(molasses_sugars=0.5)), "unusual") == [
        "mills.1.molasses_sugars"
    ]
    # 90,000 t at 4.5% need 2,000,000 t of cane.
    for crushed, warnings in ((2_000_000, []), (1_999_999, ["mills.1.cane_crushed"])):
        result = result_of(CASE, mills=mills(cane_crushed=crushed))
        assert warned(result, "mill-too-small") == warnings


@pytest.mark.parametrize(("more", "warns"), [(7507, False), (7508, True), (-7508, True)])
def test_the_mills_supply_what_the_ethanol_needs_within_five_percent(more, warns):
    result = result_of(CASE, mills=mills(molasses=90000 + more))
    assert warned(result, "molasses-supplied") == ["mills"] * warns


@pytest.mark.parametrize(
    ("measures", "tonnes"),
    [
        ("grid_electricity", 1128 * Decimal("0.52")),
        ("captive_power.generated:Diesel generator", 282 * Decimal("0.8")),
        ("electricity", 1128 * Decimal("0.52") + 282 * Decimal("0.8")),
        ("fuels.amount:Natural gas", 250 * Decimal("2.693")),
        ("mill_emissions", Decimal(expected(CASE)["periods"][0]["steps"]["PE_mill"])),
    ],
)
def test_an_uncalibrated_meter_raises_what_it_measured(measures, tonnes):
    assert step(with_meter(measures), "ER") == close_to(REDUCTIONS - tonnes * Decimal("0.02"))


def test_a_what_if_converts_again_and_keeps_the_correction():
    row = OIL | {"amount": mixed_months(), "density": 900, "heating_value": 40}
    result = with_meter("fuels.amount", fuels=[row])
    assert step(result, "PE_fuel") == close_to("39.474")  # 12.9 t × 1.02 × 3
    what_if, density = WhatIf(build_statement(result), CANE), Address("fuels", "1", "density")
    assert what_if.effect({density: Decimal(1000)}) == close_to("-1.836")  # 0.6 t × 1.02 × 3
    assert what_if.effect({density: None}) is None
    assert what_if.effect({density._replace(column="amount"): Decimal(10)}) == close_to("9.474")
    assert what_if.effect({Address("grid_electricity"): Decimal(1228)}) == close_to(-52)


def test_sensitivity_goes_through_the_conversions():
    found = {e.value.address: e.change for e in effects(build_statement(result_of(CASE)))}
    assert found["grid_electricity"] == close_to("-5.8656")
    assert found["captive_power.1.generated"] == close_to(0)
    assert found["fuels.1.density"] == found["fuels.1.amount"] == close_to("-5.763061")
    assert found["fuels.2.heating_value"] == close_to(Decimal("673.25") / 101)
    more = result_of(CASE, mills=mills(molasses=90900))
    assert found["mills.1.molasses"] == close_to(step(more, "ER") - REDUCTIONS)
    assert "power_sold" not in found


def test_a_change_of_way_has_causes_that_add_up():
    old, new = (build_statement(result_of(name)) for name in ("cane-molasses", CASE))
    for before, after in ((old, new), (new, old)):
        causes = with_causes(after, before, CANE).causes
        assert "Changes in the calculation itself" not in [cause.name for cause in causes]
        change = round(after.result.value, 2) - round(before.result.value, 2)
        assert sum(cause.tonnes for cause in causes) == change


def test_a_change_from_last_period_is_judged_in_tonnes():
    document = variant(CASE, fuels=[OIL | {"amount": 9}])
    periods = document["crediting_periods"][0]["monitoring_periods"]
    for year, amount in ((2009, "10000 l"), (2010, "20000 l")):
        values = VALUES | {"fuels": [OIL | {"amount": amount, "density": 900}]}
        periods.append({"start": f"{year}-01-01", "end": f"{year}-12-31", "values": values})
    assert [warned(result, "changed") for result in results_of(document)] == [
        [],
        [],
        ["fuels.1.amount"],
    ]


def test_it_recomputes_from_its_own_project_file():
    row = OIL | {"amount": mixed_months(), "density": 900, "heating_value": 40}
    document = variant(CASE, fuels=[*VALUES["fuels"], row])
    written = write_project(parse_project(encoded(document)))
    assert b'"190000 l"' in written
    assert list(differences(build_statement(results_of(document)[0]), written)) == []


def test_a_design_is_estimated_from_metered_values():
    document = variant(CASE)
    document["crediting_periods"][0]["estimate"] = VALUES
    first, *_later = estimate(parse_project(encoded(document)), 1)
    assert first.figures.emission_reductions == close_to(REDUCTIONS)


def test_the_diagram_has_an_arrow_for_each_mill_with_its_meters():
    flows = build_statement(with_meter("mills.molasses:River mill")).flows
    assert [(flow.label, flow.instruments) for flow in flows[:3]] == [
        ("Molasses: North mill", ()),
        ("Molasses: River mill", (0,)),
        ("Molasses: Hill mill", ()),
    ]
    assert "Grid electricity" in [flow.label for flow in flows]


STEADY = [800, 760, 820, 790, 850, 700, 810, 805, 780, 830, 795, 815]
SEASONAL = [900, 850, 800, 300, 40, 0, 0, 0, 0, 0, 60, 700]


@pytest.mark.parametrize(
    ("readings", "slips"),
    [
        (STEADY, {}),
        (SEASONAL, {}),
        ([900, 850, 800, 90, 20, 22, 19, 21, 20, 20, 25, 700], {}),
        ([0, 0, 0, 0, 0, 30, 900, 850, 20, 0, 0, 0], {}),
        (STEADY, {4: 0.79}),
        (STEADY, {4: 79}),
        (STEADY, {4: 7900}),
        (STEADY, {1: 80}),
        (STEADY, {12: 8150}),
        (STEADY, {4: 0.79, 5: 0.85}),
        (SEASONAL, {2: 85}),
        (SEASONAL, {1: 0.09}),
        (SEASONAL, {1: 0.9}),
        (SEASONAL, {12: 7000}),
    ],
)
def test_a_month_far_from_its_neighbours_is_named(readings, slips):
    typed = [slips.get(month, reading) for month, reading in enumerate(readings, 1)]
    result = result_of(CASE, grid_electricity=monthly(2008, typed, "MWh"))
    named = [
        month for c in result.at(Level.WARNING) if c.code == "odd-month" for month in c.numbers
    ]
    assert named == [f"2008-{month:02}" for month in slips]


@pytest.mark.parametrize(("heating_value", "is_warned"), [(11.9, False), (48, True)])
def test_a_factor_is_held_against_its_heating_value(heating_value, is_warned):
    fuel = {"name": "Lignite", "amount": "9 GJ", "heating_value": heating_value, "factor": 1.2}
    for name in ("cane-as-metered", "rice-all-sources"):
        codes = [check.code for check in result_of(name, fuels=[fuel]).checks]
        assert ("per-energy" in codes) is is_warned


def test_a_factory_without_any_electricity_is_warned_of():
    result = result_of("cane-as-metered", grid_electricity=0, captive_power=[])
    assert "no-electricity" in [check.code for check in result.checks]


@pytest.mark.parametrize(("zeros", "odd"), [((5,), ("2008-05",)), ((5, 6), ()), ((1,), ())])
def test_a_lone_month_at_zero_is_odd_and_a_season_is_not(zeros, odd):
    readings = [0 if month in zeros else 90 for month in range(1, 13)]
    result = result_of(CASE, grid_electricity=monthly(2008, readings, "MWh"))
    assert next((c.numbers for c in result.checks if c.code == "odd-month"), ()) == odd
