import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.projects.access import memberships

from ..cast import client_of, user
from ..files import CASE_NAMES, case, encoded, expected, variant
from ..pages import body_of, text_of


def upload(content):
    file = SimpleUploadedFile("project.json", content)
    return client_of("importer").post(reverse("import_project"), {"file": file}, follow=True)


def round_trip(content):
    response = upload(content)
    return response, body_of(response.client.get(response.request["PATH_INFO"] + "export/"))


@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_case_gives_its_result_in_the_browser_and_comes_out_as_it_went_in(db, name):
    response, exported = round_trip(encoded(case(name)))
    assert f"Creditable so far {expected(name)['total_creditable']:,}" in text_of(response)
    assert json.loads(exported) == case(name)


def test_a_round_trip_keeps_all_that_the_forms_can_hold(plant):
    plant.form("manager", "edit_project").submit(location="ขอนแก่น\r\nThạnh Hóa")
    plant.form("staff", "notes", 1).submit(deviations="A new meter.")
    plant.type_in(
        "farms",
        {
            "manure_rate": "1,234 kg/rai",
            "manure_rate:comment": "Two\r\nlines",
            "cane_yield": "",
            "cane_yield:source": "To come",
        },
    )
    plant.type_in(
        "energy",
        {"grid_share": "50", "fuels.1:remove": "on", "fuels.2:remove": "on", "fuels": "none"},
    )
    plant.form("staff", "new_period").submit()
    exported = body_of(plant.get("viewer", "export_project"))
    first, *_others, last = json.loads(exported)["crediting_periods"][0]["monitoring_periods"]
    assert first["values"]["manure_rate"] == {
        "value": "1234 kg/rai",
        "typed": "1,234 kg/rai",
        "comment": "Two\nlines",
    }
    assert first["values"]["cane_yield"] == {"value": None, "source": "To come"}
    assert (first["values"]["fuels"], first["notes"]) == ([], {"deviations": "A new meter."})
    assert last["values"]["grid_factor"] == {"value": 0.52, "unconfirmed": True}
    assert "ขอนแก่น\\nThạnh Hóa" in exported.decode()
    assert round_trip(exported)[1] == exported


def test_a_bad_file_stores_nothing_and_names_every_problem(db):
    page = text_of(upload(encoded(variant("cane-juice", cane_yield=-1, truck_capacity="2 ton"))))
    assert "monitoring period 1: cane_yield: Must be above 0" in page
    assert "truck_capacity: “ton” is ambiguous" in page
    assert memberships(user("importer")) == []


def test_a_projects_name_cannot_shape_the_downloads_name(make_team):
    team = make_team({**case("cane-juice"), "name": '../"; x=y.exe'})
    disposition = team.get("viewer", "export_project")["Content-Disposition"]
    assert disposition == 'attachment; filename="xyexe.json"'
