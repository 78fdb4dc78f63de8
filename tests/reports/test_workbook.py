import re
from datetime import date
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.core.management import call_command

from apps.calculation.statement.build import build_statement
from apps.reports.imprint import Imprint
from apps.reports.workbook import write_workbook

from ..files import (
    CASE_NAMES,
    CASES,
    DROP,
    case,
    expected,
    meter,
    monthly,
    periods_of,
    results_of,
    variant,
    with_design,
    with_records,
)
from .office import cell_named, edited, named_values, recalculated

FIGURES = (
    "baseline_emissions",
    "project_emissions",
    "leakage",
    "emission_reductions",
    "creditable",
)


def workbook_of(result):
    return write_workbook(result, build_statement(result), Imprint(date(2010, 1, 1)))


def figures(source):
    return {
        name: float(source[name] if isinstance(source, dict) else getattr(source, name))
        for name in FIGURES
    }


def test_libreoffice_agrees_with_every_period_of_every_case(tmp_path):
    workbooks = [workbook_of(result) for name in CASE_NAMES for result in results_of(case(name))]
    wanted = [period for name in CASE_NAMES for period in expected(name)["periods"]]
    for content, found, period in zip(
        workbooks, recalculated(tmp_path, workbooks), wanted, strict=True
    ):
        assert figures(found) == pytest.approx(figures(period), abs=1e-6)
        stored = {name: v for name, v in named_values(content).items() if name.startswith("step_")}
        assert {name: found[name] for name in stored} == pytest.approx(stored, abs=1e-7)


# Each as the sheet takes it, and as a project file does.
CANE_EDITS = [
    (
        {"burned_share": 0.1, "cane_yield": 80, "ef_1": 0.02},
        {"burned_share": 10, "cane_yield": 80},
        {"ef1": 0.02},
    ),
    (
        {"ethanol_used": 20e6, "national_gasoline_imports": 9e6},
        {"ethanol_used": 20e6, "national_gasoline_imports": 9e6},
        {},
    ),
    ({"mandate_enforced": True}, {"mandate_enforced": True}, {}),
    ({"truck_share": 0, "manure_rate": 0}, {"truck_share": 0, "manure_rate": 0}, {}),
    ({"cane_area": 6e4, "forest_dry_matter": 29}, {"cane_area": 6e4, "forest_dry_matter": 29}, {}),
    (
        {"gasoline_share": 0.85, "ethanol_energy_content": 20, "gasoline_energy_content": 33},
        {"gasoline_share": 85},
        {"ethanol_energy_content": 20, "gasoline_energy_content": 33},
    ),
]
RICE_EDITS = [
    (
        {"ethanol_used": 1000, "carbon_oxidised": 1},
        {"ethanol_used": 1000, "carbon_oxidised": 1},
        {},
    ),
    (
        {"grid_electricity": 5e6, "grid_factor": 0.0007},
        {"grid_electricity": 5e6, "grid_factor": 0.0007},
        {},
    ),
    ({"gasoline_share": 0.7}, {"gasoline_share": 70}, {}),
]


def test_libreoffice_agrees_after_inputs_are_changed_in_the_sheet(tmp_path):
    workbooks, wanted = [], []
    for name in CASE_NAMES:
        base = {} if "rice" in name else {"forest_dry_matter": 100}
        content = workbook_of(results_of(variant(name, **base))[0])
        for in_sheet, values, fixed in RICE_EDITS if "rice" in name else CANE_EDITS:
            workbooks.append(edited(content, in_sheet))
            wanted.append(results_of(variant(name, fixed, **(base | values)))[0].figures)
    for found, ours in zip(recalculated(tmp_path, workbooks), wanted, strict=True):
        assert figures(found) == pytest.approx(figures(ours), abs=1e-5)


def everything_derived():
    document = with_records()
    months = [{"month": f"2008-{month:02}", "reading": 700 + month} for month in range(1, 13)]
    periods_of(document)[0]["values"].update(
        electricity={"monthly": months},
        sugar_made=360_000,
        molasses_used=150_000,
        ethanol_produced=42_000,
        deforestation_ruled_out=True,
    )
    document["instruments"] += [
        meter(("2008-02-10", "2009-01-01"), measures=measure, accuracy=2)
        for measure in ("electricity", "molasses_sugars", "sugar_recovery", "fuels.amount")
    ]
    return document


