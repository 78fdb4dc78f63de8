from datetime import date

from ..files import case, variant
from ..pages import text_of


def spans(team):
    return [(str(period.start), str(period.end)) for period in team.data.periods]


def test_a_new_period_starts_from_factors_and_equipment_but_no_amounts(plant):
    plant.form("staff", "new_period").submit()
    assert spans(plant)[-1] == ("2011-01-01", "2011-12-31")
    values = {str(at): entry for at, entry in plant.result(4).period.values.items()}
    assert {at for at in values if "." not in at} == {
        "diesel_factor",
        "grid_factor",
        "truck_capacity",
        "truck_economy",
        "truck_fuel_factor",
        "tanker_capacity",
        "tanker_economy",
        "tanker_fuel_factor",
    }
    assert {at.split(".")[2] for at in values if "." in at} == {
        "name",
        "nitrogen",
        "production_factor",
        "factor",
        "fuel_factor",
    }
    assert all(entry.unconfirmed for at, entry in values.items() if not at.endswith(".name"))


def test_a_new_period_can_start_empty(plant):
    plant.form("staff", "new_period").submit(carry=None)
    assert plant.result(4).period.values == {}


def test_carried_values_are_confirmed_by_section_or_by_a_change_and_not_by_saving(plant):
    def unconfirmed():
        keys = ("truck_economy", "truck_capacity", "diesel_factor")
        return [plant.entries(4)[key].unconfirmed for key in keys]

    plant.form("staff", "new_period").submit()
    plant.type_in("transport", {"truck_economy": "3", "truck_capacity:comment": "Hm"}, number=4)
    assert unconfirmed() == [False, True, True]
    form = plant.form("staff", "section", 4, "transport")
    form.submit(confirm=form.response.context["layout"].groups[0].confirms)
    assert unconfirmed() == [False, False, True]


def test_a_double_click_adds_one_period(plant):
    form = plant.form("staff", "new_period")
    form.submit()
    assert "cannot be added any more" in text_of(form.submit())
    assert len(spans(plant)) == 4


def test_a_period_of_over_a_year_is_refused(plant):
    assert "lasts a year at most" in text_of(
        plant.form("staff", "new_period").submit(end="2012-01-01")
    )
    assert len(spans(plant)) == 3


def test_moving_an_end_moves_the_next_start(plant):
    plant.form("staff", "edit_period", 3).submit(end="2010-06-30")
    plant.form("staff", "edit_period", 2).submit(end="2009-09-30")
    assert spans(plant)[1:] == [("2009-01-01", "2009-09-30"), ("2009-10-01", "2010-06-30")]


def test_a_move_that_breaks_the_next_period_changes_nothing(plant):
    before = spans(plant)
    response = plant.form("staff", "edit_period", 1).submit(end="2008-06-30")
    assert "Period 2: A monitoring period lasts a year at most" in text_of(response)
    assert spans(plant) == before


def test_correcting_the_first_day_takes_the_periods_along(plant):
    plant.form("manager", "edit_crediting", 1).submit(start="2009-04-01")
    assert spans(plant)[::2] == [("2009-04-01", "2010-03-31"), ("2011-04-01", "2012-03-31")]
    assert plant.figures().creditable == 32_091


def test_the_days_of_a_submitted_period_stay(plant):
    plant.submit()
    before = spans(plant)
    assert "cannot move" in text_of(
        plant.form("manager", "edit_crediting", 1).submit(start="2009-04-01")
    )
    assert "cannot be changed" in text_of(
        plant.form("staff", "edit_period", 1).submit(end="2008-12-30")
    )
    assert spans(plant) == before


def test_a_crediting_period_cannot_shrink_past_its_periods(plant):
    response = plant.form("manager", "edit_crediting", 1).submit(years="2")
    assert "Period 3: The period must lie inside" in text_of(response)
    assert plant.crediting(1).years == 7


def test_monitoring_goes_on_into_a_renewal(make_team):
    document = variant("cane-juice")
    document["crediting_periods"][0]["years"] = 1
    team = make_team(document)
    assert "fully covered" in text_of(team.get("staff", "new_period"))
    team.renew()
    team.form("staff", "new_period").submit()
    assert team.period(2).crediting_period.end == date(2015, 12, 31)


def test_only_the_last_period_can_be_deleted(plant):
    assert "Only the last" in text_of(plant.form("manager", "delete_period", 2).submit())
    plant.form("manager", "delete_period", 3).submit()
    assert len(spans(plant)) == 2


def test_a_period_that_was_submitted_cannot_be_deleted(make_team):
    team = make_team(case("cane-juice"))
    team.send_back(team.submit())
    assert "stays on record" in text_of(team.form("manager", "delete_period", 1).submit())
    assert len(spans(team)) == 1


def test_only_an_empty_renewal_can_be_deleted(plant):
    plant.renew()
    assert "Only a last renewal" in text_of(plant.form("manager", "delete_crediting", 1).submit())
    plant.form("manager", "delete_crediting", 2).submit()
    assert len(plant.data.crediting_periods) == 1
