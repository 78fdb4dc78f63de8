import json
import re
from datetime import date

import pytest
from django_scopes import scope
from playwright.sync_api import expect

from apps.calculation.language.dates import DAY, Span
from apps.calculation.methodologies import METHODOLOGIES
from apps.installation.demo import juice
from apps.installation.demo.plant import Team as DemoTeam
from apps.jobs.clock import Clock

from ..cast import Team
from ..files import periods_of
from .conftest import drop, paste, press, type_in

pytestmark = pytest.mark.browser


BLOCKS = {
    "nil\t400\t500": {"electricity": ["03=nil", "04=400", "05=500"]},
    "2008.5\n7": {"electricity": ["03=2008.5"], "captive_power.3.fuel_energy": ["03=7"]},
    "1\t2\t3\t6": {"electricity": ["03=1", "04=2", "05=3"]},
    "Jan\tFeb-08\tTotal\n1\t\t1": {"electricity": ["01=1"]},
    "Month\t9\t10\nUsed\t5\t6": {"electricity": ["09=5", "10=6"]},
    "ต.ค. 51\t7\nTháng 11\t8\nรวม\t15": {"electricity": ["10=7", "11=8"]},
    "\t2008-05\nLignite (kg)\t1\nFuel oil\t2 l": {
        "fuels.1.amount": ["05=2 l"],
        "fuels.2.amount": ["05=1 kg"],
    },
    "Month\tkWh\n01/11/2008\t5\n31/12/2008\t6": {"electricity": ["11=5 kWh", "12=6 kWh"]},
    "Grid, kWh\t1-Jul-08\nUsed\t5": {"electricity": ["07=5 kWh"]},
    "Item\tUnit\tOkt\nLignite\tkg\t9": {"fuels.2.amount": ["10=9 kg"]},
    "Nov\t4\nNov\t5": {},
    "03/04/2008\t5": {},
    "Apr 2007\tMay 2007\n1\t2": {},
}
FILLED = "boxes => boxes.filter(box => box.value).map(box => [box.name, box.value])"


def test_a_pasted_block_goes_by_its_months_and_names(visit, plant):
    page, found = visit("staff"), {}
    page.goto(plant.url("year", 1))
    for block in BLOCKS:
        paste(page, "electricity:2008-03", block)
        expect(page.locator("[data-pasted]")).to_be_visible()
        found[block] = {}
        for name, text in page.locator("[data-cell]").evaluate_all(FILLED):
            found[block].setdefault(name[:-8], []).append(f"{name[-2:]}={text}")
        for undo in page.get_by_role("button", name="Undo").all():
            undo.click()
    assert found == BLOCKS


def test_a_column_is_turned_and_a_link_saves_it(visit, plant):
    page = visit("staff")
    page.goto(plant.url("year", 1))
    paste(page, "electricity:2008-01", "1,000\r\n" * 12)
    expect(page.get_by_text("does not fit from that cell")).to_be_visible()
    page.get_by_role("button", name="Swap rows and columns").click()
    expect(page.locator("#electricity-total")).to_contain_text("12,000")
    press(page, "Electricity used by the ethanol factory")
    paste(page, "electricity:2008-02", "900\t901\n800\t801")
    press(page, "Save")
    assert plant.used("electricity") == 11_700
    expect(page.locator("[name='electricity:2008-03:receipt']")).to_have_value("801")


def test_a_saved_reading_shows_its_own_unit_when_the_rows_is_changed(visit, plant):
    plant.form("staff", "year", 1).submit({"electricity:2008-01": "800"})
    page = visit("staff")
    page.goto(plant.url("year", 1))
    page.select_option("[name='electricity:unit']", "kWh")
    expect(page.locator("[name='electricity:2008-01']")).to_have_value("800 MWh")
    page.fill("[name='electricity:2008-02']", "790,000")
    press(page, "Save")
    expect(page.locator("#electricity-total")).to_contain_text("1,590,000")


def by_hand(year):
    """The juice plant's tonnes, from the methodology's equations and the year's bills."""
    total = {key: sum(juice.bills(month)[key] for month in year.months()) for key in juice.METERED}
    sold = total["ethanol_used"] / 1000
    imported = 350 / 7300
    baseline = sold * 21 / 32 * (imported * 2.26 + (1 - imported) * 2.5)
    nitrogen = 120 * 0.46
    soil = nitrogen * (0.9 * 0.0125 + 0.1 * 0.01 + 0.3 * 0.025) * 44 / 28 * 265
    carbon = 0.14 * 0.3 * 0.9 * 0.45
    burning = 1000 * carbon * (0.007 * 16 / 12 * 28 + 0.015 * 0.009 * 44 / 28 * 265)
    per_tonne = (2.668 * 140 + 1.85 * 120 + soil) / 68 + burning + 2 * 28 * 2.668 / (2.8 * 21)
    field = sold * total["cane_used"] / total["ethanol_produced"] * per_tonne / 1000
    factory = total["fuels.1.amount"] * 0.97 * 3.127 + total["grid_electricity"] * 0.52
    return int(baseline - field - factory / 1000), total["ethanol_used"]


def test_a_year_is_kept_month_by_month_from_its_bills_and_submitted(visit, set_today):
    document = json.loads(juice.project_file(today=date(2024, 9, 1)))
    plant, year = Team(document), Span(date(2024, 1, 1), date(2024, 12, 31))
    with scope(project=plant.project.pk):
        juice.close_first_year(DemoTeam(plant.staff, plant.verifier))
    page = visit("staff")
    for month in year.months():
        set_today(month.end + DAY)
        Clock().tick()
        page.goto("/")
        expect(page.get_by_text(f"{month.start:%B}'s readings are due.")).to_be_visible()
        press(page, "Enter them")
        if month.start == year.start:
            press(page, "Add the period")
            press(page, "Enter them")
        amounts, key = juice.bills(month), f"{month.start:%Y-%m}"
        if month.start.month % 2:
            for address, amount in amounts.items():
                page.fill(f"[name='{address}:{key}']", f"{amount:,}")
        else:
            paste(page, f"ethanol_used:{key}", "\n".join(map(str, amounts.values())))
        bill = juice.statement_of(month)
        drop(page, "text=The year so far", bill.name, bill.read())
        expect(page.get_by_text("is attached to 7 values")).to_be_visible()
        if month.end < year.end:
            expect(page.locator("#forecast")).to_contain_text(re.compile(r"About 3[678],\d00"))
    tonnes, litres = by_hand(year)

    yearly = periods_of(document)[0]["values"]
    yearly |= {"fertilisers.1.rate": 0.12, "buyers.1.transport": litres}
    press(page, "Data")
    press(page, "Continue")
    for section in METHODOLOGIES["cane-lca"].monitored:
        expect(page.get_by_role("heading", name=section.title, exact=True)).to_be_visible()
        own = {p.key for p in section.parameters if not p.carries_over}
        for name, value in yearly.items():
            if name.partition(".")[0] in own and not isinstance(value, list):
                type_in(page, name, value["value"] if isinstance(value, dict) else value)
        for carried in page.get_by_label("still right").all():
            carried.check()
        press(page, "Save and continue")
    press(page, "Continue")
    page.get_by_label("Deviations").fill("None.")
    press(page, "Save")
    press(page, "Check and submit")
    press(page, f"Submit {tonnes:,} tonnes")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Submitted")
    with scope(project=plant.project.pk):
        assert len(plant.statement(2).evidence_for("fuels.1.amount")) == 12
        assert plant.staff.notices.filter(text__endswith="readings are due.").count() == 12
