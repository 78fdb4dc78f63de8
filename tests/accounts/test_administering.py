import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.test import Client
from django.urls import reverse

from apps.accounts import services
from apps.accounts.models import User
from apps.audit.models import LogEntry
from apps.jobs.embedded import run_waiting_jobs
from apps.notices.services import notify
from apps.projects.roles import Permission
from apps.projects.services import change_role, set_archived
from apps.team.invitations import invite
from apps.team.succession import appoint_manager
from apps.verification.services.buyers import ask_buyer

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of


@pytest.fixture
def admin(db):
    return User.objects.create_superuser("admin@test.example", "Administrator", PASSWORD)


def act(name, action):
    url = reverse("edit_account", args=[user(name).pk])
    return text_of(Form.open(client_of("admin"), url, having="action").submit(action=action))


def sign_in(name):
    return text_of(Form.open(Client(), "/").submit(login=f"{name}@test.example", password=PASSWORD))


def password_link(name):
    return client_of("admin").post(reverse("password_link", args=[user(name).pk]), follow=True)


def test_deactivating_ends_sign_ins_for_good(admin):
    used, idle, other = client_of("staff"), client_of("staff"), client_of("viewer")
    act("staff", "deactivate")
    assert used.get("/").status_code == 302
    assert "This account is deactivated" in sign_in("staff")
    act("staff", "reactivate")
    assert [client.get("/").status_code for client in (idle, other)] == [302, 200]
    assert "Your projects" in sign_in("staff")


def test_a_deactivated_account_gets_no_password(admin, settings, mailoutbox):
    settings.HAS_MAIL_SERVER = True
    link = re.search(r"/set-password/\S+", text_of(password_link("staff")))[0]
    act("staff", "deactivate")
    assert "has been used" in text_of(Client().get(link, follow=True))
    assert "is deactivated" in text_of(password_link("staff"))
    Form.open(Client(), reverse("account_reset_password")).submit(email="staff@test.example")
    assert mailoutbox == []


def test_it_gets_no_mail_from_its_projects(admin, plant, settings, mailoutbox):
    settings.HAS_MAIL_SERVER = True
    act("viewer", "deactivate")
    notify(plant.project, Permission.READ, "News.", "/", by=plant.manager.user)
    run_waiting_jobs()
    assert {mail.to[0] for mail in mailoutbox} == {"staff@test.example", "verifier@test.example"}


def test_projects_mark_it_and_its_links_stop(admin, plant):
    version = plant.submit()
    buyer = version.snapshot.statement.buyers[0]
    asked, _ = ask_buyer(by=plant.verifier, version=version, buyer=buyer, email="", site="")
    invited = invite(by=plant.manager, email="new@test.example", role="staff")
    for name in ("verifier", "manager"):
        act(name, "deactivate")
    people = text_of(plant.get("viewer", "members"))
    assert "verifier@test.example Deactivated" in people
    assert "No manager of this project can sign in" in people
    assert [Client().get(path).status_code for path in (asked, invited)] == [404, 404]


def test_it_cannot_be_added_nor_be_the_manager_who_stays(admin, plant):
    change_role(by=plant.manager, member=plant.staff, role="manager")
    for name in ("staff", "outsider"):
        act(name, "deactivate")
    form = plant.form("manager", "members", having="user")
    assert "is deactivated" in text_of(form.submit(user="outsider@test.example"))
    with pytest.raises(ValidationError, match="needs a manager"):
        change_role(by=plant.manager, member=plant.manager, role="viewer")


@pytest.mark.parametrize("successor", ["staff", "outsider"])
def test_a_project_without_a_manager_gets_one_from_an_administrator(admin, plant, successor):
    set_archived(by=plant.manager, archived=True)
    with pytest.raises(ValidationError, match="has a manager"):
        appoint_manager(by=admin, project=plant.project, user=user(successor))
    page = client_of("admin").get(reverse("edit_account", args=[plant.manager.user_id]))
    assert f"only manager of: {plant.project}" in text_of(page)
    assert "has no manager who can sign in" in act("manager", "deactivate")
    page = plant.form("admin", "appoint_manager").submit(user=user(successor).pk)
    assert "has no manager" not in text_of(page)
    assert "your role: manager" in text_of(plant.get(successor, "project"))
    assert LogEntry.objects.last().user == admin
    assert "has made" in text_of(client_of("viewer").get(reverse("notices")))
    assert plant.get("admin", "project").status_code == 404


def test_the_last_administrator_stays(admin):
    assert "needs an administrator" in act("admin", "dismiss")
    assert "your own account" in act("admin", "deactivate")
    act("staff", "appoint")
    act("staff", "deactivate")
    assert "needs an administrator" in act("admin", "dismiss")
    act("staff", "reactivate")
    assert "no longer an administrator" in act("admin", "dismiss")
    with pytest.raises(PermissionDenied):
        services.deactivate(by=admin, user=user("staff"))


def test_two_administrators_cannot_remove_each_other(transactional_db):
    pair = [User.objects.create_superuser(f"{n}@test.example", "Administrator") for n in "ab"]

    def remove(by, other):
        with closing(connection), suppress(PermissionDenied):
            services.deactivate(by=by, user=other)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(remove, pair, reversed(pair)))
    assert User.objects.filter(is_active=True).count() == 1


def test_a_password_link_outlasts_a_reload(admin):
    client = client_of("admin")
    form = Form.open(client, reverse("accounts"), having="email")
    page = form.submit(name="Clerk", email="clerk@test.example")
    link, here = re.search(r"/set-password/\S+", text_of(page))[0], page.redirect_chain[-1][0]
    assert f"{link} Copy the link" in text_of(client.get(here))
    Form.open(Client(), link).submit(new_password1=PASSWORD, new_password2=PASSWORD)
    assert "no link to show" in text_of(client.get(here))
