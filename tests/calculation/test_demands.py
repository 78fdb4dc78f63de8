"""Edition 2's warnings, what it makes owed, and its baseline-fuel test."""

import pytest

from apps.calculation.language.checks import Level
from apps.calculation.project_file import parse_project
from apps.calculation.schemes.credits.design.assessment import assess, build_design_statement

from ..files import (
    DROP,
    case,
    demo,
    encoded,
    in_edition,
    meter,
    periods_of,
    result_of,
    results_of,
    variant,
    with_design,
)

JUICE, MOLASSES, RICE = "cane-juice", "cane-molasses", "rice-all-sources"


def found(result, level=Level.WARNING):
    return {(check.address.key, check.code) for check in result.at(level)}


def owed(result):
    return {str(check.address) for check in result.at(Level.TO_SUBMIT)}


def fertiliser(nitrogen, factor):
    return [{"name": "Product", "rate": 0.12, "nitrogen": nitrogen, "production_factor": factor}]


def logged(gasoline):
    return {"gasohol_use": 0.08, "gasoline_use": gasoline}


@pytest.mark.parametrize(
    ("name", "key", "code", "warned", "quiet"),
    [
        (MOLASSES, "ethanol_energy_content", "gross-energy", 22.01, 22),
        (MOLASSES, "gasoline_energy_content", "low-energy", 29.99, 30),
        (MOLASSES, "factor_set", "above-default", "ipcc-2006", "ipcc-1996"),
        (MOLASSES, "gwp_set", "above-default", "AR5", "SAR"),
    ],
)
def test_a_fixed_value_that_adds_tonnes_is_a_warning(name, key, code, warned, quiet):
    assert found(result_of(name, {key: warned})) == {(key, code)}
    assert found(result_of(name, {key: quiet})) == set()


def test_later_potentials_are_not_questioned_after_2012():
    document = variant(MOLASSES, {"gwp_set": "AR5"})
    document["crediting_periods"][0]["start"] = "2013-01-01"
    periods_of(document)[0].update(start="2013-01-01", end="2013-12-31")
    assert found(results_of(document)[0]) == set()


def test_tests_that_give_a_q_above_nine_tenths_are_a_warning():
    # With E10, Q = (FEP − 0.9 FEG) / (0.1 FEG): 0.9 at 0.0792 against 0.08.
    for gasoline, warnings in ((0.0793, {("displacement_method", "high-q")}), (0.0792, set())):
        fixed = {"tested_gasohol_use": 0.08, "tested_gasoline_use": gasoline}
        assert found(result_of(JUICE, fixed)) == warnings


@pytest.mark.parametrize(
    ("name", "key", "code", "warned", "quiet"),
    [
        (
            JUICE,
            "fertilisers",
            "unusual",
            {"fertilisers": fertiliser(46, 0.01)},
            {"fertilisers": fertiliser(10, 0.01)},
        ),
        (
            JUICE,
            "fertilisers",
            "unusual",
            {"fertilisers": fertiliser(46, 8.1)},
            {"fertilisers": fertiliser(46, 0.3)},
        ),
        # 95% of 21/32 is 0.6234, which is a use of 0.0769875.
        (MOLASSES, "gasohol_use", "latest-tests", logged(0.07698), logged(0.07699)),
        (JUICE, "opening_stock", "stock-at-the-start", {"opening_stock": 1}, {"opening_stock": 0}),
        # 38,500 kl × 3.9 t/kl / 4.5% = 3,336,667 t
        (
            MOLASSES,
            "mill_cane_crushed",
            "mill-too-small",
            {"mill_cane_crushed": 3_336_666},
            {"mill_cane_crushed": 3_336_667},
        ),
        (
            JUICE,
            "gasoline_share",
            "above-legal-blend",
            {"national_blend_ceiling": 9.9},
            {"national_blend_ceiling": 10},
        ),
    ],
)
def test_a_monitored_value_that_adds_tonnes_is_a_warning(name, key, code, warned, quiet):
    assert found(result_of(name, **warned)) == {(key, code)}
    assert found(result_of(name, **quiet)) == set()


