import copy
from decimal import Decimal

import pytest

from apps.calculation.language.checks import Level
from apps.calculation.project_file import ProjectFileError
from apps.calculation.statement.build import build_statement

from ..files import DELIVERIES, DROP, SURVEY, meter, periods_of, results_of, variant

TYPED_FARM_VALUES = (
    "cane_yield",
    "cane_area",
    "manure_rate",
    "manure_nitrogen",
    "farm_diesel",
    "burned_share",
    "truck_share",
    "cane_distance",
)


def result_with(records=None, instruments=(), name="cane-molasses", **values):
    document = {**variant(name, **values), "instruments": list(instruments)}
    periods_of(document)[0].update(copy.deepcopy(records or {}))
    return results_of(document)[0]


def used(result):
    return {str(at): entry.value for at, entry in result.context.entries.items()}


def messages(result, key, level=Level.WARNING):
    return " ".join(check.message for check in result.at(level) if check.address.key == key)


def test_a_survey_gives_its_values_with_the_right_weights():
    result = result_with({"survey": SURVEY}, **dict.fromkeys(TYPED_FARM_VALUES, DROP))
    by_hand = {
        "cane_area": 55_600,
        "cane_yield": 62,
        "fertilisers.1.rate": 0.12,
        "fertilisers.2.rate": 0.3,  # not in the survey, so as typed
        "manure_rate": 40e6 / 55_600,
        "manure_nitrogen": 1.25,
        "farm_diesel": 140,
        "burned_share": 100 * 25_300 / 55_600,
        "truck_share": 100 * 950_000 / 3_447_200,
        "cane_distance": (500_000 * 20 + 450_000 * 40) / 950_000,
    }
    assert {key: float(used(result)[key]) for key in by_hand} == pytest.approx(by_hand)
    assert result.figures.creditable is not None
    assert build_statement(result).named_values()["cane_yield"][1].records == "survey"


@pytest.mark.parametrize(
    ("typed", "warns"),
    [("45.5", False), ("45.50", False), ("45.4", True), ("46", True), ("55", True)],
)
def test_a_typed_value_is_a_cross_check_and_may_differ_by_its_rounding(typed, warns):
    result = result_with({"survey": SURVEY}, burned_share=typed)
    assert round(used(result)["burned_share"], 3) == Decimal("45.504")
    assert ("the records give 45.5036%" in messages(result, "burned_share")) is warns


def test_a_survey_of_part_of_the_cane_is_flagged():
    half = {**SURVEY, "rows": SURVEY["rows"][:2]}
    # 25,000 ha with 1,400,000 t, where 38,500 kl need 38,500 × 3.9 / 0.045 = 3,336,667 t.
    assert "covers 41.9% of the cane" in messages(
        result_with({"survey": half}, cane_area=DROP), "cane_yield"
    )


def test_a_surveyed_fertiliser_needs_its_row():
    result = result_with({"survey": SURVEY}, fertilisers=[])
    assert "The survey lists “Urea”" in messages(result, "fertilisers", Level.MISSING)
    assert result.figures.creditable is None


def test_only_deliveries_for_transport_at_home_within_the_period_count():
    result = result_with({"deliveries": DELIVERIES}, ethanol_used=DROP)
    statement = build_statement(result)
    assert result.figures.creditable == 32_091
    assert statement.records["deliveries"].totals == {
        "transport": 38_500_000,
        "export": 3_000_000,
        "non-fuel": 300_000,
        "outside": 40_000,
    }
    assert [(b.name, b.transport, b.exported, b.non_fuel) for b in statement.buyers] == [
        ("North", 28_500_000, 1_000_000, 0),
        ("South", 10_000_000, 0, 300_000),
        ("Trader", 0, 2_000_000, 0),
    ]


def test_deliveries_in_litres_give_the_rice_methodologys_kilolitres():
    rows = [["2009-05-01", "Oil company", "1", 33_000_000, "transport", "VN"]]
    result = result_with(
        {"deliveries": {**DELIVERIES, "rows": rows}}, name="rice-all-sources", ethanol_used=DROP
    )
    assert result.figures.creditable == 42_755


def test_a_repeated_invoice_is_flagged():
    twice = {**DELIVERIES, "rows": [*DELIVERIES["rows"], DELIVERIES["rows"][1]]}
    assert "more than once (1): 2." in messages(result_with({"deliveries": twice}), "ethanol_used")


