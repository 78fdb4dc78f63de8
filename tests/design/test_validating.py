import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.management import call_command

from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.models import Evidence
from apps.reports.models import DesignSummary
from apps.reports.services import request_document
from apps.verification.models import Finding
from apps.verification.services.decisions import decide
from apps.verification.services.findings import raise_finding
from apps.verification.services.submissions import submit

from ..cast import client_of
from ..files import DROP, variant, with_design
from ..pages import Form, body_of, pdf_text, text_of


@pytest.fixture
def team(make_team):
    return make_team(with_design(variant("cane-molasses")))


def status(team):
    return team.crediting(1).design_status


def validate(team):
    version = submit(by=team.manager, submittable=team.crediting(1), reason="Changed.")
    decide(by=team.verifier, version=version, outcome="positive", comment="")
    return version


def test_each_answer_needs_its_justification(team):
    form = team.form("manager", "design_page", 1, "applicability")
    assert "Give a justification" in text_of(form.submit({"market_has_room:comment": ""}))
    with pytest.raises(ValidationError, match="Give a justification"):
        submit(by=team.manager, submittable=team.crediting(1))


def test_an_incomplete_design_names_what_is_left(make_team):
    team = make_team(with_design(variant("cane-molasses"), stakeholder_comments=DROP))
    assert "Finish these first: Stakeholders" in text_of(team.get("manager", "validation", 1))


def test_what_changed_behind_the_submitter_is_not_submitted_unseen(team):
    form = team.form("manager", "validation", 1)
    team.form("manager", "design_page", 1, "project").submit(lifetime="30")
    refused = form.submit()
    assert "changed while you were looking" in text_of(refused)
    form.again(refused).submit()
    assert status(team) == "submitted"


def test_a_second_click_on_submit_does_not_recall(team):
    form = team.form("manager", "validation", 1)
    form.submit()
    form.submit()
    assert status(team) == "submitted"


@pytest.mark.parametrize(
    ("page", "change"),
    [
        (("design_page", 1, "project"), {"lifetime": "30"}),
        (("design_page", 1, "estimate-farms"), {"cane_yield": "70"}),
        (("fixed", 1), {"ethanol_energy_content": "22"}),
        (("edit_crediting", 1), {"years": "6"}),
        (("edit_project",), {"location": "Elsewhere"}),
    ],
)
def test_a_validated_design_changes_only_by_a_revision(team, page, change):
    form = team.form("manager", *page)
    validate(team)
    before = team.data.inputs
    assert "Start a revision" in text_of(form.submit(change))
    assert team.data.inputs == before
    team.form("manager", "validation", 1).submit(reason="A better figure.")
    form.submit(change)
    assert team.data.inputs != before
    assert "A better figure." in text_of(team.get("viewer", "validation", 1))


def test_the_next_version_shows_what_changed_and_the_last_stays(team):
    first = validate(team)
    team.form("manager", "validation", 1).submit(reason="Longer life.")
    team.form("manager", "design_page", 1, "project").submit(lifetime="30")
    validate(team)
    assert "20 years 30 years" in text_of(team.get("viewer", "design_version", 1, 2))
    assert first.snapshot.statement.named_values()["lifetime"][1].number == 20
    call_command("check_integrity")


def test_an_open_finding_stands_in_the_way(team):
    version = submit(by=team.manager, submittable=team.crediting(1))
    url = team.url("new_design_finding", 1, 1) + "?about=benchmark"
    recall = team.form("manager", "validation", 1)
    raised = Form.open(client_of("verifier"), url).submit(kind="CL", text="Whose hurdle rate?")
    assert "Benchmark return" in text_of(raised)
    with pytest.raises(ValidationError, match="CL 1 is open"):
        decide(by=team.verifier, version=version, outcome="positive", comment="")
    assert "review has begun" in text_of(recall.submit(reason="No"))
    finding = Finding.objects.get().pk
    team.form("staff", "finding", finding).submit(text="The board's.", action="reply")
    team.form("verifier", "finding", finding).submit(text="Seen.", action="close")
    team.form("verifier", "design_version", 1, 1, having="outcome").submit(outcome="positive")
    assert status(team) == "verified"


