import pytest
from django_scopes import scope
from playwright.sync_api import expect

from apps.calculation.methodologies import METHODOLOGIES

from ..cast import Team, user
from ..files import demo, variant
from ..pages import pdf_text
from .conftest import fill_sections, press

pytestmark = pytest.mark.browser
RICE = METHODOLOGIES["rice"]


def download(page):
    press(page, "Make the PDF")
    with page.expect_download() as started:
        page.get_by_role("link", name="Download the PDF").click()
    return pdf_text(started.value.path().read_bytes())


def test_a_new_rice_project_goes_from_nothing_to_a_validated_design(visit):
    design = demo("long-an")["crediting_periods"][0]
    manager = visit("manager")
    press(manager, "New project")
    manager.get_by_label("Project name").fill("New rice plant")
    manager.get_by_label("Broken rice").check()
    manager.get_by_label("Host country").select_option(value="VN")
    manager.get_by_label("First day of crediting").fill("2008-12-01")
    press(manager, "Create the project")
    press(manager, "People")
    manager.get_by_label("E-mail address").fill(user("verifier").email)
    manager.get_by_label("Role").select_option("verifier")
    manager.get_by_label("E-mail address").press("Enter")
    expect(manager.get_by_text("Test verifier").first).to_be_visible()
    press(manager, "Design")
    press(manager, "Continue")
    for section in RICE.design.sections:
        if section.slug not in ("investment", "renewal"):
            fill_sections(manager, [section], design["design"])
    expect(manager.get_by_text("The project qualifies.")).to_be_visible()

    press(manager, "Estimate")
    press(manager, "Helpers")
    for section in RICE.for_estimates.monitored:
        fill_sections(manager, [section], design["estimate"])
    expect(manager.get_by_role("row", name="Total")).to_contain_text("373,282")
    press(manager, "Continue")
    for label in ("Participants", "Location", "Purpose"):
        manager.get_by_label(label).fill("Invented")
    press(manager, "Save")
    press(manager, "Design")
    press(manager, "Check and submit")
    press(manager, "Submit the design")

    verifier = visit("verifier")
    press(verifier, "Validate")
    press(verifier, "Review it")
    press(verifier, "Validate the design")
    expect(verifier.get_by_role("heading", level=1)).to_contain_text("Validated")
    press(verifier, "Summary")
    text = download(verifier)
    assert "Positive opinion: Test verifier" in text
    assert "373,282" in text


def test_an_enforced_mandate_stops_a_cane_project(visit):
    team, reason = Team(variant("cane-molasses")), "An ethanol mandate is enforced"
    page = visit("manager")
    page.goto(team.url("design_page", 1, "applicability"))
    page.check("[name=has_enforced_mandate][value=yes]")
    expect(page.locator("#so-far")).to_contain_text(reason)
    page.fill("[name='has_enforced_mandate:comment']", "E10 is compulsory, and stations are fined.")
    press(page, "Save")
    press(page, "Assessment")
    expect(page.get_by_text("The project does not qualify")).to_be_visible()
    page.goto(team.url("results", 1))
    expect(page.get_by_text(reason).first).to_be_visible()
    press(page, "Report")
    assert f"The methodology does not apply to this period. {reason}" in download(page)
    with scope(project=team.project.pk):
        assert team.figures().creditable == 0
