"""Edition 1 stays what the first release calculated, and a later edition states what differs."""

import json
from dataclasses import replace
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from apps.calculation.engine.editions import amend, revise, swap
from apps.calculation.engine.evaluation import calculate
from apps.calculation.language.checks import Level
from apps.calculation.language.parameters import Default
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.methodologies.cane_lca import field
from apps.calculation.methodologies.cane_lca.parameters import farms, fixed
from apps.calculation.project_file import parse_project, write_project
from apps.calculation.project_file.recomputation import differences
from apps.calculation.statement.build import build_statement

from ..files import case, encoded, expected, in_edition, periods_of, results_of, variant

SHORT = "cane-short-periods"
CANE = METHODOLOGIES["cane-lca"]


@pytest.fixture
def run(tmp_path):
    def calculated(document, *options):
        (tmp_path / "p.json").write_bytes(encoded(document))
        out = StringIO()
        call_command("calculate", tmp_path / "p.json", "--json", *options, stdout=out)
        return json.loads(out.getvalue())["periods"]

    return calculated


def test_a_period_is_calculated_with_the_edition_that_it_names(run):
    # The first three are what the first release froze, in the kept backup.
    old = run(in_edition(1, case(SHORT)))
    assert [(p["edition"], p["creditable"]) for p in old[:3]] == [
        (1, 14_008),
        (1, 14_008),
        (1, 8_570),
    ]
    assert [(p["edition"], p["creditable"]) for p in run(case(SHORT))[:2]] == [(2, 14_008), (2, 0)]


def test_an_earlier_edition_hands_on_its_own_hectares_and_its_share_of_the_year(run):
    document = in_edition(1, case(SHORT))
    del periods_of(document)[3]["edition"]
    steps = run(document)[3]["steps"]
    needed = Decimal(expected(SHORT)["periods"][3]["steps"]["area_needed"])
    assert abs(Decimal(steps["area_needed"]) - needed) < Decimal("1e-6")
    # Edition 1 charged nothing in 2006, so all that is above the 6,000 ha is charged now.
    assert abs(Decimal(steps["area_charged"]) - (needed - 6000)) < Decimal("1e-6")


def test_trying_a_value_works_across_editions(run):
    document = in_edition(1, case(SHORT))
    del periods_of(document)[3]["edition"]
    same = run(document, "--set", "burned_share=55")
    assert [p["steps"] for p in same] == [p["steps"] for p in run(document)]


def test_edition_1_demands_and_flags_nothing_new():
    document = variant("cane-juice", {"factor_set": "ipcc-2006"}, still_baseline_holds=False)
    (old,), (new,) = results_of(in_edition(1, document)), results_of(document)
    assert [(check.level, check.address.key) for check in old.checks] == [
        (Level.TO_SUBMIT, "buyers")
    ]
    assert (old.figures.applicable, new.figures.applicable) == (True, False)


@pytest.mark.parametrize("edition", [0, 3, 1.5, "latest", True, [1]])
def test_an_unknown_edition_is_named(run, edition):
    with pytest.raises(CommandError, match="period 1: edition: Must be one of: 1, 2"):
        run(in_edition(edition, variant("cane-juice")))


@pytest.mark.parametrize("edition", [1, 1.0, " 1"])
def test_the_edition_survives_being_written(edition):
    written = write_project(parse_project(encoded(in_edition(edition, variant("cane-juice")))))
    assert periods_of(json.loads(written))[0]["edition"] == 1


def without_dry_matter():
    document = case(SHORT)
    for period in periods_of(document):
        del period["values"]["forest_dry_matter"]
    return document


def test_a_file_that_edition_1_took_still_gives_a_result(run):
    second = run(without_dry_matter())[1]
    # 211.76 ha × 450 t/ha × 0.5 × 44/12
    assert round(Decimal(second["leakage"])) == 174_706
    assert "forest_dry_matter" in {check["key"] for check in second["checks"]}
    assert "forest_dry_matter" in {check["key"] for check in second["owed"]}


def test_a_file_that_names_edition_2_gets_no_stand_in(run):
    with pytest.raises(CommandError, match="period 2: forest_dry_matter: Missing"):
        run(in_edition(2, without_dry_matter()))


def test_other_causes_that_edition_1_allowed_are_still_allowed(run):
    # The sales need 6,211.76 ha, and the smaller production 6,017.65.
    values = {"ethanol_used": "32000 kl", "ethanol_produced": 31_000, "opening_stock": 1000}
    (period,) = run(variant("cane-juice", area_from_other_causes=200, **values))
    assert period["leakage"] == "0"
    with pytest.raises(CommandError, match="area_from_other_causes"):
        run(variant("cane-juice", area_from_other_causes=212, **values))


def test_a_next_edition_that_corrects_one_constant_leaves_versions_alone(monkeypatch):
    document = variant("cane-juice")
    project = parse_project(encoded(in_edition(2, document)))
    (second,) = calculate(project)
    third = revise(
        CANE,
        amend(field.burning, formula=field.burning.formula * 2),
        amend(fixed.well_to_wheel, default=Default(Decimal("2.26"), "Corrected")),
    )
    monkeypatch.setitem(METHODOLOGIES, "cane-lca", third)
    (new,) = results_of(document)
    assert new.figures.edition == 3
    assert new.steps["EFP"].value == Decimal("2.26")
    assert round(new.steps["EFF"].value - second.steps["EFF"].value, 6) == Decimal("8.163119")
    assert list(differences(build_statement(second), write_project(project))) == []


def test_a_revision_of_something_that_is_not_there_is_refused():
    with pytest.raises(LookupError, match="lacks the equation nowhere"):
        revise(CANE, swap(replace(field.burning, key="nowhere")))


def test_an_edition_cannot_take_a_parameter_away():
    with pytest.raises(LookupError, match="takes well_to_wheel away"):
        revise(CANE, swap(fixed.well_to_wheel))


def test_revisions_build_on_each_other_and_on_earlier_editions():
    third = revise(
        CANE,
        amend(farms.fertilisers, hint="Hint"),
        amend(farms.fertiliser_rate, label="Rate"),
        amend(fixed.ethanol_energy_content, label="Label"),
        amend(fixed.ethanol_energy_content, hint="Hint"),
    )
    table, number = third.parameters["fertilisers"], third.parameters["ethanol_energy_content"]
    assert (table.hint, table.column("rate").label) == ("Hint", "Rate")
    assert (number.label, number.hint) == ("Label", "Hint")
    # Edition 2 added these two.
    assert table.column("rate").conservative_direction.name == "HIGHER"
    assert str(number.needs_source) == "always"


def test_a_step_that_only_one_side_has_is_a_difference():
    project = parse_project(encoded(variant("cane-juice")))
    statement = build_statement(calculate(project)[0])
    statement.steps["invented"] = statement.steps.pop("PED")
    assert list(differences(statement, write_project(project))) == [
        "step invented cannot be recomputed",
        f"step PED recomputes to {statement.steps['invented'].value}, but is not stated",
    ]
