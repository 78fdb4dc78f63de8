"""What the report leaves blank, and how the submit page says so."""

import re
from collections import Counter

import pytest

from apps.verification.blanks import Gap, report_blanks
from apps.verification.models import Version

from ..cast import draft_statement
from ..files import DROP, case, variant
from ..pages import text_of, words_in

pytestmark = pytest.mark.usefixtures("unpaged")


def listed(team, role="staff"):
    page = team.get(role, "submit", 1).content.decode()
    return page.partition('id="blanks"')[2].partition("</section>")[0]


def box(team, label):
    boxes = team.document("monitoring").decode().split('<div class="box')
    return next(words_in(box) for box in boxes[1:] if label in box.partition("</div>")[0])


def blanks(gap):
    return {blank.key for blank in report_blanks(draft_statement(1)) if blank.gap is gap}


@pytest.mark.parametrize(
    "name", ["cane-molasses", "cane-juice", "cane-leakage", "rice-long-an", "rice-all-sources"]
)
def test_the_list_has_each_blank_of_the_report_and_no_other(make_team, name):
    team = make_team(case(name))
    team.make_ready()
    team.attach("gasoline_share")
    found, report = report_blanks(draft_statement(1)), team.document("monitoring").decode()
    counts = Counter(blank.gap for blank in found)
    # The participants are on the cover as well as in A.3.
    again = sum(blank.key == "participants" for blank in found)
    assert report.count("Not stated") == len(found) - counts[Gap.VALUE] + again
    assert report.count("Not entered") == counts[Gap.VALUE]
    boxes = report.split('<div class="box')[1:]
    for gap, row in ((Gap.SOURCE, "Source"), (Gap.REASON, "Why chosen")):
        titles = [
            words_in(box.partition("</div>")[0].rpartition("</span>")[2])
            for box in boxes
            if f"<b>{row}</b>Not stated" in box
        ]
        assert sorted(titles) == sorted(blank.name for blank in found if blank.gap is gap)


@pytest.mark.parametrize("has_changes", [False, True])
def test_blank_deviations_are_not_stated_and_never_reported_as_none(plant, has_changes):
    if has_changes:
        plant.remove_row("fuels.1")
    assert bool(draft_statement(1).changes) is has_changes
    report = plant.pdf("monitoring")
    assert "B.2 Deviations, corrections and changes Not stated." in report
    assert not re.search("report none|add nothing", report)
    plant.form("staff", "notes", 1).submit(deviations="There were none.")
    assert "and changes There were none." in plant.pdf("monitoring")
    assert "deviations" not in blanks(Gap.NOTE)


def test_what_is_not_on_record_is_not_said_to_be_absent(plant):
    report = plant.pdf("monitoring")
    assert "No farm survey is on record" in report
    assert "nothing is known of gaps in calibration" in report
    assert "Does not apply: no" not in report


def test_a_source_is_owed_until_it_is_typed_or_a_file_stands_for_it(plant):
    assert {"cane_yield", "electricity", "fuels"} <= blanks(Gap.SOURCE)
    plant.type_in("farms", {"cane_yield:source": "The weighbridge."})
    plant.attach("electricity", "fuels.1")
    assert {"cane_yield", "electricity", "fuels"} & blanks(Gap.SOURCE) == {"fuels"}
    assert "Source See the evidence in annex 3 [E1]" in box(plant, "Electricity used by")
    plant.type_in("energy", {"fuels.2.amount:source": "Bills.", "fuels.2.factor:source": "IPCC."})
    assert "fuels" not in blanks(Gap.SOURCE)
    assert "Source Not stated Planned method" in box(plant, "Manure applied")
    plant.type_in("farms", {"fertilisers.1.rate:source": "The mill's records."})
    assert "Source Not stated, except where a row gives one" in box(plant, "Synthetic fertilisers")


def test_the_participants_own_word_needs_no_source(plant):
    plant.make_ready()
    assert not {"still_includes_cane_growing", "nothing_new"} & blanks(Gap.SOURCE)
    assert "Source" not in box(plant, "The project includes growing the cane")
    assert "mandate_enforced" in blanks(Gap.SOURCE)


def test_a_reason_is_owed_only_where_there_was_a_choice(make_team):
    make_team(variant("cane-molasses", {"ef1": {"value": 0.02, "source": "A study."}}))
    assert blanks(Gap.REASON) == {"ef1", "displacement_method"}


def test_each_blank_links_to_its_field_and_none_blocks(plant):
    plant.make_ready()
    links = re.findall(r'href="([^"#]+)#([^"]+)"', listed(plant, "manager"))
    assert len(links) == len(report_blanks(draft_statement(1)))
    assert (plant.url("notes", 1), "id_deviations") in links
    pages = {url: plant.client("manager").get(url).content.decode() for url in dict(links)}
    assert [field for url, field in links if f'id="{field}"' not in pages[url]] == []
    plant.form("staff", "submit", 1).submit()
    assert Version.objects.exists()


def test_staff_are_told_what_only_a_manager_can_fill_in(plant):
    page = listed(plant)
    assert "Reference number" in page
    assert "A manager fills these in." in page
    assert plant.url("edit_project") not in page
    assert plant.url("fixed", 1) + "#" not in page


def test_details_that_a_design_locks_have_no_link(plant, monkeypatch):
    monkeypatch.setattr("apps.projects.models.CreditingPeriod.is_frozen", True)
    page = listed(plant, "manager")
    assert "#id_reference" in page
    assert ("Purpose" in page, "#id_purpose" in page) == (True, False)
    assert "locked with the design" in text_of(plant.get("manager", "submit", 1))


def test_a_value_that_blocks_is_not_listed_as_optional(make_team):
    team = make_team(variant("cane-molasses", cane_yield=DROP))
    assert "cane_yield" in blanks(Gap.VALUE)
    assert "Cane yield" not in listed(team)