def test_a_huge_area_from_before_the_project_is_a_warning():
    for area, warnings in (
        (9001, {("pre_project_cane_area", "large-earlier-area")}),
        (9000, set()),
    ):
        document = {**variant(JUICE), "fixed": {"pre_project_cane_area": area}}
        assert found(results_of(document)[0]) == warnings


def test_ruling_out_deforestation_after_a_no_is_a_warning():
    document = case(MOLASSES)
    for period in periods_of(document)[1:]:
        period["values"]["deforestation_ruled_out"] = True
    flipped = ("deforestation_ruled_out", "deforestation-now-ruled-out")
    assert [flipped in found(result) for result in results_of(document)] == [False, True, False]
    against_the_design = with_design(variant(MOLASSES, deforestation_ruled_out=True))
    assert flipped in found(results_of(against_the_design)[0])


def test_a_short_period_warns_of_the_land_that_its_year_will_need():
    ahead = ("cane_area", "year-needs-land")
    results = results_of(case("cane-short-periods"))
    assert [ahead in found(result) for result in results] == [True, False, True, False]
    # 3,105.88 ha in 181 days of 365.
    assert "6,263.24 ha" in next(c.message for c in results[0].checks if c.code == ahead[1])


@pytest.mark.parametrize(("stock", "is_warned"), [(2000, False), (2001, True)])
def test_opening_stock_is_checked_against_the_period_before(stock, is_warned):
    document = case("cane-short-periods")  # 16,000 kl made and 14,000 sold
    periods_of(document)[2]["values"]["opening_stock"] = stock
    assert (("opening_stock", "stock-not-left") in found(results_of(document)[2])) is is_warned


def test_cane_owes_its_sources_and_declarations_without_a_design():
    assert owed(result_of(JUICE)) == {
        *(
            "pre_project_cane_area",
            "tested_gasoline_share",
            "tested_gasohol_use",
            "tested_gasoline_use",
        ),
        *("tests_in_host_country", "tests_are_representative", "tests_were_commissioned"),
        *("fertilisers.1.production_factor", "fertilisers.2.production_factor"),
        *("buyers", "ethanol_produced", "unmetered_sales"),
        *("gasohol_use", "gasoline_use", "new_studies", "registered_projects"),
        *(
            "still_use_can_be_verified",
            "still_no_switch_from_other_fuels",
            "still_includes_cane_growing",
        ),
        *("still_no_other_fuel_is_feasible", "still_baseline_holds"),
    }


@pytest.mark.parametrize(
    ("fixed", "values", "key"),
    [
        ({"factor_set": "ipcc-2006"}, {}, "factor_set"),
        ({"gwp_set": "AR4"}, {}, "gwp_set"),
        ({}, {"deforestation_ruled_out": True}, "deforestation_ruled_out"),
        ({}, {"cane_area": 6100, "area_from_other_causes": 100}, "area_from_other_causes"),
        ({"tests_were_commissioned": True}, {}, "tests_are_independent"),
    ],
)
def test_a_choice_that_favours_the_project_is_owed_more(fixed, values, key):
    assert owed(result_of(JUICE, fixed, **values)) - owed(result_of(JUICE)) == {key}


@pytest.mark.parametrize(
    ("name", "key"),
    [
        (JUICE, "tests_in_host_country"),
        (JUICE, "tests_are_representative"),
        (MOLASSES, "no_tests_exist"),
    ],
)
def test_only_a_yes_settles_a_declaration_on_the_tests(name, key):
    answers = [key in owed(result_of(name, {key: answer})) for answer in (None, False, True)]
    assert answers == [True, True, False]


def test_a_statement_stands_in_for_the_yearly_look():
    look = {"gasohol_use", "gasoline_use", "new_studies", "registered_projects"}
    assert owed(result_of(JUICE)) - owed(result_of(JUICE, nothing_new="Looked.")) == look


