"""A design goes through the same workflow as a period."""

import io
import json
from zipfile import ZipFile

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command
from django.core.management.base import CommandError
from django.urls import reverse

from apps.audit import log
from apps.audit.models import LogEntry
from apps.jobs.embedded import run_waiting_jobs
from apps.reports.models import DesignSummary, Seal
from apps.reports.services import request_document
from apps.verification.models import Finding
from apps.verification.services.decisions import decide
from apps.verification.services.marks import marks_of, set_mark
from apps.verification.services.submissions import recall, reopen, submit

from ..cast import client_of
from ..files import case, with_design
from ..pages import body_of, text_of


@pytest.fixture
def team(make_team, monkeypatch):
    monkeypatch.setattr("apps.reports.design_summary.render_pdf", lambda html, *_: html.encode())
    return make_team(with_design(case("cane-molasses")))


def submit_design(team):
    return submit(by=team.manager, submittable=team.crediting(), reason="Changed.")


def document(team, kind):
    made = request_document(by=team.viewer, submittable=team.crediting(), kind=kind)
    run_waiting_jobs()
    return body_of(team.get("viewer", "download_summary", made.pk))


def check(tmp_path, pack, *flags):
    (tmp_path / "pack.zip").write_bytes(pack)
    out = io.StringIO()
    call_command("check_pack", str(tmp_path / "pack.zip"), *flags, stdout=out)
    return out.getvalue()


def test_a_design_waits_in_the_queue_with_the_periods(team):
    design = submit_design(team)
    team.submit()
    queue = text_of(client_of("verifier").get(reverse("queue")))
    assert queue.index("the design of crediting period 1, version 1") < queue.index(
        "period 1, version 1 1 Jan"
    )
    decide(by=team.verifier, version=design, outcome="positive", comment="")
    assert "design of" not in text_of(client_of("verifier").get(reverse("queue")))


def test_ticks_on_a_design_hold_until_their_value_changes(team):
    first = submit_design(team)
    for address in ("lifetime", "benchmark"):
        answer = {"address": address, "checked": "on"}
        client_of("verifier").post(team.url("design_mark", 1, 1), answer)
    assert "2 of" in text_of(team.get("verifier", "design_version", 1, 1))
    decide(by=team.verifier, version=first, outcome="returned", comment="Look again.")
    team.form("manager", "design_page", 1, "project").submit(lifetime="33")
    assert set(marks_of(submit_design(team), team.verifier.user)) == {"benchmark"}
    assert marks_of(team.submit(), team.verifier.user) == {}  # the period has ticks of its own
    call_command("check_integrity", stdout=io.StringIO())


@pytest.mark.parametrize("of", ["period", "design"])
def test_either_can_be_recalled_until_its_review_begins(team, of):
    def submit_it():
        return team.submit() if of == "period" else submit_design(team)

    first = submit_it()
    recall(by=team.manager, version=first)
    assert type(first).objects.get().decision.outcome == "recalled"
    second = submit_it()
    set_mark(by=team.verifier, version=second, address="feedstock", checked=True)
    with pytest.raises(ValidationError) as refusal:
        recall(by=team.manager, version=second)
    assert refusal.value.code == "under_review"


def test_only_a_manager_takes_a_design_back(team):
    version = submit_design(team)
    with pytest.raises(PermissionDenied):
        recall(by=team.staff, version=version)
    decide(by=team.verifier, version=version, outcome="positive", comment="")
    with pytest.raises(PermissionDenied):
        reopen(by=team.verifier, version=version, reason="Mine.")


def test_a_recalled_design_still_holds_up_its_periods(team):
    recall(by=team.manager, version=submit_design(team))
    with pytest.raises(ValidationError, match="has no positive opinion at present"):
        team.accept(team.submit())


def test_a_designs_pdf_is_in_the_log_and_its_pack_can_be_checked(team, tmp_path):
    team.validate()
    summary, pack = document(team, "summary"), document(team, "pack")
    archive = ZipFile(io.BytesIO(pack))
    assert archive.read("design-summary.pdf") == summary
    assert (
        LogEntry.objects.filter(
            after__contains=DesignSummary.objects.get(kind="summary").sha256
        ).count()
        == 1
    )
    output = json.loads(check(tmp_path, pack, "--json"))
    assert output.keys() == {"project", "design", "edition", "fingerprint"}
    assert "creditable" not in check(tmp_path, pack)

    out = io.BytesIO()
    with ZipFile(out, "w") as doctored:
        for name in set(archive.namelist()) - {"design-summary.pdf", "SHA256SUMS"}:
            doctored.writestr(name, archive.read(name))
        sums = archive.read("SHA256SUMS").splitlines(keepends=True)
        doctored.writestr("SHA256SUMS", b"".join(s for s in sums if b"design-summary" not in s))
    with pytest.raises(CommandError, match=r"design-summary\.pdf is missing"):
        check(tmp_path, out.getvalue())


def test_a_summary_from_an_earlier_release_is_logged_with_its_pack(team, tmp_path, monkeypatch):
    team.validate()
    with monkeypatch.context() as earlier:
        earlier.setattr("apps.reports.storage.seal", lambda *_: None)
        summary = document(team, "summary")
    assert not Seal.objects.exists()
    pack = document(team, "pack")
    assert ZipFile(io.BytesIO(pack)).read("design-summary.pdf") == summary
    assert "intact" in check(tmp_path, pack)


def test_recalling_a_design_hides_no_change_from_the_verifier(team):
    first = submit_design(team)
    decide(by=team.verifier, version=first, outcome="positive", comment="")
    reopen(by=team.manager, version=first, reason="A longer life.")
    team.form("manager", "design_page", 1, "project").submit(lifetime="33")
    recall(by=team.manager, version=submit_design(team))
    submit_design(team)
    page = team.get("verifier", "design_version", 1, 3)
    assert page.context["before"] == first
    assert [changed.name for changed in page.context["values"]] == ["Expected life of the plant"]


def test_new_crediting_dates_are_shown_and_take_the_ticks_back(team):
    first = submit_design(team)
    set_mark(by=team.verifier, version=first, address="lifetime", checked=True)
    decide(by=team.verifier, version=first, outcome="returned", comment="Too long.")
    team.form("manager", "edit_crediting", 1).submit(years="6")
    assert marks_of(submit_design(team), team.verifier.user) == {}
    (days,) = team.get("verifier", "design_version", 1, 2).context["texts"]
    assert (days.before[-4:], days.after[-4:]) == ("2014", "2013")


def test_a_second_recall_says_what_became_of_the_version(team):
    recall(by=team.manager, version=(version := submit_design(team)))
    with pytest.raises(ValidationError, match="no longer under review: recalled"):
        recall(by=team.manager, version=version)


def test_a_finding_without_a_review_has_begun_it(team):
    version = submit_design(team)
    finding = Finding.make_on(version, team.verifier, kind="CL", number=1, text="Why?")
    log.save(team.verifier.user, finding)
    assert "Not begun" not in text_of(client_of("verifier").get(reverse("queue")))
    assert "Recall the design" not in text_of(team.get("manager", "validation", 1))
    with pytest.raises(ValidationError, match="review has begun"):
        recall(by=team.manager, version=version)
