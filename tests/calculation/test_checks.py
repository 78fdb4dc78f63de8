from decimal import Decimal

import pytest

from apps.calculation.language.checks import Level
from apps.calculation.project_file import ProjectFileError, calculate_file

from ..files import DROP, case, encoded, periods_of, result_of, results_of, variant

JUICE, MOLASSES, RICE = "cane-juice", "cane-molasses", "rice-all-sources"
ENERGY = {"ethanol_energy_content": 21, "gasoline_energy_content": 32}


def keys(result, level):
    return {check.address.key for check in result.at(level)}


def remarks(result):
    return [check for check in result.checks if check.level is not Level.TO_SUBMIT]


def owed(result):
    """What is owed before submitting, beyond what the case itself lacks."""
    name = RICE if result.project.methodology.key == "rice" else JUICE
    return keys(result, Level.TO_SUBMIT) - keys(result_of(name), Level.TO_SUBMIT)


def generator(**columns):
    return [{"name": "Generator", "share": 85, **columns}]


def urea(**columns):
    return [{"name": "Urea", "rate": 0.12, "nitrogen": 46, "production_factor": 1.85} | columns]


@pytest.mark.parametrize("name", [JUICE, MOLASSES, RICE])
def test_a_clean_period_raises_nothing(name):
    assert remarks(result_of(name)) == []


@pytest.mark.parametrize(
    ("name", "values", "key"),
    [
        (MOLASSES, {"gasoline_share": 79.9}, "gasoline_share"),
        (RICE, {"gasoline_share": 79.9}, "gasoline_share"),
        (JUICE, {"mandate_enforced": True}, "mandate_enforced"),
        (JUICE, {"national_ethanol_production": 1_460_001}, "national_ethanol_production"),
        (
            JUICE,
            {"national_ethanol_production": 1_460_001, "national_blend_ceiling": 25},
            "national_ethanol_production",
        ),
        (
            JUICE,
            {"national_ethanol_production": 365_001, "national_blend_ceiling": 5},
            "national_ethanol_production",
        ),
    ],
)
def test_a_period_that_is_not_applicable_is_calculated_and_earns_nothing(name, values, key):
    result = result_of(name, **values)
    assert keys(result, Level.NOT_APPLICABLE) == {key}
    assert result.figures.emission_reductions > 0
    assert (result.figures.applicable, result.figures.creditable) == (False, 0)


@pytest.mark.parametrize(
    "values",
    [
        {"gasoline_share": 80},
        {"national_ethanol_production": 1_460_000},
        {"national_ethanol_production": 365_000, "national_blend_ceiling": 5},
    ],
)
def test_the_limits_themselves_are_applicable(values):
    assert result_of(MOLASSES, **values).figures.applicable


@pytest.mark.parametrize(
    ("name", "fixed", "values", "key"),
    [
        (JUICE, {}, {"cane_yield": DROP}, "cane_yield"),
        (JUICE, {}, {"cane_yield": 0}, "cane_yield"),
        (JUICE, {}, {"burned_share": 100.1}, "burned_share"),
        (JUICE, {}, {"farm_diesel": -1}, "farm_diesel"),
        (JUICE, {}, {"fuels": DROP}, "fuels"),
        (JUICE, {}, {"manure_nitrogen": DROP}, "manure_nitrogen"),
        (JUICE, {}, {"grid_factor": DROP}, "grid_factor"),
        (JUICE, {}, {"truck_economy": DROP}, "truck_economy"),
        (JUICE, {}, {"tanker_capacity": -5}, "tanker_capacity"),
        (JUICE, {}, {"cane_area": 6001}, "forest_dry_matter"),
        (JUICE, {}, {"grid_share": 15.02}, "grid_share"),
        (JUICE, {}, {"captive_power": generator()}, "captive_power[1].factor"),
        (JUICE, {}, {"captive_power": generator(fuel_energy=1)}, "captive_power[1].fuel_factor"),
        (
            JUICE,
            {},
            {"captive_power": generator(factor=0, fuel_energy=1)},
            "captive_power[1].fuel_energy",
        ),
        (JUICE, {}, {"fertilisers": urea(nitrogen=146)}, "fertilisers[1].nitrogen"),
        (JUICE, {"tested_gasoline_use": "0.07488"}, {}, "tested_gasoline_use"),
        (JUICE, {"tested_gasoline_share": 100}, {}, "tested_gasoline_share"),
        (JUICE, {"tested_gasoline_share": 79}, {}, "tested_gasoline_share"),
        (JUICE, {"ethanol_energy_content": 21}, {"gasoline_share": 85}, "gasoline_energy_content"),
        (JUICE, {"tank_to_wheel": 2.51}, {}, "tank_to_wheel"),
        (JUICE, {"ef1": 1.25}, {}, "ef1"),
        (JUICE, {"gwp_ch4": 0}, {}, "gwp_ch4"),
        (JUICE, {"displacement_method": DROP}, {}, "displacement_method"),
        (
            JUICE,
            {},
            {"national_gasoline_production": 0, "national_gasoline_imports": 0},
            "national_gasoline_production",
        ),
        (JUICE, {}, {"area_from_other_causes": 1}, "area_from_other_causes"),
        (MOLASSES, {"ethanol_energy_content": 26}, {}, "ethanol_energy_content"),
        (MOLASSES, {}, {"gasoline_share": 0.9}, "gasoline_share"),
        (MOLASSES, {}, {"gasoline_share": 100}, "gasoline_share"),
        (MOLASSES, {}, {"sugar_recovery": 95.6}, "sugar_recovery"),
        (MOLASSES, {}, {"molasses_recovery": DROP, "molasses_yield": DROP}, "molasses_recovery"),
        (MOLASSES, {}, {"mill_cane_crushed": DROP}, "mill_cane_crushed"),
        (MOLASSES, {}, {"feedstock": "both", "cane_per_ethanol": 13}, "molasses_ethanol_share"),
        (MOLASSES, {}, {"tanker_economy": DROP}, "tanker_economy"),
        (RICE, {}, {"ethanol_energy_content": 21}, "ethanol_energy_content"),
        (RICE, {}, {"carbon_oxidised": 99}, "carbon_oxidised"),
        (RICE, {}, {"transport_fuel_factor": DROP}, "transport_fuel_factor"),
        (RICE, {}, {"displaced_crops": DROP}, "displaced_crops"),
    ],
)
def test_an_error_names_its_key_and_nothing_else(name, fixed, values, key):
    with pytest.raises(ProjectFileError) as refusal:
        calculate_file(encoded(variant(name, fixed, **values)))
    assert [problem.key for problem in refusal.value.problems] == [key]


