from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from apps.accounts.models import User
from apps.calculation.project_file import calculate_file
from apps.verification.models import Version
from apps.verification.services.submissions import submit

from ..cast import draft_statement
from ..files import DROP, case, variant
from ..pages import text_of


def test_submitting_freezes_inputs_results_and_trace(plant):
    plant.make_ready()
    response = plant.form("staff", "submit", 1).submit()
    assert "Version 1 is submitted" in text_of(response)
    snapshot = Version.objects.get().snapshot
    assert snapshot.statement.figures.creditable == 32_091
    assert snapshot.statement.steps["Q"].value == Decimal("0.65625")
    _project, results = calculate_file(snapshot.project_file)
    assert [result.figures.creditable for result in results] == [32_091]
    assert b"data-sheet" not in plant.get("staff", "section", 1, "farms").content


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (variant("cane-juice", cane_yield=DROP), "Cane yield: Missing"),
        (variant("cane-juice", grid_share=50), "add up to 135%"),
        (variant("cane-juice", truck_capacity={"value": 21, "unconfirmed": True}), "not confirmed"),
        (variant("cane-juice", {"ef1": 0.02}), "needs a source"),
        (variant("cane-juice", {"expected_annual_reductions": 41_818}), "exceed the ex-ante"),
        (variant("cane-juice"), "30,000,000 l have none yet"),
        (variant("rice-all-sources"), "Enter the monthly readings"),
        (variant("rice-long-an"), "why no rice was diverted"),
    ],
)
def test_a_period_that_is_not_ready_is_refused(make_team, document, cause):
    team = make_team(document)
    assert cause in text_of(team.get("staff", "submit", 1))
    with pytest.raises(ValidationError, match=cause):
        submit(by=team.staff, submittable=team.period(1))


def test_periods_are_submitted_in_order(plant):
    with pytest.raises(ValidationError, match="Period 1 has to be submitted first"):
        plant.submit(2)


def test_nobody_submits_values_that_they_were_not_shown(plant):
    plant.make_ready()
    form = plant.form("staff", "submit", 1)
    plant.type_in("farms", {"burned_share": "60"}, role="manager")
    assert "changed while you were looking" in text_of(form.submit())
    assert not Version.objects.exists()


def test_a_version_does_not_depend_on_the_submitters_number_format(make_team):
    team = make_team(variant("cane-molasses", tanker_capacity=70_000))
    team.make_ready()
    User.objects.update(number_format="comma")
    team.form("staff", "submit", 1).submit()
    assert Version.objects.get().snapshot.statement.warnings[0].message.startswith("70,000")


def test_frozen_figures_do_not_move_with_a_fixed_value_and_later_periods_build_on_them(make_team):
    team = make_team(case("cane-leakage"))
    team.submit(1), team.submit(2)
    team.form("manager", "fixed", 1).submit(pre_project_cane_area="9,000")
    assert round(team.figures(2).deficit_carried) == 85_006
    assert round(team.figures(3).deficit_brought_forward) == 85_006
    assert "116,416.67" in text_of(team.get("viewer", "step", 2, "LE"))


def explanation_field(form):
    return next(name for name in form.data if name.startswith("why_"))


def test_each_warning_needs_an_explanation_which_the_verifier_sees(plant):
    plant.make_ready()
    plant.type_in("transport", {"truck_capacity": "90"})
    form = plant.form("staff", "submit", 1)
    assert "Explain each warning." in text_of(form.submit())
    form.submit({explanation_field(form): "Road trains."})
    assert "Staff explain: Road trains." in text_of(plant.get("verifier", "review", 1))


def test_an_explanation_does_not_carry_over_to_another_value(plant):
    plant.type_in("transport", {"truck_capacity": "90"})
    form = plant.form("staff", "submit", 1)
    form.submit({explanation_field(form): "Road trains.", "later": ""})
    assert plant.form("staff", "submit", 1)[explanation_field(form)] == "Road trains."
    plant.type_in("transport", {"truck_capacity": "900"})
    statement = draft_statement(1)
    assert [statement.explanation_of(warning) for warning in statement.warnings] == [""]


def test_an_explanation_is_offered_again_when_its_numbers_change(plant):
    plant.set({"truck_capacity": 90})
    form = plant.form("staff", "submit", 1)
    form.submit({explanation_field(form): "Road trains.", "later": ""})
    plant.set({"truck_capacity": 95})
    form = plant.form("staff", "submit", 1)
    assert form[explanation_field(form)] == "Road trains."
    assert "The figures have changed since you wrote this" in text_of(form.response)
    form.submit(later="")
    assert plant.period().explanations == {"unusual:truck_capacity:95": "Road trains."}


def test_the_submit_page_has_the_users_number_format(plant):
    plant.set({"fuels.2.factor": "29.846"})
    plant.remove_row("fuels.1")
    User.objects.filter(pk=plant.staff.user_id).update(number_format="comma")
    page = text_of(plant.get("staff", "submit", 1))
    assert ("29,846" in page, "3,127" in page, "29.846" in page) == (True, True, False)


def test_invisible_text_is_no_text(plant):
    plant.type_in("sales", {"unmetered_sales": "\u200b", "ethanol_used:source": "\u200b \u2060"})
    plant.type_in("energy", {"fuels.2.name": "Brown\u200b coal"})
    entries = plant.entries()
    assert "unmetered_sales" not in entries
    assert (entries["ethanol_used"].source, entries["fuels.2.name"].value) == ("", "Brown coal")
