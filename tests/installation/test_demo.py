import re
from datetime import date
from io import StringIO
from unittest.mock import ANY

import pytest
from django.core.management import call_command
from django.test import Client
from django_scopes import scope, scopes_disabled

from apps.accounts.models import User
from apps.monitoring.data import ProjectData
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.results import ProjectResults
from apps.projects.access import memberships
from apps.verification.confirmations import standings
from apps.verification.models import Finding, Version

from ..pages import text_of


def test_the_demo_has_its_three_projects_and_loads_once(db):
    for _time in range(2):
        call_command("load_demo", stdout=StringIO())
    found = {}
    for member in memberships(User.objects.get(email="viewer@demo.example")):
        with scope(project=member.project_id):
            results = ProjectResults(ProjectData(member.project))
            found[member.project.name] = [
                (p.status, results.figures(p).creditable) for p in results.data.periods
            ]
    assert found == {
        "Long An rice ethanol (design estimates)": [("draft", 53_326)] * 7,
        "Example molasses plant (invented data)": [
            ("verified", 32_091),
            ("submitted", ANY),
            ("draft", None),
        ],
        "Example juice plant (invented data)": [("verified", ANY), ("draft", None)],
    }


def test_the_demo_shows_each_feature_and_its_record_is_intact(db):
    call_command("load_demo", stdout=StringIO())
    with scopes_disabled():
        assert set(Finding.objects.values_list("kind", flat=True)) == {"CAR", "CL", "FAR"}
        version = Version.objects.get(period__number=2)
        assert [bool(standing.unconfirmed) for standing in standings(version)].count(True) == 1
    statement = version.snapshot.statement
    assert statement.records["survey"].count == 3000
    assert statement.records["deliveries"].totals["transport"] == 39_400_000
    assert [gap.span.days for stated in statement.instruments for gap in stated.gaps] == [40]
    assert statement.evidence
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


@pytest.mark.parametrize(
    ("today", "due"), [(date(2025, 1, 1), "December"), (date(2024, 2, 29), "January")]
)
def test_the_juice_plants_year_is_under_way_on_any_day(db, set_today, today, due):
    set_today(today)
    call_command("load_demo", stdout=StringIO())
    client = Client()
    client.force_login(User.objects.get(email="staff@demo.example"))
    with scopes_disabled():
        period = MonitoringPeriod.objects.get(project__name__contains="juice", number=2)
    page = text_of(client.get(period.url("year")))
    assert f"{due}'s readings are due." in page
    assert re.search(r"About 3[678],\d00", page)
