"""Typing a period's readings month by month."""

from decimal import Decimal

import pytest

from apps.accounts.models import User
from apps.calculation.language.entries import Month

from ..pages import text_of

YEAR = {f"electricity:2008-{month:02}": "800,000" for month in range(1, 13)}
IN_KWH = {"electricity:unit": "kWh"}
JANUARY, MAY = "electricity:2008-01", "electricity:2008-05"


def grid(team, role="staff"):
    return team.form(role, "year", 1)


def in_full(team, role="staff"):
    return team.form(role, "readings", 1, "electricity")


def months(team, address="electricity"):
    return {m.month[-2:]: f"{m.reading} {m.unit}" for m in team.entries()[address].months}


def test_the_grid_gives_the_value_and_saving_a_section_keeps_it(plant):
    grid(plant).submit(YEAR | IN_KWH)
    plant.type_in("energy", {"electricity": ""})
    assert plant.used("electricity") == 9600


def test_the_grid_has_each_amount_that_adds_up_and_no_other(plant):
    rows = {name.removesuffix(":seen") for name in grid(plant).names if str(name).endswith(":seen")}
    assert {"ethanol_used", "fuels.1.amount", "fuels.2.amount", "electricity"} <= rows
    assert rows.isdisjoint({"cane_yield", "cane_used", "grid_electricity", "fuels.1.factor"})


def test_changing_the_rows_unit_leaves_a_saved_reading_its_own(plant):
    grid(plant).submit({JANUARY: "800"})
    response = grid(plant).submit({"electricity:2008-02": "790,000"} | IN_KWH)
    assert months(plant) == {"01": "800 MWh", "02": "790000 kWh"}
    assert "1,590,000 kWh" in text_of(response)
    form = grid(plant)
    assert (form[JANUARY], form["electricity:unit"]) == ("800 MWh", "kWh")
    form.submit({"electricity:unit": "MWh"})
    assert months(plant) == {"01": "800 MWh", "02": "790000 kWh"}


def test_one_month_in_another_unit_does_not_move_the_row_and_is_asked_about(plant):
    grid(plant).submit({JANUARY: "800", "electricity:2008-02": "810", MAY: "790000 kWh"})
    assert grid(plant)["electricity:unit"] == "MWh"
    assert "Type the unit too" in text_of(grid(plant).submit({MAY: "790,001"}))
    assert months(plant)["05"] == "790000 kWh"


def test_the_second_month_is_enough_to_warn_of_a_unit(plant):
    response = grid(plant).submit({JANUARY: "800", "electricity:2008-02": "800 kWh"})
    assert "Far from the months around it" in text_of(response)


def test_one_months_unit_is_corrected_by_itself_and_warned_of(plant):
    grid(plant).submit(dict.fromkeys(YEAR, "800"))
    response = in_full(plant).submit({f"{MAY}:unit": "kWh"})
    assert (months(plant)["04"], months(plant)["05"]) == ("800 MWh", "800 kWh")
    assert "Far from the months around it: May 2008" in text_of(response)
    (line,) = response.context["lines"]
    assert [cell.column.key for cell in line.cells if cell.is_warned] == ["2008-05"]


def test_a_receipt_keeps_its_size_when_the_reading_is_retyped_in_another_unit(plant):
    in_full(plant).submit({MAY: "800", f"{MAY}:receipt": "801"})
    grid(plant).submit({MAY: "800500 kWh"})
    (month,) = plant.entries()["electricity"].months
    assert month == Month("2008-05", "kWh", Decimal(800_500), Decimal(801_000))


def test_a_gap_is_closed_only_by_a_stated_value_with_its_reason(plant):
    response = in_full(plant).submit(dict.fromkeys(YEAR, "800") | {MAY: ""})
    assert "No reading for May 2008" in text_of(response)
    reason = {f"{MAY}:gap": "The highest month"}
    assert "State a conservative value" in text_of(in_full(plant).submit(reason))
    in_full(plant).submit(reason | {MAY: "900"})
    assert "stands in for the reading of May 2008" in text_of(grid(plant).submit({MAY: "950"}))
    assert plant.used("electricity") == 9750


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8,5", "If you mean 8.5"),
        ("-1", "Must be 0 or more"),
        ("5 kg", "wrong kind of unit"),
        ("–", "Type 0 for none"),
    ],
)
def test_a_bad_cell_is_named_and_kept_and_the_others_are_saved(plant, text, cause):
    form = grid(plant)
    response = form.submit(YEAR | IN_KWH | {MAY: text})
    assert "factory, May 2008: " in text_of(response)
    assert cause in text_of(response)
    assert (form.again(response)[MAY], len(months(plant))) == (text, 11)
    form.again(response).submit({MAY: "700,000"})
    assert plant.used("electricity") == 9500


