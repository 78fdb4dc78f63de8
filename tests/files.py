"""Project files for tests."""

import json
from pathlib import Path

from apps.calculation.engine import calculate
from apps.calculation.project_file import read_project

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


def encoded(document):
    return json.dumps(document).encode()


def results_of(document):
    return calculate(read_project(encoded(document)))


def result_of(name, fixed=None, **values):
    return results_of(variant(name, fixed, **values))[0]
