from io import StringIO
from unittest.mock import ANY

from django.core.management import call_command
from django_scopes import scope, scopes_disabled

from apps.accounts.models import User
from apps.monitoring.data import ProjectData
from apps.monitoring.results import ProjectResults
from apps.projects.access import memberships
from apps.verification.confirmations import standings
from apps.verification.models import Finding, Version


def test_the_demo_has_both_projects_and_loads_once(db):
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
