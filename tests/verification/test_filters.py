"""The review's lines, its filters, and ticking a section."""

import re

import pytest
from django.core.exceptions import ValidationError
from msgspec import structs

from apps.calculation.language.checks import Level
from apps.calculation.statement.values import StatedCheck
from apps.verification.lines import lines_of, remarks_without_line
from apps.verification.services.findings import raise_finding
from apps.verification.services.marks import marks_of, set_mark, set_marks

from ..pages import Form, text_of


def review(team, show="", period=1, version=1, role="verifier"):
    return team.client(role).get(team.url("version", period, version), {"show": show})


def shown(response):
    return set(re.findall(r'class="line" id="([^"]+)"', response.content.decode()))


def test_each_filter_shows_its_lines_and_counts_them(plant):
    plant.set({"truck_capacity": 90})
    plant.attach("fuels")
    version = plant.submit()
    set_mark(by=plant.verifier, version=version, address="cane_yield", checked=True)
    raise_finding(by=plant.verifier, version=version, kind="CL", text="Why?", address="grid_share")
    everything = shown(review(plant))
    assert shown(review(plant, "unchecked")) == everything - {"cane_yield"}
    assert shown(review(plant, "warned")) == {"truck_capacity", "grid_share"}
    lacking = shown(review(plant, "no-evidence"))
    assert lacking & {"cane_yield", "fuels.1.amount", "ef1"} == {"cane_yield"}
    total = len(everything)
    counts = f"All {total} Unchecked {total - 1} Warned 2 Changed 0 Without evidence {len(lacking)}"
    assert counts in text_of(review(plant, "warned"))
    assert shown(review(plant, "nonsense")) == everything


def test_an_empty_filter_says_so(plant):
    plant.submit()
    assert "No value has a warning or an open finding. Show all" in text_of(review(plant, "warned"))


def test_changed_means_since_the_last_period(plant):
    plant.set({"truck_capacity": 22, "truck_economy": "2.8"}, 2)
    plant.submit(1), plant.submit(2)
    changed = shown(review(plant, "changed", period=2))
    assert changed & {"truck_capacity", "truck_economy"} == {"truck_capacity"}


def test_changed_means_since_the_version_before(plant):
    plant.send_back(plant.submit())
    plant.set({"fuels.2.amount": 1050})
    plant.attach("grid_share")
    plant.submit()
    page = review(plant, "changed", version=2)
    assert shown(page) == {"fuels.2.amount", "grid_share"}
    assert "Since version 1: evidence" in text_of(page)


def test_changed_means_listed_under_what_changed(plant):
    plant.set({"delivery_counts": False})
    plant.submit()
    page = review(plant, "changed")
    assert shown(page) == {"delivery_counts"}
    assert "See what changed" in text_of(page)


def test_a_sections_tick_reaches_only_what_the_filter_shows(plant):
    plant.set({"truck_capacity": 90, "tanker_capacity": 70_000})
    version = plant.submit()
    form = Form(plant.client("verifier"), review(plant, "warned"), having="address")
    response = form.submit(checked="on")
    assert set(marks_of(version)) == {"truck_capacity", "tanker_capacity"}
    assert shown(response) == {"truck_capacity", "tanker_capacity"}
    form.again(response, having="address").submit(checked=None)
    assert marks_of(version) == {}


def test_the_filter_survives_saving_the_private_notes(plant):
    plant.set({"truck_capacity": 90})
    plant.submit()
    form = Form(plant.client("verifier"), review(plant, "warned"), having="text")
    assert shown(form.submit(text="Ask.")) == {"truck_capacity"}


def test_one_unknown_value_refuses_the_whole_tick(plant):
    version = plant.submit()
    with pytest.raises(ValidationError, match="no such value"):
        set_marks(by=plant.verifier, version=version, addresses=["cane_yield", "x"], checked=True)
    assert marks_of(version) == {}


def test_a_warning_on_something_without_a_line_is_still_shown(plant):
    plant.set({"truck_capacity": 90})
    version = plant.submit()
    statement, lines = version.snapshot.statement, list(lines_of(version, {}, ()))
    on_a_row = StatedCheck(Level.WARNING, "fuels.2", "Lignite", "Odd.")
    statement = structs.replace(statement, checks=(*statement.checks, on_a_row))
    assert remarks_without_line(statement, lines) == [(on_a_row, "")]
