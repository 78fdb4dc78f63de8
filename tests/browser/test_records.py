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
    expect(page.get_by_text("342.7 ha")).to_be_visible()


REGISTER = """\
Sales register;;;;;;;
Posting day;Customer;Bill;Quantity;UoM;Product;Status;Use
{}
;Total;;{};;;;

Prepared by;;;Approved by;;;;
"""
JANUARY = """\
14/01/2008;North;A1;31.000,5;L;Ethanol;Posted;Gasohol E20
15/01/2008;North;A2;30;KL;Ethanol;Posted;Gasohol E20
16/01/2008;South;A3;9.000;L;Fusel oil;Posted;industrial
17/01/2008;South;A4;28.000;L;Ethanol;Cancelled;Gasohol E20
18/01/2008;South;A5;5;L;Ethanol;Posted;Gasohol E20
19/01/2008;North;CN1;1.000,5-;L;Ethanol;Posted;Gasohol E20"""
FEBRUARY = """\
03/02/2008;North;A6;20.000;L;Ethanol;Posted;Gasohol E20
04/02/2008;South;A7;7.000;L;Fusel oil;Posted;industrial
05/02/2008;South;A8;9.000;L;Ethanol;Cancelled;Gasohol E20"""


def test_a_messy_register_is_imported_and_next_months_asks_nothing(visit, plant):
    def upload(name, content):
        page.goto(plant.url("records", 1))
        press(page, "Import Deliveries")
        file = {"name": name, "mimeType": "text/csv", "buffer": content.encode()}
        page.get_by_label("Your file").set_input_files(file)
        press(page, "Upload")

    def choose(question, option):
        page.get_by_role("group", name=question).get_by_label(option, exact=True).check()

    page = visit("staff")
    upload("January.csv", REGISTER.format(JANUARY, "67.035"))
    page.get_by_label("Posting day").select_option("date")
    page.get_by_label("Bill").select_option("invoice")
    press(page, "Continue")
    choose("Product is “Fusel oil”", "Leave them out")
    choose("Status is “Cancelled”", "Leave them out")
    choose("What is “Gasohol E20”", "Transport")
    page.get_by_label("No column is taken as “Country”").select_option("TH")
    page.get_by_label("Why").fill("We sell only at home")
    press(page, "Use these answers")
    press(page, "Leave out line 7")
    expect(page.get_by_text("8 rows in the file = 3 counted + 5 left out")).to_be_visible()
    press(page, "Import it")
    assert plant.used("ethanol_used") == 60_000

    upload("February.csv", REGISTER.format(FEBRUARY, "36.000"))
    press(page, "Continue")
    expect(page.get_by_text("choices that were made for January.csv")).to_be_visible()
    expect(page.get_by_text("The file leaves this open")).to_have_count(0)
    expect(page.get_by_text("1 will be added, 0 replaced and 0 removed.")).to_be_visible()
    press(page, "Import it")
    assert plant.used("ethanol_used") == 80_000
