from apps.monitoring.models import Owner

from ..files import variant, with_design
from ..pages import text_of


def test_the_page_shows_the_tests_and_studies_logged_since(make_team):
    logged = {"gasohol_use": 0.081, "gasoline_use": 0.079, "new_studies": "A newer study"}
    team = make_team(variant("cane-molasses", **logged))
    page = text_of(team.get("manager", "new_crediting"))
    assert "0.081 l/km 0.079 l/km A newer study" in page
    assert "2.26 tCO₂e/kl" in page


def test_cane_cannot_be_renewed_without_a_look_at_the_factors_and_at_q(plant):
    form = plant.form("manager", "new_crediting")
    refused = form.submit(baseline_review="Still valid.")
    assert set(refused.context["form"].errors) == {"gasoline_factor_review", "displacement_review"}
    assert len(plant.data.crediting_periods) == 1


def test_carried_values_of_q_await_confirmation(make_team):
    team = make_team(with_design(variant("cane-molasses")))
    team.renew()
    renewal = team.crediting(2)
    waiting = {
        at.key for at, entry in team.data.entries[Owner(renewal.pk)].items() if entry.unconfirmed
    }
    assert waiting == {"displacement_method", "ethanol_energy_content", "gasoline_energy_content"}
    statement = team.results.design_statement(renewal)
    assert {check.key for check in statement.at("to-submit")} == waiting
    assert statement.named_values()["displacement_review"][1].text == "Looked at."


def test_a_double_click_renews_once(make_team):
    team = make_team(variant("rice-long-an"))
    form = team.form("manager", "new_crediting")
    for _click in range(2):
        form.submit(baseline_review="Still valid.")
    assert len(team.data.crediting_periods) == 2
