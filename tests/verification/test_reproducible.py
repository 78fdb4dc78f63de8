"""Whatever is frozen can be recomputed, exported and packed, for good."""

import json
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django_scopes import scope

from apps.calculation.project_file import parse_project, write_project
from apps.monitoring import snapshots
from apps.monitoring.models import Snapshot
from apps.monitoring.services.project_import import import_project
from apps.verification.models import Version
from apps.verification.services.submissions import submit

from ..cast import Team, draft_statement, user
from ..files import monthly, periods_of, variant
from ..pages import body_of, text_of

TESTS = Path(__file__).parent.parent
pytestmark = pytest.mark.usefixtures("unpaged")


def check_pack(content, folder):
    (folder / "pack.zip").write_bytes(content)
    return json.loads(call_command("check_pack", folder / "pack.zip", "--json", stdout=StringIO()))


def three_fuels():
    fuels = (("Diesel", 3.186, 5), ("Fuel oil", 3.127, 15), ("ถ่าน\u200bหิน", 0.5, 80))
    rows = [{"name": n, "factor": f, "amount": monthly(2008, [t] * 12, "t")} for n, f, t in fuels]
    return variant("cane-molasses", fuels=rows)


def test_a_removed_row_and_a_zero_width_space_leave_a_version_whole(make_team, tmp_path):
    team = make_team(three_fuels())
    team.remove_row("fuels.1")
    team.submit()
    # 32,091.44 + 950 × 1.2019 − 960 × 0.5
    assert check_pack(team.document("pack"), tmp_path)["creditable"] == 32_753
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


def test_explanations_follow_their_row_through_a_project_file(make_team):
    team = make_team(three_fuels())
    team.remove_row("fuels.1")
    team.submit()
    exported = body_of(team.get("viewer", "export_project"))
    assert periods_of(json.loads(exported))[0]["edition"] == 2
    copy = import_project(user=user("manager"), inputs=parse_project(exported))
    with scope(project=copy.project_id):
        statement = draft_statement(1)
    assert [(c.address, statement.explanation_of(c)) for c in statement.warnings] == [
        ("fuels.2.factor", "Checked.")
    ]


def test_a_copy_that_does_not_recompute_is_never_frozen(plant, monkeypatch):
    plant.make_ready()
    monkeypatch.setattr(
        snapshots, "write_project", lambda inputs: write_project(inputs).replace(b"9400", b"9500")
    )
    with pytest.raises(ValidationError, match="Nothing was submitted"):
        submit(by=plant.staff, submittable=plant.period(1))
    assert (Snapshot.objects.count(), plant.period().is_frozen) == (0, False)


def test_the_first_releases_pack_still_passes(tmp_path):
    found = check_pack((TESTS / "packs/edition-1.zip").read_bytes(), tmp_path)
    assert (found["edition"], found["creditable"]) == (1, 34_641)


@pytest.fixture
def released(transactional_db):
    """Returns a project of the first release's backup, by its number."""
    call_command("restore", TESTS / "backups/edition-1.zip", stdout=StringIO())
    return Team.stored


def test_the_first_releases_versions_get_their_workbook_and_pack(released, tmp_path):
    for project, tonnes in ((1, 32_079), (2, 33_321), (4, 34_641)):
        with scope(project=project):
            pack = released(project).document("pack")
        found = check_pack(pack, tmp_path)
        assert (found["edition"], found["creditable"]) == (1, tonnes)
        assert "calculation.xlsx" in ZipFile(BytesIO(pack)).namelist()


def test_fewer_tonnes_by_the_latest_edition_are_a_notice(released):
    out = StringIO()
    call_command("check_integrity", stdout=out)
    notices = [line for line in out.getvalue().splitlines() if "Notice" in line]
    assert [line.split(":")[1].strip() for line in notices] == [
        "Period 2, version 1",
        "Period 3, version 1",
    ]
    said = "0 creditable in place of 14,008, from reductions of −35,297.10"
    with scope(project=3):
        team = released(3)
        assert said in notices[0]
        for page in (("period", 2), ("review", 2), ("version_results", 2, 1)):
            assert said in text_of(team.get("viewer", *page))
        assert "fewer tonnes" not in text_of(team.get("viewer", "review", 1))


def test_work_goes_on_from_the_first_releases_data(released):
    with scope(project=3):
        team = released(3)
        waiting = Version.objects.get(period__number=3)
        page = text_of(team.get("verifier", "review", 3))
        assert "1 of" in page
        assert "What changed since the last positive opinion" in page
        assert team.accept(waiting).certified == 8_570

        draft = draft_statement(4)
        explained = [check.code for check in draft.warnings if draft.explanation_of(check)]
        assert explained == ["changed"] * 3
        # 6,064.43 ha less the 6,000, none of which edition 1 had charged.
        assert round(draft.steps["area_charged"].value, 2) == Decimal("64.43")
        version = team.submit(4)
        assert (version.snapshot.figures.edition, team.accept(version).certified > 0) == (2, True)
        editions = [
            period["edition"] for period in periods_of(json.loads(version.snapshot.project_file))
        ]
        assert editions == [1, 1, 1, 2]
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


def test_an_edit_by_hand_from_the_first_release_is_listed(released):
    with scope(project=4):
        page = text_of(released(4).get("verifier", "review", 1))
    assert "diesel 1000000 → 900000. Reason: Misread." in page
