import os

import pytest
from django.conf import settings
from django.core.cache import cache
from django_scopes import scope
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from apps.audit import triggers

from .cast import Team
from .files import case

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
hypothesis_settings.load_profile("seeded")


def pytest_runtest_setup(item):
    available = {
        "postgresql": "postgresql" in settings.DATABASES["default"]["ENGINE"],
        "redis": bool(os.environ.get("CELERY_BROKER_URL")),
    }
    for service, is_there in available.items():
        if item.get_closest_marker(service) and not is_there:
            give_up = pytest.fail if os.environ.get("STILLBOOK_NO_SKIPS") else pytest.skip
            give_up(f"{service} is not configured")


@pytest.fixture(autouse=True)
def isolated(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    cache.clear()


@pytest.fixture(autouse=True)
def flushable(request):
    """Emptying the tables after a test is just what the triggers are there to stop."""
    marker = request.node.get_closest_marker("django_db")
    commits = "transactional_db" in request.fixturenames or (
        marker and marker.kwargs.get("transaction")
    )
    if commits:
        request.getfixturevalue("transactional_db")
    yield
    if commits:
        triggers.remove()


@pytest.fixture
def unpaged(monkeypatch):
    """Leaves reports as HTML. Laying out pages is slow, and other tests cover it."""
    for module in ("monitoring_report", "verification_report"):
        monkeypatch.setattr(f"apps.reports.{module}.render_pdf", lambda html, *_: html.encode())


@pytest.fixture
def set_today(monkeypatch):
    """Moves the calendar, and leaves the clock that sign-ins and the log go by."""
    return lambda day: monkeypatch.setattr("django.utils.timezone.localdate", lambda: day)


@pytest.fixture
def make_team(db):
    """Imports a project file with one member in each role, and scopes the test to it."""
    scopes = []

    def make(document):
        team = Team(document)
        scopes.append(scope(project=team.project.pk))
        scopes[-1].__enter__()
        return team

    yield make
    for entered in reversed(scopes):
        entered.__exit__(None, None, None)


@pytest.fixture
def plant(make_team):
    """The molasses case: three complete drafts."""
    return make_team(case("cane-molasses"))
