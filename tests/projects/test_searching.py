import unicodedata

import pytest

from apps.common.search import fold
from apps.projects.services import add_member

from ..cast import client_of, user
from ..files import with_records
from ..pages import text_of


@pytest.mark.parametrize(
    ("query", "text", "is_found"),
    [
        ("dong", "Đồng Nai", True),
        ("ĐỒNG", "dong", True),
        ("đồng", unicodedata.normalize("NFD", "Đồng"), True),
        ("truong", "Trường", True),
        ("sao joao", "SÃO JOÃO", True),
        ("ไร่", "ไร่อ้อย", True),
        ("น้ำ", "น้ำตาล", True),
        ("ปา", "ป่า", False),
        ("ข้าว", "ข่าว", False),
        ("กน", "กิน", False),
    ],
)
def test_case_and_accents_are_ignored_but_not_thai_marks(query, text, is_found):
    assert (fold(query) in fold(text)) is is_found


def test_the_log_is_searched_that_way(plant):
    clerk = user("clerk")
    clerk.name = "Clerk of Đồng Nai"
    add_member(by=plant.manager, user=clerk, role="staff")

    def found(query):
        page = client_of("viewer").get(plant.url("history"), {"q": query})
        return [described.entry.label for described in page.context["history"]]

    assert found("dong") == found("ĐỒNG") == ["Clerk of Đồng Nai <clerk@test.example>"]
    assert found("d_ng") == []


def test_so_are_records(make_team):
    team = make_team(with_records())
    team.form("staff", "correct_record", 1, "survey", 2).submit(
        cell_0="Đồng Tháp", reason="Renamed."
    )
    page = client_of("viewer").get(team.url("browse", 1, "survey"), {"q": "dong thap"})
    assert page.context["page"].paginator.count == 1
    assert "Đồng Tháp" in text_of(page)
