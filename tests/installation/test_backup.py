import json
import re
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from io import StringIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django_scopes import scopes_disabled

from apps.accounts.models import User
from apps.audit import triggers
from apps.audit.models import LogEntry
from apps.monitoring.models import Evidence, Snapshot
from apps.projects.deletion import delete_project
from apps.projects.models import Member, Project
from apps.projects.services import set_archived

from ..cast import user
from ..files import case
from ..processes import manage
from ..servers import started

KEPT = Path(__file__).parent.parent / "backups"
pytestmark = pytest.mark.django_db(transaction=True)


def run(*arguments):
    return call_command(*map(str, arguments), stdout=StringIO())


def is_intact_elsewhere(backup, folder):
    """In a new installation on SQLite."""
    for command in (("restore", backup), ("check_integrity",)):
        done = manage(*command, STILLBOOK_DATA_DIR=folder)
        assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("path", sorted(KEPT.glob("*.zip")), ids=lambda path: path.name)
def test_every_kept_backup_restores_with_its_figures_and_fingerprints(path):
    run("restore", path)
    assert run("check_integrity") == "The record is intact."
    with scopes_disabled():
        found = {
            snapshot.fingerprint: snapshot.figures.creditable for snapshot in Snapshot.objects.all()
        }
    assert found == json.loads(path.with_suffix(".json").read_text())


def test_a_backup_moves_between_databases_whole(tmp_path):
    run("restore", KEPT / "demo-1.zip")
    run("backup", tmp_path / "again.zip")
    with ZipFile(KEPT / "demo-1.zip") as old, ZipFile(tmp_path / "again.zip") as new:
        kept = [name for name in old.namelist() if "audit." in name or name.startswith("files/")]
        assert len(kept) > 1
        assert [name for name in kept if old.read(name) != new.read(name)] == []
    assert "2 version(s)" in is_intact_elsewhere(tmp_path / "again.zip", tmp_path / "new")


def test_new_rows_after_a_restore_get_new_ids(make_team):
    run("restore", KEPT / "demo-1.zip")
    assert make_team(case("rice-long-an")).project.pk == 3
    assert triggers.missing() == []


def test_a_backup_taken_while_people_write_is_consistent(make_team, tmp_path):
    team = make_team(case("cane-molasses"))

    def back_up():
        with closing(connection):
            run("backup", tmp_path / "live.zip")

    before = LogEntry.objects.count()
    with ThreadPoolExecutor(1) as pool:
        working, number = pool.submit(back_up), 0
        while not working.done():
            number += 1
            team.attach("electricity", content=b"%d" % number)
        working.result()
    assert LogEntry.objects.count() > before
    assert "intact" in is_intact_elsewhere(tmp_path / "live.zip", tmp_path / "new")


def test_a_backup_keeps_an_archived_project_and_nothing_of_a_deleted_one(make_team, tmp_path):
    run("restore", KEPT / "demo-1.zip")
    with scopes_disabled():
        old = Member.objects.filter(role="manager").earliest("pk")
    set_archived(by=old, archived=True)
    doomed = make_team(case("cane-molasses"))
    doomed.attach("electricity")
    delete_project(by=doomed.manager, name=doomed.project.name)
    run("backup", tmp_path / "after.zip")
    said = is_intact_elsewhere(tmp_path / "after.zip", tmp_path / "new")
    assert re.findall(r"^Project (\d+)", said, re.MULTILINE) == ["1", "2"]
    with closing(sqlite3.connect(tmp_path / "new" / "stillbook.sqlite3")) as database:
        archived = database.execute("SELECT id FROM projects_project WHERE is_archived").fetchall()
    assert archived == [(old.project_id,)]


def test_a_missing_file_fails_the_backup_and_leaves_none(make_team, tmp_path):
    make_team(case("rice-long-an")).attach("ethanol_used")
    Path(Evidence.objects.get().file.path).unlink()
    (tmp_path / "out").mkdir()
    with pytest.raises(CommandError, match="is missing"):
        run("backup", tmp_path / "out" / "b.zip")
    assert list((tmp_path / "out").iterdir()) == []


def rewritten(folder, change):
    with ZipFile(KEPT / "demo-1.zip") as old, ZipFile(folder / "bad.zip", "w") as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return folder / "bad.zip"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda name, data: data.replace(b"Long An", b"Long Am"), "does not match its checksum"),
        (lambda name, data: None if "evidence/" in name else data, "damaged"),
        (lambda name, data: None if name == "manifest.json" else data, "not a backup"),
        (lambda name, data: data.replace(b'["audit","0001', b'["audit","0999'), "later release"),
    ],
)
def test_a_damaged_archive_changes_nothing(tmp_path, change, said):
    with pytest.raises(CommandError, match=said):
        run("restore", rewritten(tmp_path, change))
    assert not User.objects.exists()
    assert not (tmp_path / "files").exists()


def test_half_an_archive_is_refused(tmp_path):
    (tmp_path / "half.zip").write_bytes((KEPT / "demo-1.zip").read_bytes()[:50_000])
    with pytest.raises(CommandError, match="damaged"):
        run("restore", tmp_path / "half.zip")


def test_an_installation_with_anything_in_it_is_refused():
    user("someone")
    with pytest.raises(CommandError, match="not empty"):
        run("restore", KEPT / "demo-1.zip")
    with scopes_disabled():
        assert (User.objects.count(), Project.objects.count()) == (1, 0)


def test_an_older_backup_loads_into_a_newer_empty_schema(tmp_path):
    old, new = ({"STILLBOOK_DATA_DIR": tmp_path / name} for name in ("old", "new"))
    manage("migrate", "accounts", "0001", **old)
    with closing(sqlite3.connect(tmp_path / "old" / "stillbook.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO accounts_user"
            " (password, email, name, number_format, is_active, is_administrator)"
            " VALUES ('!', 'a@test.example', 'Administrator', 'point', 1, 1)"
        )
    manage("backup", tmp_path / "old.zip", **old)
    manage("migrate", **new)
    assert "intact" in is_intact_elsewhere(tmp_path / "old.zip", tmp_path / "new")
    assert manage("setup_link", **new).stdout.strip() == ""  # the administrator is there


def test_a_start_copies_the_embedded_database_before_it_migrates(tmp_path):
    manage("migrate", "accounts", "0001", STILLBOOK_DATA_DIR=tmp_path / "data")
    for _start in range(2):
        with started(tmp_path):
            (copy,) = (tmp_path / "data" / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as database:
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    assert "accounts_user" in tables
    assert "projects_project" not in tables