@pytest.mark.parametrize("name", [MOLASSES, RICE])
def test_a_meter_for_the_ethanol_or_an_explanation_is_owed(name):
    metered = {**variant(name), "instruments": [meter(in_service_from="2000-01-01")]}
    elsewhere = {**variant(name), "instruments": [meter(measures="fuels.amount")]}
    documents = (elsewhere, metered, variant(name, unmetered_sales="By sealed tankers."))
    assert ["unmetered_sales" in owed(results_of(d)[0]) for d in documents] == [True, False, False]


@pytest.mark.parametrize(
    ("name", "key"),
    [
        (JUICE, "still_use_can_be_verified"),
        (JUICE, "still_no_switch_from_other_fuels"),
        (JUICE, "still_includes_cane_growing"),
        (JUICE, "still_no_other_fuel_is_feasible"),
        (JUICE, "still_baseline_holds"),
        (RICE, "still_from_broken_rice"),
        (RICE, "still_replaces_gasoline"),
        (RICE, "still_no_old_policy"),
    ],
)
def test_each_condition_is_asked_without_a_design_and_a_no_earns_nothing(name, key):
    assert key in owed(result_of(name))
    assert result_of(name, **{key: True}).figures.creditable > 0
    assert result_of(name, **{key: False}).figures.creditable == 0


def fuel_test(gasohol=9.5, lpg=6, conversion=0, **answers):
    document = with_design(
        variant(MOLASSES),
        gasoline_running_cost=10,
        project_gasohol_running_cost=gasohol,
        lpg_running_cost=lpg,
        lpg_conversion_cost=conversion,
        **answers,
    )
    statement = build_design_statement(assess(parse_project(encoded(document)), 1))
    (stage,) = (stage for stage in statement.design.stages if stage.slug == "fuels")
    return stage.requirements[0].met, results_of(document)[0].figures.creditable, statement


@pytest.mark.parametrize(
    ("costs", "passes"),
    [
        ({"lpg": 9.8}, False),
        ({"lpg": 9.5}, False),
        ({"lpg": 10}, False),
        ({"lpg": 6}, True),
        ({"lpg": 11}, True),
        ({"lpg": 6, "conversion": 2280}, False),  # 3.80 more over 60,000 km
        ({"lpg": 9.8, "conversion": 2280}, False),
        ({"lpg": 6, "conversion": 3000}, True),
        ({"lpg": 10, "gasohol": 10}, True),
        (
            {"other_fuels": [{"name": "Biodiesel", "running_cost": 9.7, "conversion_cost": 0}]},
            False,
        ),
    ],
)
def test_the_baseline_fuel_fails_only_where_motorists_would_switch(costs, passes):
    assert fuel_test(**costs)[:2] == (passes, 32_091 if passes else 0)


def test_there_is_no_conclusion_without_the_gasohols_cost():
    assert fuel_test(gasohol=DROP, lpg=9.8)[:2] == (None, 32_091)


def test_cheap_gasohol_on_sale_is_a_warning():
    sold = {"gasohol_is_available": True, "gasohol_conversion_cost": 0}
    for cost, codes in ((9.9, ["gasohol-is-cheaper"]), (10, [])):
        passes, _tonnes, statement = fuel_test(gasohol_running_cost=cost, **sold)
        found = [check.code for check in statement.warnings if check.key != "registration_helps"]
        assert (passes, found) == (True, codes)


def test_edition_1_keeps_its_own_fuel_test():
    document = with_design(variant(MOLASSES), lpg_conversion_cost=0)
    assert results_of(in_edition(1, document))[0].figures.creditable == 0
    assert results_of(document)[0].figures.creditable == 32_091


def test_a_design_owes_the_sources_of_its_fixed_values():
    document = demo("molasses-plant")
    document["fixed"]["pre_project_cane_area"] = 55_600
    del document["crediting_periods"][0]["fixed"]["no_tests_exist"]
    statement = build_design_statement(assess(parse_project(encoded(document)), 1))
    assert {c.key for c in statement.at(Level.TO_SUBMIT)} == {
        "pre_project_cane_area",
        "no_tests_exist",
    }
