import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from .conftest import press, sign_in

pytestmark = pytest.mark.browser


def test_the_form_answers_while_typing_and_a_link_saves_first(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "transport"))
    page.check("[name=delivery_counts][value=no]")
    expect(page.get_by_label("Load of an ethanol tanker").first).to_be_hidden()
    expect(page.locator("#running-result")).to_contain_text("33,153")
    page.fill("#truck_economy", "2,5")
    page.keyboard.press("Tab")
    page.get_by_label("I meant 2.5").click()
    expect(page.locator("#truck_economy-feedback")).to_contain_text("= 2.5 km/l")
    press(page, "Results")
    expect(page.get_by_role("heading", name="From baseline to reductions")).to_be_visible()
    assert str(plant.entries()["truck_economy"].value) == "2.5"


def test_a_published_value_is_filled_in_with_its_source_and_enter_saves(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "energy"))
    row = page.locator(".table-row").first
    row.get_by_text("Published values").click()
    row.get_by_role("button", name="LPG").click()
    with page.expect_navigation():
        page.keyboard.press("Enter")
    entry = plant.entries()["fuels.1.factor"]
    # 47.3 GJ/t × 63.1 t/TJ
    assert (str(entry.value), entry.source[:14]) == ("2.98463", "LPG: IPCC 2006")
    expect(page.locator("[name='fuels:rows']")).to_have_count(2)


def test_an_expired_sign_in_is_announced_and_loses_nothing(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "farms"))
    Session.objects.all().delete()
    page.fill("#cane_yield", "70")
    page.keyboard.press("Tab")
    expect(page.get_by_text("Your sign-in has ended")).to_be_visible()
    press(page, "Save")
    sign_in(page, "staff")
    press(page, "Save it now")
    expect(page.locator("#cane_yield")).to_have_value("70")


def test_rows_and_equations_work_without_javascript(visit, plant):
    page = visit("staff", java_script_enabled=False)
    page.goto(plant.url("section", 1, "energy"))
    press(page, "+ Add a fuel")
    assert page.locator("[name='fuels:rows']").count() == 3
    press(page, "Results")
    page.locator("summary", has_text="Baseline emissions").click()
    press(page, "Show the equation")
    assert "38,500 × 0.65625" in page.inner_text("main")


def test_a_figure_opens_down_to_the_entered_values(visit, plant):
    page = visit("viewer")
    page.goto(plant.url("results", 1))
    for line in ("Farm diesel", "Farm diesel per tonne of cane"):
        page.locator("summary", has_text=line).first.click()
    expect(page.locator(".operand", has_text="Diesel used on the farms")).to_contain_text(
        "140 l/ha"
    )
