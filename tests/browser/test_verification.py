import pytest
from playwright.sync_api import expect

from apps.verification.services.marks import marks_of

from .conftest import press

pytestmark = pytest.mark.browser


def test_a_whole_verification_with_a_correction_and_a_buyer(visit, plant):
    plant.make_ready()
    staff, verifier = visit("staff"), visit("verifier")
    staff.goto(plant.url("submit", 1))
    press(staff, "Submit 32,091 tonnes")

    verifier.goto("/queue/")
    verifier.get_by_role("link", name="period 1, version 1").click()
    with verifier.expect_navigation():
        verifier.locator("[id='fuels.2.amount']").get_by_text("Raise a finding").click()
    verifier.get_by_label("CAR:").check()
    verifier.get_by_label("Finding", exact=False).first.fill("The invoices add up to 1,050 t.")
    verifier.get_by_label("The correct value").fill("1,050")
    press(verifier, "Raise it")
    expect(verifier.get_by_text("−120.19 tCO₂e")).to_be_visible()
    finding = verifier.url
    press(verifier, "Opinion")
    verifier.get_by_label("Your statement").fill("See CAR 1.")
    press(verifier, "Return for correction")

    staff.goto(plant.url("section", 1, "energy"))
    staff.fill("[name='fuels.2.amount']", "1,050")
    press(staff, "Save")
    staff.goto(finding)
    staff.get_by_label("Your response").fill("Corrected.")
    press(staff, "Reply")
    press(staff, "Submit again")
    staff.get_by_label("What has changed").fill("The lignite, as CAR 1 asks.")
    press(staff, "Submit 31,971 tonnes")

    verifier.goto(plant.url("versions", 1))
    press(verifier, "Compare")
    expect(verifier.get_by_role("row", name="Lignite: Amount burned")).to_contain_text("1,050")
    expect(verifier.get_by_role("row", name="Emission reductions")).to_contain_text("−120.19")
    verifier.goto(finding)
    verifier.get_by_label("Your response").fill("Version 2 agrees with the invoices.")
    press(verifier, "Close the finding")
    press(verifier, "Buyers")
    press(verifier, "Send a link")
    press(verifier, "Create the link")

    buyer = visit()
    buyer.goto(verifier.inner_text("#link"))
    buyer.get_by_label("claims no emission credits").check()
    buyer.get_by_label("Signed by").fill("Supply manager")
    press(buyer, "Send to the verifier")

    press(verifier, "Opinion")
    press(verifier, "Accept and certify 31,971 tonnes")
    expect(verifier.get_by_text("31,971 tCO₂e certified")).to_be_visible()


def test_values_are_checked_by_keyboard_with_their_evidence_beside_them(visit, plant):
    plant.attach("gasoline_share", content=b"GIF89a\x01\x00\x01\x00\x00\x00\x00;", name="blend.gif")
    version = plant.submit()
    page = visit("verifier")
    page.goto(plant.url("version", 1, 1))
    for key in ("j", "j", "e", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#preview img")).to_have_attribute("alt", "blend.gif")
    expect(page.locator("#progress")).to_contain_text("1 of")
    assert set(marks_of(version)) == {"gasoline_share"}
