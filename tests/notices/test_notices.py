from smtplib import SMTPException

import pytest

from apps.jobs.embedded import run_waiting_jobs
from apps.jobs.models import Job
from apps.notices.models import Mail
from apps.projects.services import remove_member
from apps.verification.services.findings import raise_finding, respond

from ..cast import client_of
from ..pages import text_of


def notices_of(role):
    return [notice.text for notice in client_of(role).get("/notices/").context["notices"]][::-1]


@pytest.fixture
def mail_server(settings):
    settings.HAS_MAIL_SERVER, settings.SITE_URL = True, "https://stillbook.example"


def test_each_side_hears_what_the_other_did(plant):
    version = plant.submit()
    finding = raise_finding(by=plant.verifier, version=version, kind="CL", text="Why?")
    respond(by=plant.staff, finding=finding, action="reply", text="Because.")
    plant.send_back(version)
    assert "Notices 2" in text_of(client_of("staff").get("/"))
    assert notices_of("verifier") == [
        "Period 1, version 1 is submitted.",
        "CL 1: Test staff replied.",
    ]
    assert notices_of("staff") == [
        "CL 1 is raised on period 1, version 1.",
        "Period 1, version 1: returned.",
    ]
    assert "Notices 2" not in text_of(client_of("staff").get("/"))
    assert not Job.objects.exists()


def test_leaving_a_project_takes_its_notices_away(plant):
    plant.submit()
    remove_member(by=plant.manager, member=plant.verifier)
    assert notices_of("verifier") == []


def test_with_a_mail_server_a_job_sends_the_notice(plant, mail_server, mailoutbox):
    plant.submit()
    assert mailoutbox == []
    run_waiting_jobs()
    (mail,) = mailoutbox
    assert mail.to == ["verifier@test.example"]
    assert f"https://stillbook.example{plant.url('version', 1, 1)}" in mail.body


def test_a_buyers_link_is_mailed_to_the_buyer_alone_and_then_forgotten(
    plant, mail_server, mailoutbox
):
    plant.submit()
    plant.form("verifier", "ask_buyer", 1, 1, 1).submit(email="buyer@test.example")
    run_waiting_jobs()
    assert [mail.to for mail in mailoutbox if "/confirm/" in mail.body] == [["buyer@test.example"]]
    assert not Mail.objects.exists()


def test_mail_that_fails_is_shown_and_can_be_sent_again(
    plant, mail_server, mailoutbox, monkeypatch
):
    def refuse(*arguments):
        raise SMTPException

    plant.submit()
    with monkeypatch.context() as patch:
        patch.setattr("apps.notices.tasks.send_mail", refuse)
        run_waiting_jobs()
    assert "did not take the mail to verifier@test.example" in text_of(
        client_of("staff").get("/notices/")
    )
    client_of("staff").post("/notices/")
    run_waiting_jobs()
    assert len(mailoutbox) == 1
