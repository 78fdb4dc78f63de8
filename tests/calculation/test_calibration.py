import json
from datetime import date
from decimal import Decimal

import pytest

from apps.calculation.analysis.sensitivity import effects
from apps.calculation.engine.instruments import measurable
from apps.calculation.language.checks import Level
from apps.calculation.language.dates import Span
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.project_file import ProjectFileError, parse_project, write_project
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.calculation.statement.build import build_statement

from ..files import encoded, meter, results_of, variant, with_records

WHOLE_YEAR = ("2008-01-01", "2008-12-31")


def result_with(*instruments, **values):
    # 366 days, so 100,000 l a day.
    values = {"ethanol_used": 36_600_000, **values}
    return results_of({**variant("cane-molasses", **values), "instruments": list(instruments)})[0]


def used(result, address):
    return next(entry.value for at, entry in result.context.entries.items() if str(at) == address)


@pytest.mark.parametrize(
    ("instruments", "litres_off"),
    [
        ([meter(WHOLE_YEAR)], 0),
        ([meter(("2007-06-01", "2008-05-31"), ("2008-06-01", "2009-05-31", 3))], 0),
        # 0.2% of the year, not 20%.
        ([meter()], 73_200),
        ([meter(("2008-01-11", "2009-01-10", 0.1))], 10 * 200),
        ([meter(("2008-01-11", "2009-01-10", -0.5))], 10 * 500),
        ([meter(("2008-01-01", "2008-12-30"))], 200),
        ([meter(("2008-01-01", "2008-12-21"), ("2009-03-01", "2010-02-28", 1))], 10 * 1000),
        (
            [meter(("2008-01-03", "2008-06-30", 1), ("2008-07-04", "2009-06-30"))],
            2 * 1000 + 3 * 200,
        ),
        ([meter(("2007-01-01", "2009-12-31"), ("2007-06-01", "2008-05-31"))], 0),
        ([meter(in_service_from="2008-12-27")], 5 * 200),
        ([meter(in_service_until="2007-12-31")], 0),
        ([meter(), meter(("2008-01-11", "2009-01-10"), accuracy=1)], 10 * 1000 + 356 * 200),
    ],
)
def test_uncovered_days_lower_the_ethanol_by_the_larger_error(instruments, litres_off):
    assert abs(used(result_with(*instruments), "ethanol_used") - (36_600_000 - litres_off)) < 1e-12


def test_fuel_and_electricity_go_up():
    result = result_with(
        meter(measures="electricity"), meter(measures="fuels.amount:lignite", accuracy=2)
    )
    assert used(result, "electricity") == Decimal("9418.8")
    assert (used(result, "fuels.1.amount"), used(result, "fuels.2.amount")) == (180, 969)


def test_the_correction_is_a_step_of_the_trace_and_a_warning():
    result = result_with(meter(("2008-01-11", "2009-01-10", 0.1)))
    assert round(result.steps["ethanol_used.corrected"].value) == 36_598_000
    (warning,) = result.at(Level.WARNING)
    assert (
        "from 1 January 2008 to 10 January 2008, so that part is lowered by 0.2%" in warning.message
    )


@pytest.mark.parametrize(
    ("instrument", "warning"),
    [
        (meter(measures="fuels.amount:Coal"), "no row “Coal”"),
        (meter(WHOLE_YEAR, in_service_from="2008-02-01"), "On 31 days"),
    ],
)
def test_a_value_cannot_quietly_slip_away_from_its_instrument(instrument, warning):
    assert warning in result_with(instrument).at(Level.WARNING)[0].message


@pytest.mark.parametrize("name", ["cane-both-other-units", "rice-all-sources"])
def test_no_correction_ever_favours_the_project(name):
    document = variant(name, **({"forest_dry_matter": 100} if "cane" in name else {}))
    plain = results_of(document)[0].figures.emission_reductions
    for target in measurable(METHODOLOGIES[document["methodology"]].parameters):
        corrected = results_of({**document, "instruments": [meter(measures=target)]})[0]
        is_used = any(derivation.corrected for derivation in corrected.derivations.values())
        # A larger area costs nothing until land is charged.
        is_costly = is_used and (target != "cane_area" or corrected.figures.leakage > 0)
        assert corrected.figures.emission_reductions <= plain, target
        assert (corrected.figures.emission_reductions < plain) is is_costly, target


@pytest.mark.parametrize(
    ("instrument", "cause"),
    [
        (meter(accuracy=20), "accuracy: Must be above 0 and at most 10%"),
        (meter(measures="etanol_used"), "Did you mean “ethanol_used”?"),
        (meter(("2008-02-01", "2008-01-01")), "calibration 1: valid_until: Cannot be before"),
        (meter(serial=None), "serial: Missing"),
    ],
)
def test_a_bad_instrument_is_named(instrument, cause):
    with pytest.raises(ProjectFileError, match="instrument 1") as refusal:
        result_with(instrument)
    assert cause in str(refusal.value)


