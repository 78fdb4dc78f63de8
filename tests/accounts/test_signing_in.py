import base64
import re
import time
from io import StringIO

import pytest
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of

NEW = dict.fromkeys(("new_password1", "new_password2"), "another long password")


def sign_in(name, password=PASSWORD):
    form = Form.open(Client(), reverse("account_login"))
    return form, form.submit(login=user(name).email, password=password)


def turn_on_two_factor(name):
    """Returns the recovery codes."""
    form = Form.open(sign_in(name)[0].client, reverse("mfa_activate_totp"))
    form = form.again(form.submit(password=PASSWORD))
    key = base64.b32decode(re.search(r"[A-Z2-7]{32}", text_of(form.response))[0])
    page = form.submit(code=TOTP(key, 6, SHA1(), 30).generate(time.time()).decode())
    return re.findall(r"\b\d{8}\b", text_of(page))


def reset_link(name, settings, mailoutbox):
    settings.HAS_MAIL_SERVER = True
    Form.open(Client(), reverse("account_reset_password")).submit(email=user(name).email.upper())
    return re.search(r"/set-password/\S+", mailoutbox[-1].body)[0]


def test_guessing_is_throttled(db):
    for _guess in range(5):
        sign_in("staff", "a guess")
    assert "Too many failed" in text_of(sign_in("staff")[1])


def test_a_forgotten_password_is_reset_by_mail(db, settings, mailoutbox):
    Form.open(Client(), reset_link("staff", settings, mailoutbox)).submit(NEW)
    assert "Your projects" in text_of(sign_in("staff", NEW["new_password1"])[1])


def test_a_reset_does_not_tell_who_has_an_account(db, settings, mailoutbox):
    settings.HAS_MAIL_SERVER = True
    page = Form.open(Client(), reverse("account_reset_password")).submit(email="no@test.example")
    assert "If that address has an account" in text_of(page)
    assert mailoutbox == []


def test_the_password_alone_is_not_enough(db):
    codes = turn_on_two_factor("staff")
    form, asked = sign_in("staff")
    assert form.client.get("/").status_code == 302
    form, asked = sign_in("staff")
    assert "Incorrect code" in text_of(form.again(asked).submit(code="00000000"))
    assert "Your projects" in text_of(form.again(asked).submit(code=codes[0]))


def test_a_password_link_does_not_skip_the_second_factor(db, settings, mailoutbox):
    turn_on_two_factor("staff")
    form = Form.open(Client(), reset_link("staff", settings, mailoutbox))
    assert "Sign in with it" in text_of(form.submit(NEW))
    assert form.client.get("/").status_code == 302


def require(plant):
    return plant.form("manager", "members", having="required").submit(required="yes")


def test_a_manager_cannot_shut_themselves_out(plant):
    assert "in your own account first" in text_of(require(plant))


@pytest.mark.parametrize("page", [("project",), ("results", 1), ("export_project",)])
def test_a_project_can_require_two_factors(plant, page):
    turn_on_two_factor("manager")
    require(plant)
    assert plant.get("staff", *page).status_code == 403
    home = text_of(client_of("staff").get("/"))
    assert "requires two-factor" in home
    assert "Period 1" not in home
    turn_on_two_factor("staff")
    assert plant.get("staff", *page).status_code == 200
    call_command("reset_two_factor", "staff@test.example", stdout=StringIO())
    assert plant.get("staff", *page).status_code == 403