@pytest.mark.parametrize(("stock", "flagged"), [(799, True), (800, False)])
def test_selling_more_than_was_produced_and_in_stock_is_flagged(stock, flagged):
    result = result_with({"deliveries": DELIVERIES}, ethanol_produced=41_000, opening_stock=stock)
    assert ("41,800,000 l were sold" in messages(result, "ethanol_used")) is flagged


def test_a_late_calibration_moves_only_the_deliveries_of_those_days():
    late = meter(("2007-03-01", "2008-02-29"), ("2008-03-11", "2009-03-10"))
    assert used(result_with({"deliveries": DELIVERIES}, [late]))["ethanol_used"] == 38_480_000


def monthly(readings, **extras):
    months = [
        {"month": f"2008-{n:02}", "reading": reading} for n, reading in enumerate(readings, 1)
    ]
    months[0].update(extras)
    return {"monthly": [month for month in months if month["reading"] is not None]}


def test_monthly_readings_add_up_in_any_unit():
    result = result_with(electricity=monthly([600_000, *[800] * 11], unit="kWh"))
    assert (used(result)["electricity"], result.figures.creditable) == (9400, 32_091)


def test_a_missing_month_is_a_gap_even_beside_a_typed_total():
    result = result_with(electricity={"value": 9400, **monthly([800, None, *[800] * 10])})
    assert messages(result, "electricity", Level.MISSING).startswith(
        "No reading for February 2008."
    )
    assert result.figures.creditable is None


def test_a_receipt_is_checked_and_never_used():
    result = result_with(electricity=monthly([800] * 12, receipt=700))
    assert used(result)["electricity"] == 9600
    assert "by over 1% in January 2008" in messages(result, "electricity")


def test_a_late_calibration_moves_each_reading_that_it_touches():
    late = meter(("2008-02-02", "2009-02-01"), measures="electricity", accuracy=1)
    assert (
        used(result_with(None, [late], electricity=monthly([500, 700, *[800] * 10])))["electricity"]
        == 9212
    )


def test_factory_totals_give_the_ratios():
    ratios = dict.fromkeys(
        ("sugar_recovery", "molasses_recovery", "molasses_yield", "molasses_per_ethanol"), DROP
    )
    result = result_with(
        sugar_made=362_250,
        molasses_made=155_250,
        molasses_used=156_000,
        ethanol_produced=40_000,
        deforestation_ruled_out=True,
        **ratios,
    )
    assert [used(result)[key] for key in ratios] == [
        Decimal("10.5"),
        Decimal("4.5"),
        45,
        Decimal("3.9"),
    ]
    assert result.figures.creditable == 32_091


def test_a_plant_on_both_feedstocks_divides_its_production():
    result = result_with(
        name="cane-both-other-units",
        cane_used=198_000,
        molasses_used=140_000,
        ethanol_produced=50_000,
    )
    assert (used(result)["cane_per_ethanol"], used(result)["molasses_per_ethanol"]) == (
        Decimal("13.2"),
        4,
    )


@pytest.mark.parametrize("totals", [{"sugar_made": 9e6}, {"molasses_made": 0}])
def test_totals_that_give_an_impossible_ratio_are_an_error(totals):
    assert "The records give" in " ".join(
        check.message for check in result_with(**totals).at(Level.ERROR)
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rows": [["A", 0, 1, 1, 1, 1, 1, 1, 1, 1]]}, "survey[1].area: Must be above 0"),
        (
            {"rows": [["A", 1, 1, 1, 1, "", 1, 1, 1, 1]]},
            "survey[1].manure nitrogen: This cell is empty",
        ),
        ({"rows": [SURVEY["rows"][0]] * 2}, "survey[2].farm: “A” is repeated from row 1"),
        ({"rows": [["A", 1]]}, "survey[1]: Must be a list of 10"),
        ({"rows": []}, "At least one"),
        ({"columns": ["area (rai)"], "rows": [[1]]}, "Did you mean “area (ha)”?"),
    ],
)
def test_bad_records_in_a_project_file_are_named(change, cause):
    with pytest.raises(ProjectFileError) as refusal:
        result_with({"survey": SURVEY | change})
    assert cause in str(refusal.value)
