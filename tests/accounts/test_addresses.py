import re

import pytest
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.projects.services import change_role
from apps.verification.services.independence import may_verify

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of

OLD, NEW = "staff@test.example", "moved@test.example"


@pytest.fixture(autouse=True)
def admin(db):
    return User.objects.create_superuser("admin@test.example", "Administrator", PASSWORD)


def change(account, email):
    form = Form.open(client_of("admin"), reverse("edit_account", args=[account.pk]), having="email")
    return text_of(form.submit(email=email))


def create(email):
    form = Form.open(client_of("admin"), reverse("accounts"), having="email")
    return text_of(form.submit(name="Clerk", email=email))


def signed_in(email):
    client = Client()
    Form.open(client, "/").submit(login=email, password=PASSWORD)
    return client if client.get("/").status_code == 200 else None


def test_the_account_keeps_its_roles_and_its_past(plant, settings):
    plant.type_in("farms", {"cane_yield": "63"})
    change(plant.staff.user, "Moved@test.example")
    assert (bool(signed_in(OLD)), bool(signed_in(NEW))) == (False, True)
    assert f"{NEW} Formerly {OLD}" in text_of(plant.get("verifier", "members"))
    change_role(by=plant.manager, member=plant.staff, role="verifier")
    plant.staff.refresh_from_db()
    assert plant.staff.role == "verifier"
    assert not may_verify(plant.staff, plant.period(1))


def test_nobody_else_gets_the_old_address(plant):
    staff = plant.staff.user
    signed_in(OLD)
    change(staff, NEW)
    invited = plant.form("manager", "members", having="user").submit(user=OLD, role="verifier")
    for page in (text_of(invited), create(OLD), change(user("viewer"), OLD)):
        assert "now has another" in page
    assert "address is changed" in change(staff, OLD)
    assert [former.email for former in staff.former_addresses.all()] == [NEW]


def test_a_slip_in_an_unused_account_frees_the_address():
    create(OLD)
    change(User.objects.get(email=OLD), NEW)
    assert "A link for Clerk" in create(OLD)


@pytest.mark.parametrize(
    ("email", "cause"),
    [("ADMIN@test.example", "Another account"), (OLD, "present address"), ("staff", "valid email")],
)
def test_a_bad_address_is_refused(email, cause):
    assert cause in change(user("staff"), email)


def test_ones_own_change_needs_the_new_mailbox(
    settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.HAS_MAIL_SERVER = True
    staff, client = user("staff"), signed_in(OLD)
    form = Form.open(client, reverse("change_address"))
    form.again(form.submit(password=PASSWORD)).submit(email=NEW)
    link = re.search(r"/new-address/\S+", mailoutbox[0].body)[0]
    assert "for another account" in text_of(client_of("viewer").post(link))
    form = Form.open(client, link)
    assert User.objects.get(pk=staff.pk).email == OLD
    with django_capture_on_commit_callbacks(execute=True):
        form.submit()
    assert User.objects.get(pk=staff.pk).email == NEW
    assert [mail.to for mail in mailoutbox] == [[NEW], [OLD]]
    assert "has been used" in text_of(client.get(link))


def test_it_needs_a_fresh_password_and_a_mail_server(mailoutbox):
    url = reverse("change_address")
    assert client_of("staff").post(url, {"email": NEW}).url.startswith("/account/prove/")
    client = signed_in(OLD)
    Form.open(client, url).submit(password=PASSWORD)
    assert "sends no mail" in text_of(client.post(url, {"email": NEW}))
    assert mailoutbox == []
