from decimal import Decimal

import pytest

from apps.accounts.models import User

from ..files import DROP, variant
from ..pages import Form, text_of


def shown(response):
    layout = response.context["layout"]
    return {field.name for field in layout.fields if field.is_shown}


def test_what_was_typed_is_kept_beside_the_converted_value(plant):
    typed = {"cane_yield": "๑๐.๔", "cane_yield:unit": "t/rai", "cane_yield:source": "Survey"}
    response = plant.type_in("farms", typed)
    entry = plant.entries()["cane_yield"]
    assert (entry.value, entry.typed, entry.source) == (65, "๑๐.๔ t/rai", "Survey")
    assert "๑๐.๔ t/rai = 65 t/ha" in text_of(response)


def test_a_pasted_unit_wins_over_the_menu(plant):
    plant.type_in("sales", {"ethanol_used": "38,000 kl", "ethanol_used:unit": "l"})
    assert plant.entries()["ethanol_used"].value == 38_000_000


def test_a_value_comes_back_from_the_database_exactly(plant):
    plant.type_in("farms", {"cane_yield": "62.123456789012345678901234"})
    assert plant.entries()["cane_yield"].value == Decimal("62.123456789012345678901234")


def test_a_number_in_the_other_format_is_asked_about(plant):
    form = plant.form("staff", "section", 1, "farms")
    response = form.submit(manure_nitrogen="4,5")
    assert "I meant 4.5" in text_of(response)
    assert plant.entries()["manure_nitrogen"].value == Decimal("1.2")
    form.again(response).submit({"manure_nitrogen:meant": "4,5"})
    assert plant.entries()["manure_nitrogen"].value == Decimal("4.5")


def test_an_answer_holds_only_for_the_text_that_was_asked_about(plant):
    form = plant.form("staff", "section", 1, "farms")
    form.again(form.submit(manure_nitrogen="4,5")).submit(
        {"manure_nitrogen": "3,5", "manure_nitrogen:meant": "4,5"}
    )
    assert plant.entries()["manure_nitrogen"].value == Decimal("1.2")


def test_numbers_are_shown_and_read_in_the_users_format(plant):
    User.objects.filter(pk=plant.staff.user_id).update(number_format="comma")
    form = plant.form("staff", "section", 1, "farms")
    assert (form["manure_rate"], form["diesel_factor"]) == ("1.500", "2,668")
    assert "32.091,44" in text_of(form.response)
    form.submit(manure_rate="1.234,5")
    assert plant.entries()["manure_rate"].value == Decimal("1234.5")


def test_a_form_is_read_in_the_format_that_it_was_opened_in(plant):
    form, before = plant.form("staff", "section", 1, "farms"), plant.entries()
    User.objects.filter(pk=plant.staff.user_id).update(number_format="comma")
    form.submit()
    assert plant.entries() == before


def test_one_bad_field_loses_no_other_and_keeps_its_own_typing(plant):
    form = plant.form("staff", "section", 1, "farms")
    response = form.submit(
        {"burned_share": "140", "burned_share:comment": "Dry", "farm_diesel": "150"}
    )
    assert "Must be from 0 to 100%, not 140%." in text_of(response)
    assert (plant.entries()["farm_diesel"].value, plant.entries()["burned_share"].value) == (
        150,
        55,
    )
    again = form.again(response)
    assert (again["burned_share"], again["burned_share:comment"]) == ("140", "Dry")


def test_an_incomplete_draft_saves_and_says_what_it_lacks(plant):
    plant.make_ready()
    response = plant.type_in("farms", {"cane_yield": ""})
    assert plant.entries()["cane_yield"].value is None
    assert "Still needed Farms : Cane yield" in text_of(response)
    assert "Next: Farms." in text_of(plant.get("staff", "period", 1))


def test_an_unusual_value_saves_with_a_warning(plant):
    response = plant.type_in("farms", {"burned_share": "0.9"})
    assert plant.entries()["burned_share"].value == Decimal("0.9")
    assert "For 90%, enter 90." in text_of(response)


def test_values_that_contradict_each_other_save_and_give_no_result(plant):
    response = plant.type_in("energy", {"grid_share": "20"})
    assert "add up to 108%, not 100%" in text_of(response)
    assert plant.figures().creditable is None


def test_last_periods_value_stands_beside_the_field(plant):
    assert "Last period: 62 t/ha" in text_of(plant.get("staff", "section", 2, "farms"))


def test_only_fields_that_apply_are_shown_and_the_others_are_kept(plant):
    assert shown(plant.type_in("feedstock", {"feedstock": "cane"})) == {
        "feedstock",
        "cane_per_ethanol",
        "cane_used",
    }
    assert plant.entries()["molasses_sugars"].value == 50


