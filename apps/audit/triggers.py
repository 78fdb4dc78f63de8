"""The database itself refuses to alter the log or anything that was submitted."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.db import connection

from .models import Guarded

MESSAGE = "Stillbook: this record cannot be altered"
_POSTGRESQL_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION stillbook_refuse() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE EXCEPTION '{MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'; END $$
"""


class Trigger(NamedTuple):
    table: str
    event: str

    @property
    def name(self) -> str:
        return f"{self.table}_no_{self.event.lower()}"

    @property
    def sql(self) -> str:
        head = f"CREATE TRIGGER {self.name} BEFORE {self.event} ON {self.table}"
        if connection.vendor == "postgresql":
            each = "STATEMENT" if self.event == "TRUNCATE" else "ROW"
            return f"{head} FOR EACH {each} EXECUTE FUNCTION stillbook_refuse()"
        if self.event == "INSERT":
            head += f" WHEN EXISTS (SELECT 1 FROM {self.table} WHERE id = NEW.id)"
        return f"{head} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"


def _wanted() -> Iterator[Trigger]:
    # Each database has one more way to overwrite: TRUNCATE, or SQLite's INSERT OR REPLACE.
    back_door = "TRUNCATE" if connection.vendor == "postgresql" else "INSERT"
    tables = connection.introspection.table_names()
    for model in apps.get_models():
        if issubclass(model, Guarded) and model.refuses and model._meta.db_table in tables:
            table = model._meta.db_table
            yield from (Trigger(table, event) for event in (*model.refuses, back_door))


def missing() -> list[Trigger]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        present = {name for (name,) in cursor.fetchall()}
    return [trigger for trigger in _wanted() if trigger.name not in present]


def install(**signal: Any) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_POSTGRESQL_FUNCTION)
        for trigger in missing():
            _drop(trigger)
            cursor.execute(trigger.sql)


def remove() -> None:
    for trigger in _wanted():
        _drop(trigger)


def _drop(trigger: Trigger) -> None:
    on_table = f" ON {trigger.table}" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TRIGGER IF EXISTS {trigger.name}{on_table}")
