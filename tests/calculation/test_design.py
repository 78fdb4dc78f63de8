from decimal import Decimal

import pytest

from apps.calculation.project_file import parse_project, write_project
from apps.calculation.schemes.credits.design.assessment import assess, build_design_statement

from ..files import DROP, case, encoded, expected, periods_of, results_of, variant, with_design


def stated(document):
    return build_design_statement(assess(parse_project(encoded(document)), 1))


def cane(**answers):
    return with_design(variant("cane-molasses"), **answers)


def rice(**answers):
    return with_design(variant("rice-long-an"), **answers)


def exhibits(document, slug):
    stage = next(stage for stage in stated(document).design.stages if stage.slug == slug)
    return [exhibit.rows for exhibit in stage.exhibits]


def phase(years, net):
    amounts = "investment ethanol_revenue other_revenue feedstock_cost fuel_cost other_costs"
    zeros = dict.fromkeys([*amounts.split(), "credit_revenue"], 0)
    side = {"ethanol_revenue": net} if net > 0 else {"investment": -net}
    return {"name": "Phase", "years": years, **zeros, **side}


@pytest.mark.parametrize(("document", "tonnes"), [(rice(), 53326), (cane(), 32091)])
def test_a_design_that_qualifies_changes_no_figure(document, tonnes):
    assert stated(document).design.qualifies
    assert results_of(document)[0].figures.creditable == tonnes


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (cane(market_has_room=False), "more ethanol than it can blend"),
        (cane(has_enforced_mandate=True), "mandate is enforced"),
        (cane(use_can_be_verified=False), "cannot be verified"),
        (cane(blend_is_within_e20=False), "more than 20%"),
        (cane(no_switch_from_other_fuels=False), "draws vehicles away"),
        (cane(other_fuel_is_feasible=True), "could invest in another"),
        (cane(includes_cane_growing=False), "does not include growing"),
        (cane(no_investment=False), "would invest anyway"),
        (cane(built_without_credits=True), "its own baseline"),
        (cane(other_fuel_instead=True), "would invest in another fuel"),
        # 5 + 840 / 60,000 × 100 = 6.40, a tie with gasoline.
        (cane(lpg_conversion_cost=840, project_gasohol_running_cost=6.3), "away from another fuel"),
        (cane(benchmark=11), "meets its benchmark"),
        (
            cane(cane_area_grows=True, deforestation_occurred=True, clearing_is_charged=False),
            "not charged",
        ),
        (rice(from_broken_rice=False), "not made from broken rice"),
        (rice(replaces_gasoline=False), "does not replace gasoline"),
        (rice(blend_is_within_e20=False), "more than 20%"),
        (rice(has_ethanol_policy=True, policy_is_from_before_cdm=True), "11 November 2001"),
        (rice(gasoline_goes_on=False), "would not stay in use"),
        (rice(started_before_registration=True, cdm_was_considered=False), "without regard"),
        (rice(alternative_is_lawful=False), "only lawful course"),
        (rice(investment_barrier=False, technology_barrier=False), "No barrier"),
        (rice(barriers_spare_an_alternative=False), "every alternative"),
        (rice(similar_projects=True, project_differs=False), "common practice"),
        (rice(registration_helps=False), "make no difference"),
    ],
)
def test_a_failed_condition_stops_the_credits_and_says_why(document, reason):
    (result,) = results_of(document)
    assert (result.figures.applicable, result.figures.creditable) == (False, 0)
    (failure,) = stated(document).design.failures
    assert reason in failure
    assert failure in [check.message for check in result.checks]


@pytest.mark.parametrize(
    "document",
    [
        rice(has_ethanol_policy=True, policy_is_from_before_cdm=False),
        rice(policy_is_from_before_cdm=True),  # left over from an earlier answer
        rice(similar_projects=True, project_differs=True),
        cane(lpg_conversion_cost=841),
        cane(lpg_is_available=False, lpg_conversion_cost=0),
    ],
)
def test_these_answers_still_qualify(document):
    assert stated(document).design.qualifies


def test_an_unanswered_question_gives_no_conclusion():
    design = stated(rice(from_broken_rice=DROP)).design
    assert (design.qualifies, design.failures) == (False, [])


def test_a_condition_that_can_change_is_asked_again_in_each_period():
    document = with_design(case("cane-molasses"))
    first, second, _third = (period["values"] for period in periods_of(document))
    first["still_includes_cane_growing"] = False
    del second["still_includes_cane_growing"]
    results = results_of(document)
    assert [result.figures.applicable for result in results] == [False, True, True]
    owed = [[c.address.key for c in result.at("to-submit")] for result in results]
    assert ["still_includes_cane_growing" in owed_check for owed_check in owed] == [
        False,
        True,
        False,
    ]


def test_only_a_sugar_factory_may_argue_from_barriers():
    def steps(**answers):
        slugs = {stage.slug for stage in stated(cane(**answers)).design.stages}
        return slugs & {"investment", "barriers"}

    assert steps(additionality_route="barriers") == {"barriers"}
    assert steps(additionality_route="barriers", proponent="other") == {"investment"}


