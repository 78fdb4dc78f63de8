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


def test_the_link_outlasts_a_reload_and_is_shown_to_its_maker_alone(plant):
    form = plant.form("manager", "members", having="user")
    page = form.submit(user="new@test.example")
    link, here = re.search(LINK, text_of(page))[0], page.redirect_chain[-1][0]
    assert f"{link} Copy the link" in text_of(form.client.get(here))
    assert here in form.client.get(plant.url("members")).content.decode()
    assert not re.search(LINK, text_of(client_of("manager").get(here)))
    Form.open(Client(), link).submit(ANSWERS)
    assert "has been used" in text_of(form.client.get(here))


def test_inviting_again_says_what_it_ends(plant, link):
    assert "The earlier link for new@test.example no longer works" in invite(plant)


def test_a_buyers_link_outlasts_a_reload_too(plant):
    plant.submit()
    form = plant.form("verifier", "ask_buyer", 1, 1, 1)
    page = form.submit()
    link, here = re.search(r"/confirm/\S+", text_of(page))[0], page.redirect_chain[-1][0]
    assert f"{link} Copy the link" in text_of(form.client.get(here))
    assert "Show the link" in text_of(form.client.get(plant.url("buyers", 1)))
    assert "Creating another ends it" in text_of(form.client.get(form.action))
    assert link not in text_of(client_of("verifier").get(here))
    Form.open(Client(), link).submit(claims_no_credits="on", signatory="Buyer")
    assert "has been used" in text_of(form.client.get(here))