@pytest.mark.parametrize(
    ("name", "values", "step"),
    [
        (JUICE, {"manure_rate": 0, "manure_nitrogen": DROP}, "N_AM"),
        (JUICE, {"truck_share": 0, "cane_distance": DROP, "truck_capacity": DROP}, "TEF"),
        (JUICE, {"fertilisers": []}, "PEF"),
        (MOLASSES, {"mill_emissions": 0, "mill_cane_crushed": DROP}, "PE_mill"),
        (MOLASSES, {"delivery_counts": False, "tanker_capacity": DROP}, "TE"),
        (RICE, {"transport_fuel": 0, "transport_fuel_energy": DROP}, "PE_RMT"),
    ],
)
def test_a_term_whose_values_are_not_needed_is_zero(name, values, step):
    result = result_of(name, **values)
    assert result.problems == []
    assert result.steps[step].value == 0


def test_shares_may_be_a_hundredth_off():
    assert result_of(JUICE, grid_share=15.01).problems == []


@pytest.mark.parametrize(
    ("name", "fixed", "values", "key"),
    [
        (MOLASSES, {}, {"molasses_yield": 45.46}, "molasses_yield"),
        (JUICE, ENERGY, {"gasoline_share": 85}, "gasoline_share"),
        (JUICE, {}, {"cane_area": 5800}, "cane_area"),
        (JUICE, {}, {"cane_area": 6100, "area_from_other_causes": 100}, "area_from_other_causes"),
        (JUICE, {"tested_gasoline_use": 0.084}, {}, "displacement_method"),
        (JUICE, {}, {"national_ethanol_production": 29_999}, "national_ethanol_production"),
        (JUICE, {}, {"burned_share": 0.9}, "burned_share"),
        (JUICE, {}, {"fertilisers": urea(nitrogen=0.46)}, "fertilisers"),
        (JUICE, {}, {"fertilisers": urea(rate=120)}, "fertilisers"),
        (JUICE, {}, {"ethanol_used": 30_000}, "ethanol_used"),
        (RICE, {}, {"ethanol_energy_content": 0.0221}, "ethanol_energy_content"),
        (RICE, {}, {"ethanol_used": 33_000_000}, "ethanol_used"),
        (RICE, {}, {"grid_factor": 0.6592}, "grid_factor"),
        (RICE, {}, {"transport_fuel_factor": 0.073}, "transport_fuel_factor"),
        (
            RICE,
            {},
            {"captive_power": [{"name": "Diesel", "generated": 1, "factor": 0.8}]},
            "captive_power",
        ),
    ],
)
def test_a_warning_names_its_key_and_leaves_a_result(name, fixed, values, key):
    result = result_of(name, fixed, **values)
    assert keys(result, Level.WARNING) == {key}
    assert result.figures.creditable is not None


