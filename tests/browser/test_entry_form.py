from decimal import Decimal

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from .conftest import drop, paste, press, sign_in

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
    published = row.locator("[data-published='fuels.1.factor']")
    published.select_option(published.locator("option", has_text="LPG").get_attribute("value"))
    page.focus("[name='fuels.1.factor']")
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


def test_a_pasted_block_goes_to_its_rows_by_name_and_adds_the_others(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "farms"))
    block = (
        "Product\tRate (kg/ha)\tN\tFactor\r\n"
        '"Pot\nash"\t0.05 t/ha\t0\t0.6\r\nUREA\t80\t\t1.4\r\nTotal\t130\t\t\r\n'
    )
    paste(page, "fertilisers.1.name", block)
    expect(page.get_by_text("Its totals were left out")).to_be_visible()
    press(page, "Save")
    cells = [str(e.value) for at, e in plant.entries().items() if at.startswith("fertilisers.")]
    assert cells[:4] == ["UREA", "0.08", "46", "1.4"]
    assert cells[4:] == ["NPK 15-15-15", "0.3", "15", "1.2", "Pot ash", "0.05", "0", "0.6"]


def test_pasted_columns_go_by_their_headings(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "energy"))
    paste(page, "fuels.1.name", "Fuel\tLitres\tDensity\tFactor\nTotal diesel\t2,000\t840\t3")
    expect(page.get_by_text("It went by position").first).to_be_visible()
    press(page, "Save")
    assert plant.result().steps["PE_fuel"].formula.args[-1].value == Decimal("5.04")  # 1.68 t × 3


def test_typing_outlasts_a_save_that_never_arrived(visit, plant):
    page, url = visit("staff"), plant.url("section", 1, "farms")
    page.goto(url)
    page.fill("#cane_yield", "70")
    page.route("**/farms/", lambda route: route.abort(), times=1)
    with page.expect_event("framenavigated"):
        page.keyboard.press("Enter")
    page.goto(url)
    expect(page.get_by_text("Its typing is back")).to_be_visible()
    press(page, "Save")
    expect(page.get_by_text("Its typing is back")).to_be_hidden()
    assert plant.used("cane_yield") == 70


def test_a_fuels_density_is_asked_for_once_it_is_given_by_volume(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "energy"))
    density = page.locator("[name='fuels.1.density']")
    expect(density).to_be_hidden()
    page.select_option("[name='fuels.1.amount:unit']", "m3")
    density.fill("950")
    expect(page.locator("[name='fuels.2.density']")).to_be_hidden()
    press(page, "Save")
    assert plant.used("fuels.1.amount") == 171


def test_a_file_is_dropped_on_a_value_whose_history_opens_in_place(visit, plant):
    page = visit("staff")
    page.goto(plant.url("section", 1, "farms"))
    page.fill("#cane_yield", "70")
    drop(page, "#cane_yield-label", "survey.pdf", b"%PDF-1.4")
    assert [file.addresses for file in plant.statement().evidence] == [("cane_yield",)]
    field = page.locator(".field", has=page.locator("#cane_yield"))
    field.get_by_text("1 file").click()
    field.get_by_text("History", exact=True).click()
    press(page, "Restore what this replaced")
    expect(page.locator("#cane_yield")).to_have_value("62")


def test_a_check_that_is_cut_short_is_no_lost_connection(visit, plant):
    page, held = visit("staff"), []
    page.goto(plant.url("section", 1, "farms"))
    page.route("**/check/", lambda route: held.append(route))
    for name in ("#cane_yield", "#farm_diesel"):
        with page.expect_request("**/check/"):
            page.fill(name, "70")
            page.keyboard.press("Tab")
    offline = page.get_by_text("The server cannot be reached")
    expect(offline).to_be_hidden()
    page.unroute("**/check/")
    page.context.set_offline(True)
    page.fill("#burned_share", "70")
    page.keyboard.press("Tab")
    expect(offline).to_be_visible()


def test_a_form_that_cannot_save_on_the_way_asks_before_it_is_left(visit, plant):
    page, asked = visit("staff"), []
    page.on("dialog", lambda dialog: asked.append(dialog.type) or dialog.dismiss())
    page.goto(plant.url("new_instrument"))
    page.get_by_label("Serial").press_sequentially("FM-09")
    page.get_by_role("link", name="Notices").click(no_wait_after=True)
    expect(page.get_by_label("Serial")).to_have_value("FM-09")
    assert asked == ["beforeunload"]
