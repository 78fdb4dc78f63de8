"""A period under way: what is due, the result so far, the pace and the forecast."""

from datetime import date
from decimal import Decimal

import pytest
from django.core import mail
from django.core.exceptions import ValidationError

from apps.jobs.clock import Clock
from apps.jobs.embedded import run_waiting_jobs
from apps.notices.models import Notice
from apps.projects.services import set_archived
from apps.verification.services.submissions import submit

from ..cast import client_of
from ..files import DELIVERIES, DROP, monthly, periods_of, variant
from ..pages import text_of

FLAT = {
    "ethanol_used": monthly(2008, [3100, 2900, 3100], "kl"),  # 100 kl a day
    "electricity": monthly(2008, [620, 580, 620], "MWh"),  # 20 MWh a day
}


@pytest.fixture
def under_way(make_team, set_today):
    set_today(date(2008, 4, 10))
    return make_team(variant("cane-juice", **FLAT))


@pytest.fixture
def second_year(make_team, set_today):
    """2008 sold 1,000 kl a month until June and 4,000 after. 2009 has sold 1,100 a month."""
    set_today(date(2009, 4, 10))
    document = variant("cane-juice", ethanol_used=monthly(2008, [1000] * 6 + [4000] * 6, "kl"))
    values = {"ethanol_used": monthly(2009, [1100] * 3, "kl")}
    following = {"start": "2009-01-01", "end": "2009-12-31", "values": values}
    crediting = document["crediting_periods"][0]
    crediting["estimate"] = periods_of(variant("cane-juice", ethanol_used=4e7))[0]["values"]
    crediting["monitoring_periods"].append(following)
    return make_team(document)


def test_months_to_come_are_not_gaps_and_give_no_result(under_way):
    assert "Up to date. Still to come: April to December 2008." in text_of(
        under_way.get("staff", "section", 1, "energy")
    )
    overview = text_of(under_way.get("staff", "period", 1))
    assert "The readings are up to date" in overview
    assert "Factory energy Up to date" in overview
    assert under_way.figures().creditable is None
    landed = under_way.type_in("energy", {"continue": ""}).request["PATH_INFO"]
    assert landed == under_way.url("section", 1, "transport")


@pytest.mark.parametrize(
    ("today", "said"),
    [
        (date(2008, 4, 30), None),
        (date(2008, 5, 1), "April's readings are due."),
        (date(2008, 6, 1), "The readings for April and May 2008 are due."),
        (date(2012, 1, 1), "The readings for April to December 2008 are due."),
    ],
)
def test_the_overview_and_the_home_page_say_what_is_due(under_way, set_today, today, said):
    set_today(today)
    for page in (under_way.get("staff", "period", 1), client_of("staff").get("/")):
        assert said in text_of(page) if said else "are due" not in text_of(page)
    assert "are due" not in text_of(client_of("verifier").get("/"))


def test_a_plant_that_types_its_totals_is_not_asked_for_readings(make_team, set_today):
    set_today(date(2008, 6, 1))
    team = make_team(variant("cane-juice"))
    Clock().tick()
    assert "are due" not in text_of(team.get("staff", "period", 1))
    assert not Notice.objects.exists()


def test_staff_are_reminded_once_a_month(under_way, set_today, settings):
    settings.HAS_MAIL_SERVER = True
    for day in (date(2008, 4, 20), date(2008, 5, 1), date(2008, 5, 2), date(2008, 6, 3)):
        set_today(day)
        Clock().tick()
    run_waiting_jobs()
    assert sorted(Notice.objects.values_list("member__role", "text")) == [
        ("manager", "April's readings are due."),
        ("manager", "The readings for April and May 2008 are due."),
        ("staff", "April's readings are due."),
        ("staff", "The readings for April and May 2008 are due."),
    ]
    assert len(mail.outbox) == 4
    set_today(date(2010, 1, 1))
    Clock().tick()
    assert Notice.objects.count() == 4


def test_a_new_year_is_asked_for_before_and_after_its_period_is_added(make_team, set_today):
    team = make_team(variant("cane-juice", electricity=monthly(2008, [600] * 12, "MWh")))
    set_today(date(2009, 2, 1))
    home = client_of("staff").get("/")
    assert "January's readings are due." in text_of(home)
    assert team.url("new_period") in home.content.decode()
    team.form("staff", "new_period").submit()
    assert "January's readings are due." in text_of(team.get("staff", "period", 2))
    assert team.url("year", 2) in client_of("staff").get("/").content.decode()


