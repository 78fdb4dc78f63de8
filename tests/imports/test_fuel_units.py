"""Fuel that is imported, and downloaded, by volume or energy."""

from dataclasses import replace
from decimal import Decimal

import pytest

from ..files import case, variant
from ..pages import body_of
from .files import check
from .steps import import_

CASE = "cane-as-metered"  # its oil has 970 kg/m3, its gas 48 GJ/t, and its lignite neither


def readings(headings, *cells):
    """Each of `cells` is a row's text and the number of months that have it."""
    rows = [text for text, count in cells for _month in range(count)]
    return f"month,{headings}\n" + "".join(f"2008-{n:02},{row}\n" for n, row in enumerate(rows, 1))


def checked(folder, kind, content, answers=()):
    return check(folder, kind, content, answers, project=case(CASE))


def test_the_unit_of_a_heading_says_how_a_fuel_is_metered(tmp_path):
    headings = "Residual fuel oil amount (l),Natural gas: Amount burned (MJ),grid_electricity (kWh)"
    assert checked(tmp_path, "readings", readings(headings, ("1000,48000,500", 12)))["values"] == {
        "fuels[1].amount": "11.64",
        "fuels[2].amount": "12",
        "grid_electricity": "6",
    }


def test_a_volume_may_be_the_answer_when_a_heading_has_no_unit(tmp_path):
    content = readings("Residual fuel oil amount", ("2", 12))
    assert "kl" in checked(tmp_path, "readings", content)["questions"][0]["options"]
    report = checked(tmp_path, "readings", content, {"unit:B": "kl"})
    assert report["values"] == {"fuels[1].amount": "23.28"}


def test_a_month_has_one_reading(tmp_path):
    content = readings("Lignite amount (t),Lignite amount (GJ)", ("5,", 11), ("5,60", 1))
    (problem,) = checked(tmp_path, "readings", content)["problems"]
    assert (problem["line"], problem["column"]) == (13, "C")


def test_a_receipt_in_another_kind_of_unit_needs_what_converts_it(tmp_path):
    content = readings("Lignite amount (t),Lignite amount receipt (GJ)", ("5,60", 12))
    (problem,) = checked(tmp_path, "readings", content)["problems"]
    assert "Enter its density or heating value first" in problem["message"]


def test_values_give_a_volume_no_figure_until_its_density_is_there(tmp_path):
    content = "parameter,row,value,unit\nfuels.amount,Diesel,2000,l\n"
    report = checked(tmp_path, "values", content)
    assert (report["values"], "density" in report["notes"][0]) == ({}, True)
    report = checked(tmp_path, "values", content + "fuels.density,Diesel,840,kg/m3\n")
    assert report["values"] == {"fuels[4].amount": "1.68", "fuels[4].density": "840"}


@pytest.mark.parametrize("kind", ["values", "readings"])
def test_a_download_imports_again_and_changes_nothing(make_team, kind):
    team = make_team(variant(CASE))
    headings = "Residual fuel oil amount (l),Residual fuel oil amount (t),North mill molasses (t)"
    import_(team, "readings", readings(headings, ("1000,,7500", 8), (",1,7500", 4)))
    before = team.entries()
    assert [month.unit for month in before["fuels.1.amount"].months] == ["l"] * 8 + ["t"] * 4
    import_(team, kind, body_of(team.get("viewer", "export_records", 1, kind)))
    after = team.entries()
    for at, entry in before.items():
        assert replace(after[at], comment=entry.comment) == entry  # which tells of the last file
    assert (team.used("fuels.1.amount"), team.used("fuels.2.amount")) == (Decimal("11.76"), 250)


def test_the_next_period_starts_with_the_density_and_the_mills(make_team):
    team = make_team(variant(CASE))
    team.form("manager", "new_period").submit()
    entries = team.entries(2)
    assert (entries["fuels.1.density"].value, entries["fuels.1.density"].unconfirmed) == (970, True)
    assert entries["mills.3.name"].value == "Hill mill"
    assert not {"fuels.1.amount", "mills.3.molasses", "power_sold"} & entries.keys()
