import pytest
from playwright.sync_api import expect

from ..imports.files import SURVEYS
from .conftest import press

pytestmark = pytest.mark.browser


def test_a_clerk_imports_a_survey(visit, plant):
    page = visit("staff")
    page.goto(plant.url("records", 1))
    press(page, "Import Farm survey")
    page.get_by_label("Your file").set_input_files(SURVEYS / "survey-thai-rai.csv")
    press(page, "Upload")
    expect(page.get_by_label("Area (ไร่)")).to_have_value("area (rai)")
    press(page, "Continue")
    press(page, "Import it")
    expect(page.get_by_text("342.72 ha")).to_be_visible()


def test_a_block_from_a_spreadsheet_is_pasted_into_the_grid(visit, plant):
    page = visit("staff", permissions=["clipboard-read", "clipboard-write"])
    page.goto(plant.url("readings", 1, "electricity"))
    page.evaluate("text => navigator.clipboard.writeText(text)", "1,000\t1,001\r\n" * 12)
    page.focus("[name='reading_2008-02']")
    page.keyboard.press("Control+V")
    expect(page.get_by_text("nothing was pasted")).to_be_visible()
    page.focus("[name='reading_2008-01']")
    page.keyboard.press("Control+V")
    press(page, "Save")
    assert plant.used("electricity") == 12_000
    expect(page.locator("[name='receipt_2008-12']")).to_have_value("1,001")