def test_instruments_and_records_survive_being_written():
    first = write_project(parse_project(encoded(with_records())))
    assert json.loads(first)["instruments"][0]["calibrations"][0]["error_found"] == 0.5
    assert write_project(parse_project(first)) == first
    assert results_of(json.loads(first))[0].figures == results_of(with_records())[0].figures


@pytest.mark.parametrize(
    ("reductions", "last_day", "scale", "percent"),
    [
        (300_000, date(2008, 12, 31), "regular", "2"),
        (300_001, date(2008, 12, 31), "regular", "1"),
        (499_999, date(2008, 12, 31), "regular", "1"),
        (500_000, date(2008, 12, 31), "regular", "0.5"),
        (260_000, date(2008, 6, 30), "regular", "0.5"),
        (30_000, date(2008, 12, 31), "small", "5"),
        (3_000, date(2008, 12, 31), "micro", "10"),
    ],
)
def test_materiality_goes_by_the_reductions_in_a_year(reductions, last_day, scale, percent):
    found = CREDITS.threshold(Decimal(reductions), Span(date(2008, 1, 1), last_day), scale)
    assert found == (Decimal(percent), reductions * Decimal(percent) / 100)


@pytest.mark.parametrize(
    ("instrument", "codes"),
    [
        (meter(("2007-06-01", "2010-05-31", 0.2)), []),
        (meter(("2007-06-01", "2037-05-31")), ["long-validity"]),
        (
            meter(calibrations=[{"day": "2008-01-01", "valid_until": "2008-12-31"}]),
            ["no-certificate"],
        ),
        (meter(("2007-06-01", "2008-05-31"), ("2008-05-20", "2009-05-31", -0.21)), ["error-found"]),
        (meter(WHOLE_YEAR, ("2009-01-01", "2009-12-31", 3)), ["error-found"]),
        (meter(("2006-01-01", "2006-12-31", 3), WHOLE_YEAR), []),
        (meter(("2008-01-01", "2008-11-30")), ["uncalibrated", "no-late-result"]),
        (meter(("2008-02-01", "2008-12-31")), ["uncalibrated", "no-late-result"]),
        (meter(("2008-02-01", "2008-12-31", 0)), ["uncalibrated"]),
    ],
)
def test_a_doubtful_calibration_is_a_warning(instrument, codes):
    assert [check.code for check in result_with(instrument).at(Level.WARNING)] == codes


@pytest.mark.parametrize(
    ("measures", "address", "value"),
    [
        ("ethanol_produced", "ethanol_produced", 39_200),
        ("ethanol_produced", "molasses_per_ethanol", 4),  # 156,800 t over the corrected production
        ("fertilisers.rate:Urea", "fertilisers.1.rate", Decimal("0.1224")),
        ("cane_area", "cane_area", 56_712),
    ],
)
def test_production_fertiliser_and_area_can_have_an_instrument(measures, address, value):
    totals = {"ethanol_produced": 40_000, "molasses_used": 156_800, "forest_dry_matter": 100}
    assert used(result_with(meter(measures=measures, accuracy=2), **totals), address) == value


def test_a_correction_that_would_raise_the_reductions_is_not_made():
    # With this much diesel, each litre emits more than it saves.
    result = result_with(meter(accuracy=2), farm_diesel=3000)
    assert used(result, "ethanol_used") == 36_600_000
    assert any("stays as measured" in check.message for check in result.checks)


def test_a_typed_value_that_is_corrected_keeps_its_sensitivity():
    def of_the_ethanol(*instruments):
        found = effects(build_statement(result_with(*instruments)))
        return next(one.change for one in found if one.value.address == "ethanol_used")

    assert round(of_the_ethanol(meter(accuracy=2)) / of_the_ethanol(), 9) == Decimal("0.98")


def test_sales_are_compared_with_production_as_measured():
    result = result_with(meter(measures="ethanol_produced", accuracy=2), ethanol_produced=36_600)
    assert "oversold" not in {check.code for check in result.checks}


def test_every_instrument_has_a_place_in_the_line_diagram():
    for name in ("cane-juice", "cane-molasses", "rice-all-sources"):
        document = variant(
            name,
            **({"ethanol_produced": 1} | ({"forest_dry_matter": 99} if "cane" in name else {})),
        )
        targets = measurable(METHODOLOGIES[document["methodology"]].parameters)
        document["instruments"] = [meter(measures=t, in_service_from="2000-01-01") for t in targets]
        statement = build_statement(results_of(document)[0])
        in_use = {
            at
            for stated in statement.relevant
            if stated.value.origin == "entered"
            for at in stated.instruments
        }
        assert in_use <= {at for flow in statement.flows for at in flow.instruments}