def test_a_forward_request_from_the_validation_reaches_the_first_review(team):
    version = submit(by=team.manager, submittable=team.crediting(1))
    raise_finding(by=team.verifier, version=version, kind="FAR", text="Check the new meter.")
    team.submit()
    assert "Check the new meter." in text_of(team.get("verifier", "findings", 1))
    report = request_document(by=team.viewer, submittable=team.period(1), kind="verification")
    run_waiting_jobs()
    assert "Check the new meter." in pdf_text(
        body_of(team.get("viewer", "download_report", report.pk))
    )


def test_a_design_that_fails_cannot_be_validated(make_team):
    team = make_team(with_design(variant("cane-molasses"), has_enforced_mandate=True))
    with pytest.raises(ValidationError, match="mandate is enforced"):
        validate(team)


def test_whoever_wrote_the_design_cannot_validate_it(team):
    version = submit(by=team.manager, submittable=team.crediting(1))
    team.form("manager", "edit_member", team.staff.pk).submit(role="manager")
    team.form("staff", "edit_member", team.manager.pk).submit(role="verifier")
    with pytest.raises(ValidationError, match="You entered data"):
        decide(by=team.manager, version=version, outcome="positive", comment="")


def test_a_period_waits_for_its_design_to_be_validated_again(team):
    validate(team)
    team.form("manager", "validation", 1).submit(reason="Changing it.")
    version = team.submit()
    with pytest.raises(ValidationError, match="no positive opinion"):
        team.accept(version)
    validate(team)
    assert team.accept(version).certified == 32091


def test_evidence_on_an_answer_is_frozen_with_it_and_stays_out_of_periods(team):
    page = team.form("manager", "design_value", 1, "benchmark", having="uploads")
    page.submit(uploads=ContentFile(b"%PDF-1.4 minutes", name="minutes.pdf"))
    assert [file.name for file in validate(team).snapshot.statement.evidence] == ["minutes.pdf"]
    assert team.statement().evidence == ()
    removal = team.form("manager", "remove_file", Evidence.objects.get().pk).submit()
    assert "stays on record" in text_of(removal)


def test_the_summary_runs_from_a_to_g_and_keeps_text_as_text(make_team):
    team = make_team(with_design(variant("rice-long-an"), technology="<b>Sieves</b> & stills"))
    team.form("viewer", "design_summary", 1).submit()
    run_waiting_jobs()
    text = pdf_text(body_of(team.get("viewer", "download_summary", DesignSummary.objects.get().pk)))
    headings = "A. General|B. Application|C. Duration|D. Monitoring|E. Estimate|F. Env|G. Stake"
    places = [text.index(heading) for heading in headings.split("|")]
    assert places == sorted(places)
    assert "Total 374,017 735 0 373,282 373,282" in text
    assert "<b>Sieves</b> & stills" in text


def test_a_caution_shows_on_the_designs_pages_and_in_its_summary(make_team):
    document = with_design(variant("cane-molasses"), benchmark=60)
    team, caution = make_team(document), "Even with credits the NPV is −"
    assert caution in text_of(team.get("viewer", "design", 1))
    assert caution in text_of(team.get("manager", "design_page", 1, "practice"))
    team.form("viewer", "design_summary", 1).submit()
    run_waiting_jobs()
    text = pdf_text(body_of(team.get("viewer", "download_summary", DesignSummary.objects.get().pk)))
    assert f"Caution. {caution}" in text


def test_the_estimate_can_become_the_yardstick(make_team):
    team = make_team(with_design(variant("rice-long-an", {"expected_annual_reductions": 1})))
    team.form("manager", "estimate", 1).submit()
    assert team.figures().ex_ante == 53326


def test_the_home_page_shows_what_waits_and_what_is_earned(make_team):
    team = make_team(with_design(variant("cane-molasses", {"expected_annual_reductions": 33000})))
    version = submit(by=team.manager, submittable=team.crediting(1))
    raise_finding(by=team.verifier, version=version, kind="FAR", text="Later.")
    team.submit()
    home = text_of(client_of("verifier").get("/"))
    assert "Design · Crediting period 1 Submitted" in home
    assert "33,000 32,091 0 FAR 1 31 December 2014" in home
    assert "Waiting for you" not in text_of(client_of("viewer").get("/"))
