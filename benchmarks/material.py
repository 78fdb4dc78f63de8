"""Invented projects and surveys of any size."""

import copy
import json
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from xlsxwriter import Workbook

from .harness import ROOT

HEADINGS = [
    "farm",
    "area (ha)",
    "cane (t)",
    "diesel (l)",
    "fertiliser: Urea (kg)",
    "fertiliser: NPK 15-15-15 (kg)",
    "manure (kg)",
    "manure nitrogen (%)",
    "burned (%)",
    "by truck (%)",
    "distance (km)",
]


def farms(count: int) -> Iterator[list[Any]]:
    draw = Random(1).uniform
    for number in range(count):
        area = round(draw(0.5, 25), 2)
        amounts = (
            round(area * draw(low, high))
            for low, high in ((80, 200), (0, 220), (150, 400), (0, 4000))
        )
        shares = (round(draw(0.8, 1.6), 1), 25 * round(draw(0, 4)), 50 * round(draw(0, 2)))
        yield [
            f"F-{number:06}",
            area,
            round(area * draw(45, 90), 1),
            *amounts,
            *shares,
            round(draw(3, 70), 1),
        ]


def survey_file(path: Path, count: int) -> Path:
    with Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        for line, row in enumerate(farms(count), 1):
            sheet.write_row(line, 0, row)
    return path


FIRST_YEAR = 2001  # so that 21 years are over, and can be submitted
_DECLARED = {
    "unmetered_sales": "Invented.",
    "nothing_new": "Invented.",
    "still_use_can_be_verified": True,
    "still_no_switch_from_other_fuels": True,
    "still_includes_cane_growing": True,
    "still_no_other_fuel_is_feasible": True,
    "still_baseline_holds": True,
}


def _sourced(value: object) -> dict[str, object]:
    return {"value": value, "source": "Invented"}


def project(periods: int, surveyed: int = 0) -> bytes:
    """The molasses case, year after year, with `surveyed` farms in its first period."""
    document = json.loads((ROOT / "tests/cases/cane-molasses.json").read_text())
    (first,) = document["crediting_periods"]
    years = [
        {
            **copy.deepcopy(first["monitoring_periods"][number % 2]),
            "start": f"{FIRST_YEAR + number}-01-01",
            "end": f"{FIRST_YEAR + number}-12-31",
        }
        for number in range(periods)
    ]
    for year in years:
        year["values"]["buyers"] = [{"name": "Buyer", "transport": year["values"]["ethanol_used"]}]
        year["values"]["deforestation_ruled_out"] = _sourced(bool(surveyed))
        year["values"] |= _DECLARED | {"ethanol_produced": f"{year['values']['ethanol_used']} l"}
        for row in year["values"]["fertilisers"]:
            row["production_factor"] = _sourced(row["production_factor"])
    if surveyed:
        years[0]["survey"] = {"columns": HEADINGS, "rows": list(farms(surveyed))}
    fixed = {**first["fixed"], "gwp_set": "AR4", "expected_annual_reductions": 50_000}
    fixed = {key: _sourced(value) for key, value in fixed.items()} | {"no_tests_exist": True}
    document["fixed"] = {key: _sourced(value) for key, value in document["fixed"].items()}
    document["crediting_periods"] = [
        {
            **first,
            "fixed": fixed,
            "start": years[at]["start"],
            "monitoring_periods": years[at : at + 7],
        }
        for at in range(0, periods, 7)
    ]
    return json.dumps(document).encode()
