import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from apps.accounts.models import User
from apps.audit.models import LogEntry
from apps.jobs.embedded import run_waiting_jobs
from apps.projects.models import Invitation, Member
from apps.projects.services import change_role

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of

ANSWERS = {"name": "New clerk", "password1": PASSWORD, "password2": PASSWORD}
LINK = r"/invitation/\S+"


def invite(plant):
    return text_of(plant.form("manager", "members", having="user").submit(user="New@test.example"))


@pytest.fixture
def link(plant):
    return re.search(LINK, invite(plant))[0]


def test_the_link_makes_an_account_and_a_member_once(plant, link):
    assert "your role: staff" in text_of(Form.open(Client(), link).submit(ANSWERS))
    assert Member.objects.get(user__email="new@test.example").role == "staff"
    assert Client().get(link).status_code == 404
    assert not LogEntry.objects.filter(after__contains=link.split("/")[2]).exists()


def test_with_a_mail_server_only_the_mailbox_gets_the_link(plant, settings, mailoutbox):
    settings.HAS_MAIL_SERVER = True
    assert not re.search(LINK, invite(plant))
    run_waiting_jobs()
    assert mailoutbox[0].to == ["new@test.example"]
    assert Client().get(re.search(LINK, mailoutbox[0].body)[0]).status_code == 200


@pytest.mark.parametrize("end", ["expires", "withdrawn", "replaced", "sender demoted"])
def test_a_link_stops_working(plant, link, end):
    form = Form.open(Client(), link)
    if end == "expires":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "withdrawn":
        client_of("manager").post(plant.url("withdraw", Invitation.objects.get().pk))
    elif end == "replaced":
        invite(plant)
    else:
        change_role(by=plant.manager, member=plant.staff, role="manager")
        change_role(by=plant.manager, member=plant.manager, role="viewer")
    assert form.submit(ANSWERS).status_code == 404
    assert not User.objects.filter(email="new@test.example").exists()


def test_a_link_never_opens_an_account_that_exists(plant, link):
    user("new")
    assert "/sign-in/" in Client().post(link, ANSWERS).url
    assert client_of("outsider").post(link).status_code == 403
    assert "your role: staff" in text_of(Form.open(client_of("new"), link).submit())


def test_removal_takes_effect_at_once_and_keeps_the_history(plant):
    form = plant.form("staff", "section", 1, "farms")
    form.submit(cane_yield="63")
    plant.form("manager", "edit_member", plant.staff.pk).submit(remove="")
    assert form.submit(cane_yield="64").status_code == 404
    assert "Test staff" in text_of(plant.get("viewer", "value", 1, "cane_yield"))