def test_a_grid_is_read_in_the_format_that_it_was_opened_in(plant):
    grid(plant).submit({JANUARY: "1,234"})
    form = grid(plant)
    User.objects.filter(pk=plant.staff.user_id).update(number_format="comma")
    form.submit({MAY: "1.5"})
    assert months(plant) == {"01": "1234 MWh", "05": "1.5 MWh"}


def test_two_peoples_edits_are_merged_by_cell(plant):
    grid(plant).submit({JANUARY: "800", "electricity:2008-02": "810"})
    first, second = grid(plant), grid(plant, "manager")
    first.submit({JANUARY: "805", "electricity:2008-02": "", "electricity:2008-03": "820"})
    response = second.submit(
        {MAY: "830", "electricity:2008-03": "820", "fuels.1.amount:2008-01": "9"}
    )
    assert "Someone else" not in text_of(response)
    assert months(plant) == {"01": "805 MWh", "03": "820 MWh", "05": "830 MWh"}
    assert months(plant, "fuels.1.amount") == {"01": "9 t"}


@pytest.mark.parametrize(("choice", "outcome"), [(None, 1), ("theirs", 1), ("mine", 2)])
def test_the_same_cell_is_a_conflict_until_it_is_resolved(plant, choice, outcome):
    first, second = grid(plant), grid(plant, "manager")
    first.submit({MAY: "1"})
    response = second.submit({MAY: "2", JANUARY: "3"})
    assert "Keep theirs: 1 MWh" in text_of(response)
    (cell,) = (c for line in response.context["lines"] for c in line.cells if c.in_conflict)
    answer = cell.replacing if choice == "mine" else choice
    response = second.again(response).submit({f"{MAY}:resolve": answer})
    assert months(plant) == {"01": "3 MWh", "05": f"{outcome} MWh"}
    assert ("Someone else" in text_of(response)) is (choice is None)


def test_readings_for_a_row_that_was_removed_are_said_and_do_not_bring_it_back(plant):
    form = grid(plant)
    plant.remove_row("fuels.1")
    assert "oil: Amount burned” meanwhile. Your row had: 2008-01: 12" in text_of(
        form.submit({"fuels.1.amount:2008-01": "12"})
    )
    assert "fuels.1.amount" not in plant.entries()


def test_a_fuel_is_read_by_volume_before_it_has_a_total_or_a_density(plant):
    plant.type_in("energy", {"fuels.1.amount": ""})
    litres = {f"fuels.1.amount:2008-{month:02}": "10,000" for month in range(1, 13)}
    assert "120,000 l" in text_of(grid(plant).submit(litres | {"fuels.1.amount:unit": "l"}))
    assert plant.figures().creditable is None
    plant.type_in("energy", {"fuels.1.density": "950"})
    assert plant.used("fuels.1.amount") == 114


def test_checking_gives_the_totals_and_stores_nothing(plant):
    form = grid(plant)
    response = form.client.post(form.action + "check/", form.with_changes(YEAR | IN_KWH))
    assert "9,600,000 kWh" in text_of(response)
    assert plant.entries()["electricity"].months == ()


def test_a_submitted_period_refuses_a_grid_that_was_open_and_keeps_its_typing(plant):
    form = grid(plant)
    plant.submit()
    response = form.submit({MAY: "5"})
    assert "has been submitted" in text_of(response)
    assert (form.again(response)[MAY], plant.entries()["electricity"].months) == ("5", ())


def test_a_month_that_the_period_no_longer_has_can_be_cleared(plant):
    plant.form("staff", "year", 3).submit({"electricity:2010-12": "5"})
    plant.form("staff", "edit_period", 3).submit(end="2010-11-30")
    assert "December 2010, outside the" in text_of(plant.get("staff", "readings", 3, "electricity"))
    plant.form("staff", "year", 3).submit({"electricity:2010-12": ""})
    assert plant.entries(3)["electricity"].months == ()
