from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from django.test import Client
from django.urls import reverse

from apps.accounts import services, setup
from apps.accounts.models import User
from apps.common.report_style import report_style
from apps.common.templatetags.moments import moment, showing_zone
from apps.team.invitations import invite

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of

pytestmark = pytest.mark.django_db
ANSWERS = {"name": "Clerk", "password1": PASSWORD, "password2": PASSWORD}
EVENING = datetime(2008, 12, 31, 18, 30, tzinfo=UTC)


def browser(zone="Asia/Saigon", languages="vi-VN,vi;q=0.9,en;q=0.8"):
    client = Client(headers={"Accept-Language": languages})
    client.cookies["time_zone"] = zone
    return client


def sign_in(client):
    return text_of(Form.open(client, "/").submit(login="clerk@test.example", password=PASSWORD))


def formats():
    return user("clerk").time_zone, user("clerk").number_format


@pytest.mark.parametrize(
    ("zone", "languages", "taken"),
    [
        ("Asia/Saigon", "vi", ("Asia/Ho_Chi_Minh", "comma")),
        ("Asia/Bangkok", "th-TH,en;q=0.5", ("Asia/Bangkok", "point")),
        ("America/Mexico_City", "es-MX", ("America/Mexico_City", "point")),
        ("America/Sao_Paulo", "pt-XX;q=1", ("America/Sao_Paulo", "comma")),
        ("Mars/Olympus", "*", ("", "point")),
        ("", "", ("", "point")),
    ],
)
def test_the_first_administrator_gets_the_browsers(zone, languages, taken):
    Form.open(browser(zone, languages), setup.path()).submit(ANSWERS, email="clerk@test.example")
    assert formats() == taken


def test_so_does_someone_invited_who_is_told(plant):
    link = invite(by=plant.manager, email="clerk@test.example", role="staff")
    page = text_of(Form.open(browser(), link).submit(ANSWERS))
    assert "for Asia/Ho Chi Minh. Numbers are shown and typed as 1.234,5." in page


def test_a_new_account_takes_them_at_its_first_sign_in_only():
    admin = User.objects.create_superuser("admin@test.example", "Administrator")
    clerk = services.create_account(by=admin, name="Clerk", email="clerk@test.example")
    clerk.set_password(PASSWORD)
    clerk.save()
    sign_in(browser())
    assert "your browser" not in sign_in(browser("Europe/London", "en-GB"))
    assert formats() == ("Asia/Ho_Chi_Minh", "comma")


def test_an_older_account_keeps_its_number_format_and_a_choice_stays():
    user("clerk")
    sign_in(browser())
    assert formats() == ("Asia/Ho_Chi_Minh", "point")
    Form.open(client_of("clerk"), reverse("account")).submit(time_zone="UTC")
    sign_in(browser())
    assert formats() == ("UTC", "point")


@pytest.mark.parametrize(
    ("zone", "shown"),
    [
        ("UTC", "31 Dec 2008, 18:30 UTC"),
        ("Asia/Bangkok", "1 Jan 2009, 01:30 UTC+7"),
        ("Asia/Kolkata", "1 Jan 2009, 00:00 UTC+5:30"),
        ("Pacific/Honolulu", "31 Dec 2008, 08:30 UTC−10"),
    ],
)
def test_a_moment_is_in_the_readers_zone_but_never_in_a_report(zone, shown):
    with showing_zone(ZoneInfo(zone)):
        assert moment(EVENING).replace("\u00a0", " ") == shown
        with report_style():
            assert moment(EVENING) == "31 Dec 2008, 18:30\u00a0UTC"


def test_a_periods_last_day_ends_in_utc_for_everyone(plant, monkeypatch):
    plant.make_ready()
    end = plant.period(1).end
    evening = datetime(end.year, end.month, end.day, 18, 30, tzinfo=UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: evening)
    in_utc = text_of(plant.get("staff", "submit", 1))
    Form.open(client_of("staff"), reverse("account")).submit(time_zone="Asia/Bangkok")
    assert "UTC+7" in text_of(plant.get("staff", "history"))
    assert text_of(plant.get("staff", "submit", 1)) == in_utc
    monkeypatch.undo()
    assert text_of(plant.get("staff", "submit", 1)) != in_utc