def test_records_and_corrections_are_live_too(tmp_path):
    content = workbook_of(results_of(everything_derived())[0])
    changed = everything_derived()
    period = periods_of(changed)[0]
    period["survey"]["rows"][0][2] = 700_000
    period["deliveries"]["rows"][1][3] = 9_000_000
    period["deliveries"]["rows"][5][4] = "transport"
    period["values"]["electricity"]["monthly"][0]["reading"] = 5000
    period["values"].update(sugar_made=300_000, molasses_sugars=55)
    in_sheet = {
        "Farms!C2": 700_000,
        "Deliveries!D3": 9_000_000,
        "Deliveries!E7": "transport",
        "the_r_jan": 5000,
        "sugar_made": 300_000,
        "molasses_sugars": 0.55,
    }
    before, after = recalculated(tmp_path, [content, edited(content, in_sheet)])
    assert figures(before) == pytest.approx(
        figures(results_of(everything_derived())[0].figures), abs=1e-6
    )
    assert figures(after) == pytest.approx(figures(results_of(changed)[0].figures), abs=1e-6)


def test_a_value_that_becomes_needed_is_never_taken_as_zero(tmp_path):
    content = workbook_of(results_of(variant("cane-juice", cane_area=6000))[0])
    (found,) = recalculated(tmp_path, [edited(content, {"cane_area": 7000})])
    assert found["creditable"] == "#VALUE!"


def test_inputs_have_their_names_and_units_and_formulas_hide_no_constant(tmp_path):
    out = tmp_path / "out.xlsx"
    call_command(
        "report",
        CASES / "cane-both-other-units.json",
        "--period",
        1,
        "--xlsx",
        out,
        stdout=StringIO(),
    )
    workbook = openpyxl.load_workbook(out)
    assert [
        cell_named(workbook, name).value for name in ("ethanol_used", "cane_yield", "burned_share")
    ] == [41_250_500, 65, 0.55]
    assert cell_named(workbook, "burned_share").number_format.endswith("%")
    assert "DRAFT" in workbook["Summary"]["A2"].value
    for (cell,) in workbook["Calculation"].iter_rows(min_row=2, min_col=3, max_col=3):
        if cell.value is not None:
            assert cell.data_type == "f"
            assert set(re.findall(r"(?<![\w.])[\d.]+", re.sub(r",[67]\)", ")", cell.value))) <= {
                "0",
                "1",
            }


def test_a_failed_design_stops_the_credits_in_the_sheet_too(tmp_path):
    document = with_design(variant("cane-molasses"), has_enforced_mandate=True)
    content = workbook_of(results_of(document)[0])
    both = recalculated(tmp_path, [content, edited(content, {"design_holds": True})])
    assert [side["creditable"] for side in both] == [0, 32091]


def test_users_text_is_never_a_formula():
    fuels = [{"name": "=1+1", "amount": {"value": 1, "source": "=2+2"}, "factor": 2}]
    document = {
        **variant("rice-all-sources", fuels=fuels, transport_fuel=0, transport_fuel_factor=DROP),
        "name": "=3+3",
    }
    workbook = openpyxl.load_workbook(BytesIO(workbook_of(results_of(document)[0])))
    suspects = [
        cell
        for sheet in workbook
        for row in sheet.iter_rows()
        for cell in row
        if re.match(r"=\d\+\d", str(cell.value))
    ]
    assert [cell.data_type for cell in suspects] == ["s"] * 4


def test_metered_values_stay_live_in_the_sheet(tmp_path):
    def document(density, grid, **first_mill):
        amount = monthly(2008, [1000] * 12, "l")
        amount["monthly"][0] |= {"unit": "t", "reading": 1}
        oil = {"name": "Oil", "amount": amount, "density": density, "factor": 3}
        plant = variant("cane-as-metered", fuels=[oil], grid_electricity=grid)
        mill = periods_of(plant)[0]["values"]["mills"][0]
        del mill["cane_crushed"]
        mill |= first_mill
        return plant | {"instruments": [meter(measures="fuels.amount", accuracy=2)]}

    content = workbook_of(results_of(document(900, 0, emissions=0))[0])
    changes = {"molasses": 70000, "emissions": 500, "cane_crushed": 3e6}
    in_sheet = {f"mills_1_{key}": value for key, value in changes.items()}
    in_sheet |= {"fuels_1_density": 1000, "grid_electricity": 2000}
    (found,) = recalculated(tmp_path, [edited(content, in_sheet)])
    assert found["step_PE_fuel"] == pytest.approx(12 * 1.02 * 3)
    assert found["step_PE_grid"] == pytest.approx(2000 * 0.52)
    ours = results_of(document(1000, 2000, **changes))[0].figures
    assert figures(found) == pytest.approx(figures(ours), abs=1e-5)
