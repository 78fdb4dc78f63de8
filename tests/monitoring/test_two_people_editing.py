import pytest

from ..pages import text_of


@pytest.fixture
def forms(plant):
    return [plant.form(role, "section", 1, "energy") for role in ("staff", "manager")]


def test_different_fields_are_both_kept(plant, forms):
    forms[0].submit(electricity="9,000")
    assert "Someone else" not in text_of(forms[1].submit(grid_factor="0.6"))
    entries = plant.entries()
    assert (entries["electricity"].value, str(entries["grid_factor"].value)) == (9000, "0.6")


def test_the_same_change_twice_is_no_conflict(forms):
    forms[0].submit(electricity="9,000")
    assert "Someone else" not in text_of(forms[1].submit(electricity="9000"))


@pytest.mark.parametrize(("choice", "outcome"), [(None, 9000), ("theirs", 9000), ("mine", 8000)])
def test_the_same_field_is_a_conflict_until_it_is_resolved(plant, forms, choice, outcome):
    forms[0].submit(electricity="9,000")
    response = forms[1].submit(electricity="8,000", grid_factor="0.6")
    assert "Keep theirs: 9,000 MWh" in text_of(response)
    assert str(plant.entries()["grid_factor"].value) == "0.6"
    response = forms[1].again(response).submit({"electricity:resolve": answer(response, choice)})
    assert plant.entries()["electricity"].value == outcome
    assert ("Someone else" in text_of(response)) is (choice is None)


def answer(response, choice):
    conflicts = [field for field in response.context["layout"].fields if field.in_conflict]
    return conflicts[0].stored_digest if choice == "mine" else choice


def test_choosing_mine_does_not_overwrite_a_third_change(plant, forms):
    forms[0].submit(electricity="9,000")
    response = forms[1].submit(electricity="8,000")
    plant.type_in("energy", {"electricity": "7,000"})
    response = forms[1].again(response).submit({"electricity:resolve": answer(response, "mine")})
    assert "Keep theirs: 7,000 MWh" in text_of(response)


def test_a_row_that_someone_changed_is_not_removed(plant, forms):
    forms[0].submit({"fuels.1.amount": "200"})
    assert "so it was not removed" in text_of(forms[1].submit({"fuels.1:remove": "on"}))
    assert plant.entries()["fuels.1.amount"].value == 200


def test_a_removed_row_is_not_brought_back_by_an_old_form(plant, forms):
    forms[0].submit({"fuels.1:remove": "on"})
    forms[1].submit(electricity="9,000")
    assert "fuels.1.name" not in plant.entries()


def test_editing_a_removed_row_offers_all_of_it_back(forms):
    forms[0].submit({"fuels.1:remove": "on"})
    form = forms[1].again(forms[1].submit({"fuels.1.amount": "200"}))
    assert (form["fuels.1.name"], form["fuels.1.amount"]) == ("Residual fuel oil", "200")
    assert "fuels.1.name:resolve" in form.names


def test_notes_get_the_same_care(plant):
    first, second = (plant.form(role, "notes", 1) for role in ("staff", "manager"))
    first.submit(implementation="Ran all year.", deviations="None.")
    response = second.submit(implementation="Stopped in May.")
    assert "to “Ran all year.”" in text_of(response)
    assert plant.period().implementation == "Ran all year."
    assert second.again(response)["deviations"] == "None."
    second.again(response).submit()
    assert (plant.period().implementation, plant.period().deviations) == (
        "Stopped in May.",
        "None.",
    )