def test_the_result_so_far_covers_the_months_that_are_read(under_way):
    context = under_way.get("staff", "period", 1).context
    steps = context["so_far"].steps
    # 1,820 MWh × 15% × 0.52, and 210 t × 3.127 for 91 of 366 days.
    assert round(steps["PE_grid"].value, 2) == Decimal("141.96")
    assert round(steps["PE_fuel"].value, 2) == Decimal("163.27")
    assert context["so_far"].figures.baseline_emissions > 0
    assert context["figures"].baseline_emissions is None


def test_the_result_so_far_shows_the_parts_that_can_be_worked_out(make_team):
    team = make_team(variant("cane-juice", cane_yield=DROP, national_gasoline_imports=DROP))
    # 210 t × 3.127, and 7,200 MWh × 15% × 0.52.
    assert "Fuel for heat 656.67 Grid electricity 561.60" in text_of(team.get("staff", "period", 1))


def test_the_first_years_forecast_runs_at_the_daily_average(under_way, make_team):
    forecast = under_way.results.forecast(under_way.period())
    assert forecast.assumptions["The other months run at the daily average so far"] == [
        "Ethanol used in transport",
        "Electricity used by the ethanol factory",
    ]
    assert "Residual fuel oil: Amount burned" in str(forecast.assumptions)
    used = {str(at): entry.value for at, entry in forecast.result.context.entries.items()}
    assert (used["ethanol_used"], used["electricity"]) == (36_600_000, 7320)


def test_the_pace_and_the_forecast_follow_last_years_season(second_year):
    page = text_of(second_year.get("staff", "year", 2))
    # Last year had 3,000 of its 30,000 kl by then, and the estimate is 40,000.
    assert "3,300 kl 110% of 3,000 83% of 4,000" in page
    assert "Not entered yet, so taken from the last period" in page
    forecast = second_year.results.forecast(second_year.period(2))
    used = {str(at): entry.value for at, entry in forecast.result.context.entries.items()}
    assert (used["ethanol_used"], used["cane_yield"]) == (33_000_000, 68)
    assert (used["fuels.1.amount"], used["fertilisers.2.rate"]) == (210, Decimal("0.3"))


def test_a_forecast_that_needs_new_land_charges_it_cautiously(under_way):
    page = text_of(under_way.get("staff", "year", 1))
    # 36,600 kl × 13.2 t/kl / 68 t/ha is 1,104.7 ha too many, at 450 t/ha × 0.5 × 44/12.
    assert "Leakage 911,000" in page
    assert "taken at its worst" in page


def test_a_forecast_says_what_it_lacks(make_team, set_today):
    set_today(date(2008, 4, 10))
    team = make_team(variant("cane-juice", cane_yield=DROP, **FLAT))
    assert "gives them: Cane yield." in text_of(team.get("staff", "year", 1))


def test_a_forecast_stores_nothing_and_cannot_be_submitted(under_way, set_today):
    under_way.set({"ethanol_produced": 36_600})
    before = under_way.entries()
    assert "About " in text_of(under_way.get("staff", "year", 1))
    assert under_way.entries() == before
    for day in (date(2008, 4, 10), date(2009, 1, 1)):
        set_today(day)
        with pytest.raises(ValidationError, match=r"until its last day|No reading for April"):
            submit(by=under_way.staff, submittable=under_way.period())


def test_deliveries_so_far_are_a_row_of_the_grid_and_are_forecast(make_team, set_today):
    set_today(date(2008, 4, 10))
    document = variant("cane-juice")
    rows = [
        ["2008-01-20", "North", "1", 31_000, "transport", "TH"],
        ["2008-02-05", "North", "2", 29_000, "transport", "TH"],
    ]
    periods_of(document)[0]["deliveries"] = {**DELIVERIES, "rows": rows}
    team = make_team(document)
    assert "from the deliveries 31,000 29,000 60,000 l" in text_of(team.get("staff", "year", 1))
    forecast = team.results.forecast(team.period())
    assert forecast.result.steps["ethanol_used.derived"].value == 366_000


def test_an_archived_project_is_reminded_of_nothing(under_way, set_today):
    set_archived(by=under_way.manager, archived=True)
    set_today(date(2008, 6, 1))
    Clock().tick()
    assert not Notice.objects.exclude(occasion="").exists()
    assert "are due" not in text_of(under_way.get("staff", "period", 1))