def test_long_an_takes_its_published_share_of_the_broken_rice():
    assert exhibits(rice(), "boundary")[1] == (("66,000", "3,800,000", "1.74%"),)


def test_the_sensitivity_table_moves_one_driver_at_a_time():
    sales = {**phase(1, 1100), "feedstock_cost": 550, "fuel_cost": 110, "credit_revenue": 220}
    document = cane(cash_flow=[phase(1, -500), sales], benchmark=10, ethanol_price_tie=50)
    returns, sensitivity, _yearly = exhibits(document, "investment")
    # 440 / 1.1 − 500, and 660 / 1.1 − 500.
    assert [row[1:] for row in returns] == [("−100", "−12.00%"), ("100", "32.00%")]
    assert [row[1:] for row in sensitivity[::2]] == [
        ("0", "−50", "−150", "−200"),
        ("−80", "−90", "−110", "−120"),
        ("−200", "−150", "−50", "0"),
    ]


@pytest.mark.parametrize(
    ("flows", "said"),
    [([-100, 230, -132], "No single IRR: 10.00% / 20.00%"), ([-100, -5], "No IRR")],
)
def test_it_says_when_there_is_no_single_rate_of_return(flows, said):
    document = cane(cash_flow=[phase(1, flow) for flow in flows])
    assert exhibits(document, "investment")[0][0][2] == said


def test_a_result_that_ten_percent_would_overturn_needs_an_argument():
    def lacking(**answers):
        return [
            problem.key for problem in stated(cane(sensitivity_argument=DROP, **answers)).problems
        ]

    assert lacking() == ["sensitivity_argument"]
    assert lacking(benchmark=40) == []


@pytest.mark.parametrize("rows", [[], [phase(1.5, 1), phase(1, 1)], [phase(60, 1), phase(1, 1)]])
def test_a_cash_flow_needs_a_sensible_number_of_whole_years(rows):
    assert "whole years" in stated(cane(cash_flow=rows)).problems[0].message


def test_the_helpers_give_long_an_its_published_inputs():
    statement = stated(rice())
    values = {key: value.number for key, (_name, value) in statement.named_values().items()}
    assert (values["ethanol_used"], values["transport_fuel"]) == (33000, 40480)
    assert [year.figures.creditable for year in statement.design.years] == [53326] * 7


def test_capacity_and_margins_come_out_in_the_units_of_the_cane_tables():
    document = cane()
    document["crediting_periods"][0]["estimate"] |= {
        "daily_capacity": "100 kl",
        "operating_days": 300,
        "operating_margin": 0.6,
        "build_margin": "0.4 tCO2e/MWh",
        "operating_weight": 75,
    }
    values = stated(document).named_values()
    assert values["ethanol_used"][1].number == 30_000_000
    assert values["grid_factor"][1].number == Decimal("0.55")


def test_a_clearing_is_charged_once_and_paid_back():
    document = case("cane-leakage")
    crediting, known = document["crediting_periods"][0], expected("cane-leakage")["periods"][1]
    crediting["estimate"] = periods_of(document)[1]["values"]
    design = stated(document).design
    charge = Decimal(known["leakage"])
    gain = Decimal(known["baseline_emissions"]) - Decimal(known["project_emissions"])
    assert charge > 0
    assert [year.figures.leakage for year in design.years[:2]] == [pytest.approx(charge), 0]
    assert design.payback_years == pytest.approx(charge / gain)


def test_a_design_survives_the_project_file():
    project = parse_project(encoded(cane()))
    (before,), (after,) = (
        inputs.crediting_periods for inputs in (project, parse_project(write_project(project)))
    )
    assert before.design
    assert (after.design, after.estimate) == (before.design, before.estimate)


def cautions(credit_revenue, years, kind="renewable"):
    """1,000 is invested, and earns 100 a year besides credits, against a benchmark of 10%."""
    cash_flow = [phase(1, -1000), phase(years, 100) | {"credit_revenue": credit_revenue}]
    document = cane(cash_flow=cash_flow, benchmark=10, currency="THB")
    document["crediting_periods"][0]["kind"] = kind
    design = stated(document).design
    assert not design.failures
    return next(stage.cautions for stage in design.stages if stage.slug == "practice")


def test_step_5_has_a_caution_if_credits_do_not_reach_the_benchmark():
    # Seven years at 10% are worth 4.868 times one year's amount.
    assert cautions(106, 7) == ()
    (caution,) = cautions(100, 7)
    assert "Even with credits the NPV is −26 THB" in caution


def test_step_5_has_a_caution_if_credits_are_sold_for_longer_than_crediting_lasts():
    sentence = "The cash flow sells credits for 8 years, but crediting lasts 7."
    assert cautions(200, 8, "fixed") == (sentence,)
    assert cautions(200, 8) == (f"{sentence} Later years need a renewal, which is not assured.",)


def test_a_cash_flow_that_is_not_used_gives_no_caution():
    cash_flow = [phase(1, -1000), phase(20, 1) | {"credit_revenue": 1}]
    assert stated(rice(cash_flow=cash_flow, additionality_route="barriers")).design.cautions == []