def test_an_open_question_hides_what_depends_on_it(make_team):
    team = make_team(variant("cane-juice", feedstock=DROP, truck_share=DROP, delivery_counts=DROP))
    assert shown(team.get("staff", "section", 1, "feedstock")) == {"feedstock"}
    transport = shown(team.get("staff", "section", 1, "transport"))
    assert "truck_capacity" in transport
    assert "tanker_capacity" not in transport


def test_continuing_stays_while_the_section_is_incomplete(plant):
    def lands_on(**changes):
        response = plant.type_in("feedstock", {"continue": "", **changes})
        return response.request["PATH_INFO"]

    assert lands_on() == plant.url("section", 1, "farms")
    assert lands_on(feedstock="both") == plant.url("section", 1, "feedstock")


@pytest.mark.parametrize("target", ["https://elsewhere.example/", "//elsewhere.example/", "home"])
def test_saving_never_leads_to_another_site(plant, target):
    response = plant.type_in("sales", {"go": target})
    assert response.redirect_chain == [(plant.url("section", 1, "sales"), 302)]


def test_checking_shows_the_result_and_stores_nothing(plant):
    form = plant.form("staff", "section", 1, "transport")
    response = form.client.post(
        form.action + "check/", form.with_changes({"delivery_counts": "no"})
    )
    # 32,091.44 plus the 1,061.75 of delivery.
    assert "33,153 creditable tonnes" in text_of(response)
    assert plant.figures().creditable == 32_091


def add_row(form, key):
    form = form.again(form.submit(add=key))
    return form, f"{key}.{form.data[f'{key}:rows'][-1]}"


def test_a_row_is_added_and_another_removed(plant):
    form, row = add_row(plant.form("staff", "section", 1, "energy"), "fuels")
    form.submit(
        {
            f"{row}.name": "LPG",
            f"{row}.amount": "35000 kg",
            f"{row}.factor": "3",
            "fuels.1:remove": "on",
        }
    )
    names = [
        entry.value
        for at, entry in plant.entries().items()
        if at.startswith("fuels.") and at.endswith("name")
    ]
    assert names == ["Lignite", "LPG"]
    assert plant.result().steps["PE_fuel"].value == Decimal("1246.805")


def test_a_new_row_with_only_a_bad_value_stays_on_the_page(plant):
    form, row = add_row(plant.form("staff", "section", 1, "energy"), "fuels")
    assert form.again(form.submit({f"{row}.amount": "lots"}))[f"{row}.amount"] == "lots"


def test_an_untouched_new_row_is_not_stored(plant):
    before = plant.entries()
    add_row(plant.form("staff", "section", 1, "energy"), "fuels")[0].submit()
    assert plant.entries() == before


def test_no_rows_is_missing_until_someone_says_that_there_are_none(plant):
    plant.type_in("energy", {"fuels.1:remove": "on", "fuels.2:remove": "on"})
    assert plant.figures().creditable is None
    plant.type_in("energy", {"fuels": "none"})
    assert plant.figures().creditable == 33_796


def test_a_table_holds_fifty_rows(make_team):
    team = make_team(variant("cane-juice", fuels=[{"name": "Coal", "amount": 1, "factor": 2}] * 50))
    form, row = add_row(team.form("staff", "section", 1, "energy"), "fuels")
    assert "at most 50 rows" in text_of(form.submit({f"{row}.name": "One more"}))
    assert f"{row}.name" not in team.entries()


def test_a_submitted_period_refuses_a_form_that_was_open_and_keeps_its_typing(plant):
    form = plant.form("staff", "section", 1, "farms")
    plant.submit()
    response = form.submit(cane_yield="70")
    assert "has been submitted" in text_of(response)
    assert form.again(response)["cane_yield"] == "70"
    assert plant.entries()["cane_yield"].value == 62


def test_users_text_stays_text(plant):
    markup = '<script>alert("x")</script>'
    plant.type_in("energy", {"fuels.1.name": markup, "electricity:source": f"</textarea>{markup}"})
    pages = [plant.get(role, "section", 1, "energy") for role in ("staff", "viewer")]
    for response in (*pages, plant.get("staff", "step", 1, "PE_fuel")):
        assert b"<script>alert" not in response.content
        assert b"&lt;script&gt;alert" in response.content


def test_a_manager_sets_fixed_values_for_the_project_and_the_crediting_period(plant):
    form = plant.form("manager", "fixed", 1)
    form.submit({"pre_project_cane_area": "350,000 rai", "gwp_set": "AR4", "ef1": "0.01"})
    inputs = plant.data.inputs
    assert [entry.value for entry in inputs.fixed.values()] == [56_000]
    assert {"gwp_set", "ef1"} <= {at.key for at in inputs.crediting_periods[0].fixed}
    page = text_of(Form.open(form.client, form.action).response)
    assert "so it needs a source" in page
    assert "more than the default, 0.0125" in page
    assert "not checked against the printed guideline" in page
