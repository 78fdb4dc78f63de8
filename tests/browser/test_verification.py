import pytest
from playwright.sync_api import expect

from apps.verification.services.marks import marks_of, set_mark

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
        verifier.locator("[id='fuels.2.amount']").get_by_title("Raise a finding").click()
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
    page.get_by_role("button", name="Close the preview").click()
    expect(page.locator("#preview")).to_be_hidden()
    page.keyboard.press("j")
    expect(page.locator("#gasoline_share + .line [name=checked]")).to_be_focused()


def test_a_section_is_ticked_within_the_filter_which_survives_a_reload(visit, plant):
    plant.set({"truck_capacity": 90, "tanker_capacity": 70_000})
    version = plant.submit()
    page = visit("verifier")
    page.goto(plant.url("version", 1, 1))
    total = page.locator(".line").count()
    press(page, "Warned 2")
    page.get_by_label("all that is shown of Transport").check()
    expect(page.locator("#count-unchecked")).to_have_text(str(total - 2))
    expect(page.locator(".line :checked")).to_have_count(2)
    assert set(marks_of(version)) == {"truck_capacity", "tanker_capacity"}
    page.keyboard.press("j")
    page.keyboard.press("Space")
    expect(page.locator("#count-unchecked")).to_have_text(str(total - 1))
    page.reload()
    expect(page.locator(".line")).to_have_count(2)
    expect(page.locator("#tanker_capacity :checked")).to_have_count(1)
    expect(page.locator(".ledger thead :indeterminate")).to_have_count(1)


def test_a_sections_tick_that_is_not_saved_is_taken_back(visit, plant):
    version = plant.submit()
    set_mark(by=plant.verifier, version=version, address="cane_yield", checked=True)
    page = visit("verifier")
    page.goto(plant.url("version", 1, 1))
    page.route("**/mark/", lambda route: route.abort())
    with page.expect_event("requestfailed"):
        page.get_by_label("all that is shown of Farms").click()
    expect(page.locator(".line :checked")).to_have_count(1)
    expect(page.locator("#cane_yield :checked")).to_have_count(1)


def test_filters_and_ticks_work_without_javascript(visit, plant):
    version = plant.submit()
    page = visit("verifier", java_script_enabled=False)
    page.goto(plant.url("version", 1, 1))
    page.get_by_role("link", name="Unchecked").click()
    page.wait_for_url("**show=unchecked*")
    page.locator("#cane_yield [name=checked]").check()
    page.locator("#cane_yield button").click()
    expect(page.locator("#progress")).to_contain_text("1 of")
    expect(page.locator("#cane_yield")).to_have_count(0)
    assert set(marks_of(version)) == {"cane_yield"}
