from io import StringIO

from django.core.management import call_command
from django_scopes import scope

from apps.accounts.models import User
from apps.monitoring.book import Book
from apps.projects.access import memberships


def test_the_demo_has_both_projects_and_loads_once(db):
    for _time in range(2):
        call_command("load_demo", stdout=StringIO())
    found = {}
    for member in memberships(User.objects.get(email="viewer@demo.example")):
        with scope(project=member.project_id):
            book = Book(member.project)
            found[member.project.name] = [
                (p.status, book.figures(p).creditable) for p in book.periods
            ]
    assert found == {
        "Long An rice ethanol (design estimates)": [("draft", 53_326)] * 7,
        "Example molasses plant (invented data)": [
            ("verified", 32_091),
            ("submitted", 34_339),
            ("draft", None),
        ],
    }
