import hashlib
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from apps.audit import triggers
from apps.audit.models import LogEntry
from apps.calculation.language.expressions import Constant
from apps.calculation.methodologies.cane_lca import field
from apps.monitoring.models import Evidence

from ..cast import client_of
from ..files import with_records
from ..pages import text_of


@pytest.fixture
def verified(make_team):
    team = make_team(with_records())
    team.attach("electricity")
    team.accept(team.submit())
    return team


def run(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.rowcount


def behind_the_triggers(sql):
    connection.check_constraints()
    triggers.remove()
    assert run(sql)
    connection.check_constraints()
    triggers.install()


def complaint():
    with pytest.raises(CommandError) as failure:
        call_command("check_integrity", stdout=StringIO())
    assert failure.value.returncode == 1
    return str(failure.value)


def test_a_change_is_logged_with_who_before_and_after(plant):
    plant.type_in("farms", {"cane_yield": "10.4", "cane_yield:unit": "t/rai"})
    plant.type_in("farms", {"farm_diesel": "150"}, role="manager")
    page = text_of(plant.get("viewer", "value", 1, "cane_yield"))
    assert "Value: 62 t/ha → 10.4 t/rai Test staff <staff@test.example>" in page
    assert "150" not in page.partition("History")[2].replace("#150", "")
    found = client_of("viewer").get(plant.url("history"), {"q": "period 1 · diesel used"})
    assert [described.verb for described in found.context["history"]] == ["Changed", "Added"]


def test_a_refused_change_leaves_no_entry(plant):
    before = LogEntry.objects.count()
    plant.form("staff", "edit_period", 1).submit(end="2008-06-30")
    plant.type_in("farms", {})
    assert LogEntry.objects.count() == before


def test_the_log_accounts_for_deletions_too(plant):
    plant.attach("fuels.1")
    plant.type_in("energy", {"fuels.1:remove": "on"})
    plant.form("manager", "delete_period", 3).submit()
    plant.form("manager", "edit_member", plant.viewer.pk).submit(remove="")
    assert "Removed Period 1 · Residual fuel oil: Amount burned" in text_of(
        client_of("staff").get(plant.url("history"), {"q": "fuel oil"})
    )
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."


@pytest.mark.parametrize(
    "table",
    [
        "audit_logentry",
        "monitoring_snapshot",
        "monitoring_snapshotfile",
        "verification_version",
        "verification_decision",
        "verification_confirmation",
    ],
)
def test_the_database_refuses_to_alter_the_record(verified, table):
    connection.check_constraints()
    back_door = (
        f"TRUNCATE {table} CASCADE"
        if connection.vendor == "postgresql"
        else f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
    )
    for sql in (f"UPDATE {table} SET project_id = project_id", f"DELETE FROM {table}", back_door):
        with pytest.raises(IntegrityError, match="cannot be altered"), transaction.atomic():
            run(sql)


def test_the_fingerprint_can_be_worked_out_by_hand(verified):
    snapshot = verified.period().snapshot
    hashes = [
        hashlib.sha256(part).hexdigest()
        for part in (snapshot.statement_json.encode(), snapshot.project_file)
    ]
    assert snapshot.fingerprint == hashlib.sha256("".join(hashes).encode()).hexdigest()


def test_a_changed_byte_of_evidence_is_caught(verified):
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."
    path = Path(Evidence.objects.get(name="ledger.pdf").file.path)
    path.write_bytes(path.read_bytes()[:-1] + b"R")
    assert "evidence file ledger.pdf does not match its SHA-256" in complaint()
    path.unlink()
    assert "ledger.pdf is missing" in complaint()


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        (
            "UPDATE monitoring_value SET number = '1' WHERE key = 'electricity'",
            "number is '1', but the log has '9400'",
        ),
        ("DELETE FROM monitoring_value WHERE key = 'electricity'", "gone from the database"),
        (
            "UPDATE monitoring_snapshot SET statement_json = REPLACE(statement_json, '94', '14')",
            "does not match its fingerprint",
        ),
        ("UPDATE monitoring_snapshot SET statement_json = 'x'", "version 1 cannot be read"),
        (
            "UPDATE monitoring_recordset SET summary_json = REPLACE(summary_json, '55600', '1')",
            "do not add up",
        ),
        ("UPDATE verification_decision SET certified = 99999", "certified is 99999"),
        ("UPDATE projects_member SET role = 'manager'", "role is 'manager'"),
        ("UPDATE audit_logentry SET actor = 'Somebody' WHERE sequence = 7", "log entry 7 ("),
        ("DELETE FROM audit_logentry WHERE sequence = 7", "entry 8 does not follow from entry 6"),
        (
            "DELETE FROM audit_logentry WHERE subject LIKE 'verification.decision%'",
            "in the database, but not in the log",
        ),
    ],
)
def test_a_change_behind_the_triggers_is_caught(verified, sql, named):
    behind_the_triggers(sql)
    assert named in complaint()


def test_missing_triggers_are_named(verified):
    connection.check_constraints()
    triggers.remove()
    assert "audit_logentry_no_update is missing" in complaint()


def test_a_version_that_no_longer_recomputes_is_named(verified, monkeypatch):
    monkeypatch.setitem(vars(field.CARBON_IN_TRASH), "_term", Constant("0.5").outline())
    assert "Period 1, version 1: emission_reductions is" in complaint()