@pytest.mark.parametrize(
    ("key", "low", "high"),
    [
        ("cane_yield", "30", "150"),
        ("cane_per_ethanol", "10", "18"),
        ("molasses_per_ethanol", "3", "5.5"),
        ("sugar_recovery", "7", "15"),
        ("molasses_recovery", "2.5", "6.5"),
        ("molasses_sugars", "38", "65"),
        ("manure_nitrogen", "0.2", "6"),
        ("farm_diesel", "20", "400"),
        ("diesel_factor", "2", "3.5"),
        ("truck_fuel_factor", "2", "3.5"),
        ("tanker_fuel_factor", "2", "3.5"),
        ("grid_factor", "0.05", "1.4"),
        ("truck_capacity", "3", "80"),
        ("truck_economy", "0.8", "8"),
        ("tanker_economy", "0.8", "8"),
        ("cane_distance", "2", "150"),
        ("tanker_capacity", "5000", "60000"),
        ("forest_dry_matter", "20", "450"),
    ],
)
def test_usual_ranges(key, low, high):
    def is_unusual(value):
        values = {"cane_area": 900_000, "forest_dry_matter": 100, key: str(value)}
        return key in keys(result_of("cane-both-other-units", **values), Level.WARNING)

    step = Decimal("0.01")
    probes = (Decimal(low) - step, low, high, Decimal(high) + step)
    assert [is_unusual(probe) for probe in probes] == [True, False, False, True]


def test_a_fraction_typed_for_a_percentage_gets_a_hint():
    assert "For 55%, enter 55." in remarks(result_of(JUICE, burned_share=0.55))[0].message


def test_id_8_within_a_hundredth_of_id_4_is_no_warning():
    assert remarks(result_of(MOLASSES, molasses_yield=45.45)) == []


@pytest.mark.parametrize(
    ("start", "end", "warned"),
    [("2012-01-01", "2012-12-31", False), ("2012-01-02", "2013-01-01", True)],
)
def test_sar_is_questioned_after_2012(start, end, warned):
    document = variant(JUICE)
    document["crediting_periods"][0]["start"] = start
    periods_of(document)[0].update(start=start, end=end)
    assert ("gwp_set" in keys(results_of(document)[0], Level.WARNING)) is warned


@pytest.mark.parametrize(
    ("fixed", "favours"),
    [
        ({"ef1": 0.01}, True),
        ({"ef1": 0.02}, False),
        ({"gwp_n2o": 265}, True),
        ({"gwp_ch4": 28}, False),
        ({"well_to_wheel": 2.6}, True),
        ({"tank_to_wheel": 2.3}, True),
        ({"tank_to_wheel": 2.2}, False),
        ({"fraction_oxidised": 0.8}, True),
        # More volatilisation lowers the 1996 total, where it is deducted, and raises the 2006 one.
        ({"frac_gasf": 0.2}, True),
        ({"frac_gasf": 0.2, "factor_set": "ipcc-2006"}, False),
    ],
)
def test_an_override_needs_a_source_and_warns_if_it_favours_the_project(fixed, favours):
    result, key = result_of(JUICE, fixed), next(iter(fixed))
    chosen = fixed.keys() - {key}  # a later set of factors, which is flagged by itself
    assert keys(result, Level.WARNING) - chosen == ({key} if favours else set())
    assert owed(result) - chosen == {key}
    sourced = {**fixed, key: {"value": fixed[key], "source": "A national study"}}
    assert owed(result_of(JUICE, sourced)) == chosen


def test_rice_without_crops_needs_a_statement_before_submitting():
    assert owed(result_of(RICE, displaced_crops=[])) == {"no_diversion_statement"}
    assert owed(result_of(RICE, displaced_crops=[], no_diversion_statement="A surplus.")) == set()


def test_a_large_change_is_a_warning_and_rows_are_matched_by_name():
    document = case(MOLASSES)
    values = periods_of(document)[1]["values"]
    values["fuels"].reverse()
    values["fuels"][0]["amount"] = 1900
    (check,) = remarks(results_of(document)[1])
    assert (str(check.address), check.message) == (
        "fuels.1.amount",
        "100% more than last period's 950\xa0t.",
    )


def test_amounts_of_a_shorter_period_are_compared_per_day():
    document = case(MOLASSES)
    del document["crediting_periods"][0]["monitoring_periods"][2]
    periods_of(document)[1]["end"] = "2009-06-30"
    periods_of(document)[1]["values"]["ethanol_used"] = 19_000_000
    warned = keys(results_of(document)[1], Level.WARNING)
    assert "electricity" in warned
    assert not {"ethanol_used", "cane_yield"} & warned
