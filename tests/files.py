"""Project files for tests."""

import copy
import json
from datetime import date, timedelta
from pathlib import Path

from apps.calculation.engine.evaluation import calculate
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.project_file import parse_project

CASES = Path(__file__).parent / "cases"
CASE_NAMES = sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json"))
DROP = object()


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())


def expected(name):
    return json.loads((CASES / f"{name}.expected.json").read_text())


def periods_of(document):
    return [p for c in document["crediting_periods"] for p in c["monitoring_periods"]]


def variant(name, fixed=None, **values):
    """A case's first period alone, with some values replaced or dropped."""
    document = case(name)
    crediting = document["crediting_periods"][0]
    document["crediting_periods"] = [crediting]
    del crediting["monitoring_periods"][1:]
    for target, changes in (
        (crediting["fixed"], fixed or {}),
        (periods_of(document)[0]["values"], values),
    ):
        for key, value in changes.items():
            if value is DROP:
                del target[key]
            else:
                target[key] = value
    return document


def in_edition(edition, document):
    document = copy.deepcopy(document)
    for period in periods_of(document):
        period["edition"] = edition
    return document


def cut(document, *last_days, **amounts):
    """Cuts a file's one period after those days. `amounts` lists each part's share of a value."""
    document = copy.deepcopy(document)
    (whole,) = periods_of(document)
    starts = [whole["start"], *(str(date.fromisoformat(d) + timedelta(1)) for d in last_days)]
    document["crediting_periods"][0]["monitoring_periods"] = [
        {
            "start": start,
            "end": end,
            "values": copy.deepcopy(whole["values"]) | {k: v[part] for k, v in amounts.items()},
        }
        for part, (start, end) in enumerate(zip(starts, (*last_days, whole["end"]), strict=True))
    ]
    return document


def monthly(year, readings, unit, first=1):
    months = enumerate(readings, year * 12 + first - 1)
    return {
        "monthly": [
            {"month": f"{month // 12}-{month % 12 + 1:02}", "reading": reading, "unit": unit}
            for month, reading in months
        ]
    }


def encoded(document):
    return json.dumps(document).encode()


def results_of(document):
    return calculate(parse_project(encoded(document)))


def result_of(name, fixed=None, **values):
    return results_of(variant(name, fixed, **values))[0]


def meter(*calibrations, measures="ethanol_used", accuracy=0.2, **fields):
    """Each calibration is its day, its last valid day and, if wanted, the error found."""
    keys = ("day", "valid_until", "error_found")
    return {
        "name": "Meter",
        "kind": "meter",
        "serial": "M-1",
        "accuracy": accuracy,
        "in_service_from": "2007-01-01",
        "measures": [measures],
        "calibrations": [
            dict(zip(keys, calibration, strict=False), certificate="C-1")
            for calibration in calibrations
        ],
    } | fields


SURVEY = {
    "columns": [
        "farm",
        "area (ha)",
        "cane (t)",
        "fertiliser: Urea (kg)",
        "manure (kg)",
        "manure nitrogen (%)",
        "diesel (l)",
        "burned (%)",
        "by truck (%)",
        "distance (km)",
    ],
    "rows": [
        ["A", 10000, 500000, 1000000, 0, "", 1000000, 100, 100, 20],
        ["B", 15000, 900000, 3000000, 30000000, 1, 1500000, 0, 50, 40],
        ["C", 30600, 2047200, 2672000, 10000000, 2, 5284000, 50, 0, ""],
    ],
}
DELIVERIES = {
    "columns": ["date", "buyer", "invoice", "volume (l)", "use", "country"],
    "rows": [
        ["2008-01-01", "North", "1", 20000000, "transport", "TH"],
        ["2008-03-10", "South", "2", 10000000, "transport", "TH"],
        ["2008-12-31", "north", "3", 8500000, "transport", "TH"],
        ["2008-06-01", "North", "4", 1000000, "transport", "LA"],
        ["2008-06-02", "Trader", "5", 2000000, "export", "PH"],
        ["2008-06-03", "South", "6", 300000, "non-fuel", "TH"],
        ["2009-01-01", "South", "7", 40000, "transport", "TH"],
    ],
}


def with_records():
    """The molasses case, whose first year has a survey, deliveries and a late calibration."""
    document = case("cane-molasses")
    periods_of(document)[0].update(copy.deepcopy({"survey": SURVEY, "deliveries": DELIVERIES}))
    document["instruments"] = [meter(("2008-04-01", "2011-12-31", 0.5))]
    return document


def demo(name):
    return json.loads((CASES.parents[1] / f"apps/installation/demo/{name}.json").read_text())


SOURCED = (
    "pre_project_cane_area",
    "ethanol_energy_content",
    "gasoline_energy_content",
    "tested_gasoline_share",
    "tested_gasohol_use",
    "tested_gasoline_use",
)
ON_TESTS = (
    "no_tests_exist",
    "tests_in_host_country",
    "tests_are_representative",
    "tests_were_commissioned",
    "tests_are_independent",
)


def with_design(document, **answers):
    """Adds the demo's complete design for the same methodology, with some answers changed."""
    source = demo("long-an" if document["methodology"] == "rice" else "molasses-plant")
    design, crediting = source["crediting_periods"][0], document["crediting_periods"][0]
    changed = {
        key: {"value": answer, "comment": "Because."} if answer is not DROP else None
        for key, answer in answers.items()
    }
    crediting["design"] = {k: v for k, v in (design["design"] | changed).items() if v is not None}
    crediting["estimate"] = design["estimate"]
    document["details"] = source["details"]
    for part in (document.get("fixed", {}), crediting["fixed"]):
        part |= {k: {"value": v, "source": "A source."} for k, v in part.items() if k in SOURCED}
    if document["methodology"] == "cane-lca":
        crediting["fixed"] |= dict.fromkeys(ON_TESTS, True)
    questions = METHODOLOGIES[document["methodology"]].parameters
    for period in periods_of(document):
        period["values"] |= {key: True for key in questions if key.startswith("still_")}
    return document
