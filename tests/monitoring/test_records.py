import hashlib

import pytest

from apps.audit.models import LogEntry

from ..cast import client_of
from ..files import SURVEY, periods_of, variant, with_records
from ..pages import text_of


@pytest.fixture
def surveyed(make_team):
    return make_team(with_records())


def farms_on(team, query):
    response = client_of("viewer").get(team.url("browse", 1, "survey") + query)
    return [line.cells[0][0] for line in response.context["lines"]]


@pytest.mark.parametrize(
    ("query", "farms"),
    [
        ("", "ABC"),
        ("?q=b", "B"),
        ("?sort=-cane", "CBA"),
        ("?sort=burned", "BCA"),
        ("?sort=nothing&page=9", "ABC"),
    ],
)
def test_farms_are_searched_and_sorted(surveyed, query, farms):
    assert farms_on(surveyed, query) == list(farms)


def test_the_form_says_that_a_value_is_derived(surveyed):
    assert "Used: 62 t/ha , from the farm survey" in text_of(
        surveyed.get("staff", "section", 1, "farms")
    )


def test_deliveries_that_are_left_out_say_why(surveyed):
    page = text_of(surveyed.get("viewer", "browse", 1, "deliveries"))
    assert [
        page.count(f"Left out: {why}") for why in ("exported", "not for transport", "outside")
    ] == [2, 1, 1]


def test_correcting_a_row_changes_the_value_and_is_logged(surveyed):
    surveyed.form("staff", "correct_record", 1, "survey", 1).submit(
        cell_2="555,600", reason="Typing slip"
    )
    assert surveyed.used("cane_yield") == 63
    assert "cane 500000 → 555600. Reason: Typing slip" in LogEntry.objects.last().after


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"cell_0": "b"}, "is repeated"),
        ({"cell_1": "-1"}, "above 0"),
        ({"cell_4": "5"}, "This cell is empty"),
    ],
)
def test_a_bad_correction_changes_nothing(surveyed, change, cause):
    before = surveyed.figures()
    assert cause in text_of(
        surveyed.form("staff", "correct_record", 1, "survey", 1).submit(change, reason="Slip")
    )
    assert surveyed.figures() == before


def test_a_correction_never_lands_on_another_row(surveyed):
    first, second = (
        surveyed.form(role, "correct_record", 1, "survey", 1) for role in ("staff", "manager")
    )
    first.submit(remove="", reason="Not ours")
    assert "changed the records meanwhile" in text_of(second.submit(cell_2="1", reason="Slip"))
    assert farms_on(surveyed, "") == ["B", "C"]


def test_records_are_frozen_and_covered_by_the_fingerprint(surveyed):
    form = surveyed.form("staff", "correct_record", 1, "survey", 1)
    first = surveyed.submit()
    assert "cannot be changed" in text_of(form.submit(cell_0="Z", reason="Renamed"))
    surveyed.send_back(first)
    form.submit(cell_0="Z", reason="Renamed")
    second = surveyed.submit()
    assert first.snapshot.figures == second.snapshot.figures
    assert first.snapshot.fingerprint != second.snapshot.fingerprint
    assert b'["A",' in first.snapshot.project_file


@pytest.fixture
def hundred_farms(make_team):
    rows = [[f"F{n}", 556, 556 * (60 + n % 5), 1, 1, 1, 1, 1, 1, 1] for n in range(100)]
    rows[41][2] *= 10
    document = variant("cane-molasses")
    periods_of(document)[0]["survey"] = {**SURVEY, "rows": rows}
    return make_team(document)


def test_outliers_are_listed_and_kept_off_the_chart(hundred_farms):
    context = hundred_farms.get("viewer", "spread", 1, "survey").context
    assert context["outliers"] == [(42, "F41", 610)]
    assert sum(bar.rows for bar in context["chosen"].bars) == 99


def test_a_verifiers_sample_can_be_drawn_again_by_anyone(hundred_farms):
    hundred_farms.submit()
    response = hundred_farms.form("verifier", "sample", 1, "survey").submit(seed="abc", size="5")
    ((_sample, lines),) = response.context["samples"]
    by_hand = sorted(
        (f"F{n}" for n in range(100)),
        key=lambda farm: hashlib.sha256(f"abc:{farm}".encode()).hexdigest(),
    )
    assert {line.cells[0][0] for line in lines} == set(by_hand[:5])
