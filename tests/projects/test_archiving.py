import re
from io import StringIO

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from apps.audit.models import LogEntry
from apps.projects.services import set_archived
from apps.team.invitations import invite
from apps.verification.services import buyers
from apps.verification.services.findings import raise_finding

from ..cast import client_of
from ..pages import Form, text_of


def archive(team):
    return client_of("manager").post(team.url("archive_project"), follow=True)


def test_archiving_and_bringing_back_are_logged_and_are_no_data(plant):
    assert "This project is archived" in text_of(archive(plant))
    assert "Archived: No → Yes" in text_of(plant.get("viewer", "history"))
    assert "Bring it back" not in text_of(plant.get("staff", "period", 1))
    page = plant.form("manager", "project", having="bring_back").submit(bring_back="")
    assert "is archived" not in text_of(page)
    assert [entry.is_data for entry in LogEntry.objects.reverse()[:2]] == [False, False]
    plant.type_in("farms", {"cane_yield": "63"})
    assert plant.used("cane_yield") == 63
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


def test_the_write_door_refuses_those_who_looked_before_it_was_archived(plant):
    version, form = plant.submit(), plant.form("staff", "section", 2, "farms")
    archive(plant)
    entries = LogEntry.objects.count()
    assert "archived, so nothing" in text_of(form.submit(cane_yield="63"))
    with pytest.raises(PermissionDenied, match="archived"):
        plant.set({"cane_yield": "63"}, 2)
    with pytest.raises(PermissionDenied, match="archived"):
        raise_finding(by=plant.verifier, version=version, kind="CL", text="Why?")
    assert LogEntry.objects.count() == entries


def test_reports_are_still_made(plant, unpaged):
    plant.submit()
    archive(plant)
    assert plant.project.name in plant.pdf("monitoring")


def test_it_leaves_the_work_lists_and_the_totals(plant):
    plant.submit()
    name, verifier = plant.project.name, client_of("verifier")
    assert name in text_of(verifier.get(reverse("queue")))
    archive(plant)
    assert name not in text_of(verifier.get(reverse("queue")))
    in_use, _fold, archived = text_of(verifier.get("/")).partition("Archived projects (1)")
    assert name not in in_use
    assert name in archived


def test_links_pause_with_it(plant):
    version = plant.submit()
    buyer = version.snapshot.statement.buyers[0]
    asked, _ = buyers.ask_buyer(by=plant.verifier, version=version, buyer=buyer, email="", site="")
    link = buyers.live_link(re.search(r"/confirm/(.+)/", asked)[1])
    paths = (asked, invite(by=plant.manager, email="new@test.example", role="staff"))
    archive(plant)
    assert [Client().get(path).status_code for path in paths] == [404, 404]
    with pytest.raises(ValidationError, match="no longer needed"):
        buyers.confirm(link=link, litres=link.litres, claims_no_credits=True, signatory="Buyer")
    set_archived(by=plant.manager, archived=False)
    assert all(Form.open(Client(), path).names for path in paths)
