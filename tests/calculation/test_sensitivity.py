import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from apps.calculation.analysis.causes import with_causes
from apps.calculation.analysis.sensitivity import effects, interval
from apps.calculation.language.numbers import rounded
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.build import build_statement

from ..files import (
    CASE_NAMES,
    CASES,
    case,
    expected,
    meter,
    periods_of,
    result_of,
    results_of,
    variant,
)


def sensitivity(name, period=0):
    out = StringIO()
    call_command("calculate", CASES / f"{name}.json", "--json", "--sensitivity", stdout=out)
    return {
        key: float(value)
        for key, value in json.loads(out.getvalue())["periods"][period]["sensitivity"].items()
    }


def test_each_value_is_moved_by_one_percent():
    found, steps = (
        sensitivity("cane-molasses"),
        {key: float(v) for key, v in expected("cane-molasses")["periods"][0]["steps"].items()},
    )
    assert found["ethanol_used"] == pytest.approx(
        (steps["BE"] - steps["PE_field"] - steps["PE_mill"] - steps["TE"]) / 100
    )
    assert found["gasoline_energy_content"] == pytest.approx(steps["BE"] / 1.01 - steps["BE"])
    assert found["tanker_fuel_factor"] == pytest.approx(-steps["TE"] / 100)
    assert (
        not {"cane_per_ethanol", "molasses_yield", "expected_annual_reductions", "fuels"}
        & found.keys()
    )


def test_a_value_may_leave_its_range_and_no_choice_flips():
    found = sensitivity("cane-juice")
    # 15% of 7,200 MWh at 0.52, though the shares then add up to more than 100.
    assert found["grid_share"] == pytest.approx(-5.616)
    # The blend would differ from the tested one, and land would be charged.
    assert (found["gasoline_share"], found["cane_area"]) == (0, 0)
    # 65 ha more, at 127 × 0.5 × 44/12.
    assert sensitivity("cane-leakage", 1)["cane_area"] == pytest.approx(-65 * 127 * 11 / 6)


def test_a_factory_total_acts_through_its_ratio():
    def reductions(made):
        return result_of("cane-molasses", sugar_made=made).figures.emission_reductions

    found = {
        effect.value.address: effect.change
        for effect in effects(build_statement(result_of("cane-molasses", sugar_made=360_000)))
    }
    assert abs(found["sugar_made"] - (reductions(363_600) - reductions(360_000))) < 1e-9


def interval_of(document):
    statement = build_statement(results_of(document)[0])
    return statement, interval(statement, effects(statement))


def test_uncertainties_add_in_quadrature_and_change_no_credit():
    document = variant("rice-all-sources", ethanol_used={"value": 33_000, "uncertainty": 3})
    document["instruments"] = [
        meter(("2009-01-01", "2009-12-31"), measures="ethanol_energy_content", accuracy=4)
    ]
    statement, found = interval_of(document)
    # 3% and 4% of the baseline make 5% of it.
    assert round(found.half_width, 4) == round(Decimal("47544.651") * Decimal("0.05"), 4)
    assert "Carbon content of gasoline" in [effect.name for effect in found.unknown]
    assert statement.figures.creditable == 42_755


def test_errors_of_one_instrument_go_together():
    document = {
        **variant("rice-all-sources"),
        "instruments": [meter(("2009-01-01", "2009-12-31"), measures="fuels.amount", accuracy=1)],
    }
    assert round(interval_of(document)[1].half_width, 5) == Decimal(
        "30.33301"
    )  # 1% of 2,928.84 + 104.461


def causes(document, number):
    results = results_of(document)
    return with_causes(
        build_statement(results[number - 1]),
        build_statement(results[number - 2]),
        METHODOLOGIES[document["methodology"]],
    ).causes


@pytest.mark.parametrize(
    "name", [name for name in CASE_NAMES if len(expected(name)["periods"]) > 1]
)
def test_the_causes_add_up_to_the_change(name):
    totals = [
        rounded(Decimal(period["emission_reductions"]), 2) for period in expected(name)["periods"]
    ]
    for number in range(2, len(totals) + 1):
        found = causes(case(name), number)
        assert sum(cause.tonnes for cause in found) == totals[number - 1] - totals[number - 2]
        assert "Changes in the calculation itself" not in [cause.name for cause in found]


def test_a_cause_is_named_with_its_tonnes():
    document = case("rice-long-an")
    periods_of(document)[1]["values"].update(
        fuels=[{"name": "Coal", "amount": 100, "factor": 2.5}],
        grid_electricity=1e6,
        grid_factor=0.0005,
    )
    assert [(cause.name, cause.tonnes) for cause in causes(document, 2)] == [
        ("Electricity bought from the grid; Emission factor of the grid", -500),
        ("Fossil fuels burned for heat", -250),
    ]
