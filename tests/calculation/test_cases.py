import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from ..files import CASE_NAMES, CASES, case, expected, results_of

TOLERANCE = Decimal("1e-6")
FIGURES = (
    "baseline_emissions",
    "project_emissions",
    "leakage",
    "emission_reductions",
    "deficit_carried",
)


def calculated(name):
    out = StringIO()
    call_command("calculate", CASES / f"{name}.json", "--json", stdout=out)
    return json.loads(out.getvalue())


@pytest.mark.parametrize("name", CASE_NAMES)
def test_the_command_agrees_with_the_separate_implementation(name):
    ours, theirs = calculated(name), expected(name)
    assert ours["total_creditable"] == theirs["total_creditable"]
    for our, their in zip(ours["periods"], theirs["periods"], strict=True):
        for key in ("start", "end", "applicable", "creditable"):
            assert our[key] == their[key]
        for key in FIGURES:
            assert abs(Decimal(our[key]) - Decimal(their[key])) < TOLERANCE, key
        for key, value in their["steps"].items():
            assert abs(Decimal(our["steps"][key]) - Decimal(value)) < TOLERANCE, key


def test_long_an_gives_its_published_figures():
    output = calculated("rice-long-an")
    assert [period["creditable"] for period in output["periods"]] == [53_326] * 7
    assert output["total_creditable"] == 373_282


def test_steps_of_a_route_that_is_not_used_are_left_out():
    assert (
        not {"EFM", "EFA_mol", "PE_mill"} & calculated("cane-juice")["periods"][0]["steps"].keys()
    )
    assert "EFA_sug" not in calculated("cane-molasses")["periods"][0]["steps"]


@pytest.mark.parametrize("name", CASE_NAMES)
def test_the_sources_add_up_to_the_project_emissions(name):
    for result, theirs in zip(results_of(case(name)), expected(name)["periods"], strict=True):
        sources = [source.key for source in result.project.methodology.sources]
        total = sum(result.steps[key].value for key in sources if key in result.steps)
        assert abs(total - Decimal(theirs["project_emissions"])) < TOLERANCE
