"""What an entry form does besides saving its values."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.audit.models import LogEntry
from apps.monitoring.models import Citation

from ..cast import client_of
from ..files import DROP, variant
from ..pages import Form, text_of
from .test_entering_values import add_row


def bill(content=b"%PDF-1.4 bill"):
    return SimpleUploadedFile("bill.pdf", content)


def cited():
    return {str(citation.address) for citation in Citation.objects.all()}


def test_a_file_on_a_new_row_is_attached_with_the_typing(plant):
    form, row = add_row(plant.form("staff", "section", 1, "energy"), "fuels")
    response = form.submit({f"{row}.name": "LPG", f"{row}:files": bill()})
    assert (cited(), plant.entries()[f"{row}.name"].value) == ({row}, "LPG")
    form.again(response).submit(detach=Citation.objects.get().pk)
    assert cited() == set()


def test_a_file_on_a_section_supports_the_values_that_are_there(plant):
    changes = {"burned_share": "", "manure_rate": "0", "section-farms:files": bill()}
    assert "“bill.pdf” is attached to 5 values." in text_of(plant.type_in("farms", changes))
    assert cited() == {"cane_yield", "fertilisers", "manure_rate", "farm_diesel", "diesel_factor"}


def test_an_empty_file_is_refused_and_the_typing_is_saved(plant):
    response = plant.type_in("farms", {"cane_yield": "70", "cane_yield:files": bill(b"")})
    assert "is empty" in text_of(response)
    assert (cited(), plant.used("cane_yield")) == (set(), 70)


def test_staff_cannot_reach_a_fixed_value_through_a_periods_form(plant):
    plant.set_fixed("pre_project_cane_area", "50,000")
    client, url = client_of("staff"), plant.url("section", 1, "farms")
    response = client.post(url, {"restore": LogEntry.objects.last().sequence}, follow=True)
    assert "There is no such value here" in text_of(response)
    assert plant.used("pre_project_cane_area") == 50_000
    assert client.get(url + "?history=pre_project_cane_area").status_code == 404


def test_restoring_puts_back_what_one_change_replaced(plant):
    plant.type_in("farms", {"cane_yield": "10 t/rai"})
    plant.type_in("farms", {"cane_yield": "70 t/ha"})
    change = LogEntry.objects.last().sequence
    plant.type_in("farms", {"cane_yield:source": "Survey"})
    url = plant.url("section", 1, "farms") + "?history=cane_yield"
    history = client_of("staff").get(url, headers={"HX-Request": "true"}).content.decode()
    assert f'name="restore" value="{change}"' in " ".join(history.split())
    plant.form("staff", "value", 1, "cane_yield", having="restore").submit(restore=change)
    entry = plant.entries()["cane_yield"]
    assert (entry.given, entry.unit, entry.source) == (10, "t/rai", "Survey")
    assert LogEntry.objects.last().sequence == change + 2


def test_restoring_undoes_a_paste_and_keeps_later_months(plant):
    for typed in ({"01": "800"}, {"01": "8", "02": "9"}, {"03": "820"}):
        cells = {f"electricity:2008-{month}": text for month, text in typed.items()}
        plant.form("staff", "year", 1).submit(cells)
    paste = LogEntry.objects.last().sequence - 1
    plant.form("staff", "value", 1, "electricity", having="restore").submit(restore=paste)
    months = plant.entries()["electricity"].months
    assert [(month.month, month.reading) for month in months] == [
        ("2008-01", 800),
        ("2008-03", 820),
    ]


def test_nothing_is_restored_in_a_submitted_period_or_from_another(plant):
    plant.type_in("farms", {"cane_yield": "70"})
    change = LogEntry.objects.last().sequence
    client_of("staff").post(plant.url("value", 2, "cane_yield"), {"restore": change})
    plant.submit()
    client_of("staff").post(plant.url("value", 1, "cane_yield"), {"restore": change})
    assert plant.used("cane_yield") == 70


def test_two_rows_cannot_take_one_name_but_can_swap_theirs(plant):
    form, row = add_row(plant.form("staff", "section", 1, "energy"), "fuels")
    response = form.submit({f"{row}.name": " LIGNITE", f"{row}.amount": "5"})
    assert "Another row is called “LIGNITE”" in text_of(response)
    assert (form.again(response)[f"{row}.name"], plant.used(f"{row}.amount")) == ("LIGNITE", 5)
    assert f"{row}.name" not in plant.entries()
    plant.type_in("energy", {"fuels.1.name": "Lignite", "fuels.2.name": "Residual fuel oil"})
    assert plant.used("fuels.1.name") == "Lignite"


def test_an_unfinished_page_marks_its_fields_and_offers_to_go_on(plant):
    response = plant.type_in("farms", {"continue": "", "cane_yield": "", "fertilisers.1.rate": ""})
    needed = {field.name for field in response.context["layout"].fields if field.is_needed}
    assert needed == {"cane_yield", "fertilisers.1.rate"}
    assert 'class="unfinished"' in response.content.decode()
    assert "Go on, and come back later" in text_of(response)


def test_what_is_only_owed_does_not_hold_up_the_way_through(plant):
    form = plant.form("staff", "section", 1, "sales")
    assert not form.response.context["layout"].tables["buyers"].optional
    response = form.submit({"continue": ""})
    assert response.request["PATH_INFO"] == plant.url("section", 1, "feedstock")
    assert "Still to do before you submit: " in text_of(response)


def test_a_section_is_counted_alike_everywhere_on_the_overview(make_team):
    team = make_team(variant("cane-juice", cane_yield=DROP, farm_diesel=DROP))
    page = text_of(team.get("staff", "period", 1))
    # Those two, and a source for each of the two fertilisers' factors.
    assert "Farms 4 to do" in page
    assert "Farms : 4 to do" in page


@pytest.mark.parametrize(("role", "first"), [("manager", "Details of"), ("staff", "Notes for")])
def test_the_way_to_submitting_leads_through_details_and_notes(plant, role, first):
    plant.make_ready()
    client, step = client_of(role), plant.get(role, "period", 1).context["next_step"]
    assert (f"Next: {first}" in step.text, step.may_submit) == (True, True)
    form = Form.open(client, step.url)
    if role == "manager":
        form = form.again(form.submit(participants="A", location="B", purpose="C"))
    names = ("implementation", "data_flow", "roles", "quality_control", "deviations")
    response = form.submit(dict.fromkeys(names, "Said."))
    assert response.context["next_step"].url == plant.url("submit", 1)


def test_following_a_link_from_the_notes_saves_them(plant):
    response = plant.form("staff", "notes", 1).submit(roles="A clerk.", go=plant.url("results", 1))
    assert (plant.period().roles, response.request["PATH_INFO"]) == (
        "A clerk.",
        plant.url("results", 1),
    )


def test_a_removed_row_is_restored_with_its_readings_once(plant):
    plant.form("staff", "year", 1).submit({"fuels.2.amount:2008-01": "80"})
    before = {at: entry for at, entry in plant.entries().items() if at.startswith("fuels.2")}
    plant.type_in("energy", {"fuels.2:remove": "on"})
    client, url = client_of("staff"), plant.url("section", 1, "energy")
    (removal,) = client.get(url + "?history=fuels").context["history"].restorable - {
        entry.sequence for entry in LogEntry.objects.exclude(after="")
    }
    for said in ("The earlier value is back", "restored this row meanwhile"):
        assert said in text_of(client.post(url, {"restore": removal}, follow=True))
        assert {at: e for at, e in plant.entries().items() if at.startswith("fuels.2")} == before


def test_a_factor_in_the_wrong_unit_is_warned_of_in_its_row(plant):
    response = plant.type_in("energy", {"fuels.1.amount": "900 GJ", "fuels.1.factor": "56.1"})
    assert "56.1 tCO₂e/t is unusual" in text_of(response)


def test_removing_a_row_that_has_evidence_can_be_checked(plant):
    plant.attach("fuels.1.amount")
    form = plant.form("staff", "section", 1, "energy")
    page = form.client.post(form.action + "check/", form.with_changes({"fuels.1:remove": "on"}))
    assert "32,654 creditable tonnes" in text_of(page)  # 180 t × 3.127 more
