from decimal import Decimal
from unittest.mock import Mock

import pytest
from django.core.exceptions import ValidationError

from apps.accounts.models import User
from apps.calculation.project_file import calculate_file
from apps.monitoring.changes import list_changes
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


@pytest.mark.parametrize(
    ("go", "is_followed"), [("/notices/", True), ("//elsewhere.example/", False), ("home", False)]
)
def test_following_a_link_saves_the_explanations_and_submits_nothing(plant, go, is_followed):
    plant.make_ready()
    plant.set({"truck_capacity": 90})
    form = plant.form("staff", "submit", 1)
    response = form.submit({explanation_field(form): "Road trains.", "go": go})
    assert response.redirect_chain[0][0] == (go if is_followed else plant.url("submit", 1))
    assert list(plant.period().explanations.values()) == ["Road trains."]
    assert not Version.objects.exists()


def test_following_a_link_does_not_confirm_an_outdated_explanation(plant):
    plant.set({"truck_capacity": 90})
    plant.make_ready()
    plant.set({"truck_capacity": 95})
    plant.form("staff", "submit", 1).submit(go="/")
    assert plant.period().explanations == {"unusual:truck_capacity:90": "Checked."}


def test_an_explanation_is_kept_when_submitting_is_refused(plant):
    plant.set({"truck_capacity": 90})
    form = plant.form("staff", "submit", 1)
    assert "These come first" in text_of(form.submit({explanation_field(form): "Road trains."}))
    assert list(plant.period().explanations.values()) == ["Road trains."]


def test_an_explanation_stays_on_the_page_when_its_numbers_change_meanwhile(plant):
    plant.set({"truck_capacity": 90})
    form = plant.form("staff", "submit", 1)
    plant.set({"truck_capacity": 95})
    response = form.submit({explanation_field(form): "Road trains.", "go": "/"})
    assert "The figures have changed since you wrote this" in text_of(response)
    assert plant.period().explanations == {}
    form.again(response).submit(later="")
    assert plant.period().explanations == {"unusual:truck_capacity:95": "Road trains."}


def test_an_explanation_stays_on_the_page_when_a_colleague_submits_meanwhile(plant):
    plant.set({"truck_capacity": 90})
    form = plant.form("staff", "submit", 1)
    plant.submit()
    page = text_of(form.submit({explanation_field(form): "Road trains."}))
    assert ("has been submitted" in page, "Road trains." in page) == (True, True)
    assert "Values of version 1" in text_of(form.submit({explanation_field(form): "Checked."}))


def test_an_untouched_field_leaves_a_colleagues_explanation_alone(plant):
    plant.set({"truck_capacity": 90})
    mine, theirs = plant.form("staff", "submit", 1), plant.form("manager", "submit", 1)
    theirs.submit({explanation_field(theirs): "Road trains.", "later": ""})
    mine.submit(later="")
    assert list(plant.period().explanations.values()) == ["Road trains."]


def test_the_reason_for_a_new_version_can_be_saved_for_later(plant):
    plant.send_back(plant.submit())
    form = plant.form("staff", "submit", 1)
    form = form.again(form.submit(reason="The lignite.", later=""))
    assert (form["reason"], Version.objects.count()) == ("The lignite.", 1)
    form.submit()
    assert Version.objects.get(number=2).reason == "The lignite."


def test_changes_are_listed_once_in_any_format_and_go_on_record_in_one(plant, monkeypatch):
    plant.remove_row("fuels.1")
    plant.make_ready()
    User.objects.update(number_format="comma")
    listing = Mock(wraps=list_changes)
    for module in ("monitoring.snapshots", "verification.views.submissions"):
        monkeypatch.setattr(f"apps.{module}.list_changes", listing)
    form = plant.form("staff", "submit", 1)
    assert listing.call_count == 1
    form.submit()
    assert "3.127" in Version.objects.get().snapshot.statement.changes[0].before
