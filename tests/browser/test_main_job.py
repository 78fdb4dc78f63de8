import pytest
from playwright.sync_api import expect

from apps.calculation.methodologies import METHODOLOGIES

from ..cast import user
from ..files import ON_TESTS, case, periods_of, with_design
from ..pages import pdf_text
from .conftest import fill_sections, press

pytestmark = pytest.mark.browser
CANE = METHODOLOGIES["cane-lca"]


def test_from_an_empty_site_to_a_verified_report(visit):
    document = with_design(case("cane-molasses"))  # for its sources and declarations only
    values = periods_of(document)[0]["values"]
    values |= {"ethanol_produced": 38_500, "unmetered_sales": "By seal.", "nothing_new": "Looked."}
    for row in values["fertilisers"]:
        row["production_factor"] = {"value": row["production_factor"], "source": "A source."}
    for key in ON_TESTS[1:]:
        del document["crediting_periods"][0]["fixed"][key]
    buyers = [{"name": "Oil company", "transport": 38_500_000}]
    staff = visit("staff")
    press(staff, "New project")
    staff.get_by_label("Project name").fill("Typed-in plant")
    staff.get_by_label("Sugar cane, life cycle").check()
    staff.get_by_label("Host country").select_option(label="Thailand")
    staff.get_by_label("First day of crediting").fill("2008-01-01")
    press(staff, "Create the project")
    fill_sections(staff, CANE.fixed, document["fixed"] | document["crediting_periods"][0]["fixed"])
    press(staff, "Add the period")
    press(staff, "Continue")
    for section in CANE.monitored:
        expect(staff.get_by_role("heading", name=section.title, exact=True)).to_be_visible()
        fill_sections(staff, [section], {**values, "buyers": buyers})
    expect(staff.locator("#running-result")).to_contain_text("32,091 creditable tonnes")
    period_url = staff.url

    press(staff, "Typed-in plant")
    press(staff, "People")
    staff.get_by_label("E-mail address").fill(user("verifier").email)
    staff.get_by_label("Role").select_option(label="Verifier")
    press(staff, "Add")
    staff.goto(period_url)
    press(staff, "Check and submit")
    press(staff, "Submit 32,091 tonnes")

    verifier = visit("verifier")
    press(verifier, "Review")
    expect(verifier.locator("#creditable")).to_have_text("32,091")
    press(verifier, "Buyers")
    press(verifier, "File a letter")
    verifier.get_by_label("Litres used").fill("38,500,000")
    verifier.get_by_label("claims no emission credits").check()
    verifier.get_by_label("Signed by").fill("Supply manager")
    verifier.get_by_label("The letter").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-"}
    )
    press(verifier, "File the letter")
    press(verifier, "Opinion")
    press(verifier, "Accept and certify 32,091 tonnes")
    expect(verifier.get_by_role("heading", level=1)).to_contain_text("Verified")
    press(verifier, "Report")
    press(verifier, "Make the PDF")
    with verifier.expect_download() as download:
        verifier.get_by_role("link", name="Download the PDF").click()
    text = pdf_text(download.value.path().read_bytes())
    assert "Creditable 32,091 " in text
    assert "DRAFT" not in text
