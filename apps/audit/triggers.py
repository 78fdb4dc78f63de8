"""The database itself refuses to alter the log or anything that was submitted."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.db import connection, transaction

from .models import Guarded

MESSAGE = "Stillbook: this record cannot be altered"
_RAISE = f"RAISE EXCEPTION '{MESSAGE}' USING ERRCODE = 'integrity_constraint_violation';"


class Trigger(NamedTuple):
    table: str
    event: str
    condition: str = ""  # without one, it always refuses

    @property
    def name(self) -> str:
        return f"{self.table}_no_{self.event.lower()}{'_while_kept' if self.condition else ''}"

    @property
    def unconditional(self) -> "Trigger":
        return self._replace(condition="")

    @property
    def statements(self) -> list[str]:
        head = f"CREATE TRIGGER {self.name} BEFORE {self.event} ON {self.table}"
        if connection.vendor == "postgresql":
            each = "STATEMENT" if self.event == "TRUNCATE" else "ROW"
            function, body = "stillbook_refuse", _RAISE
            if self.condition:
                function, body = self.name, f"IF {self.condition} THEN {body} END IF; RETURN OLD;"
            return [
                f"CREATE OR REPLACE FUNCTION {function}() RETURNS trigger LANGUAGE plpgsql AS"
                f" $$ BEGIN {body} END $$",
                f"{head} FOR EACH {each} EXECUTE FUNCTION {function}()",
            ]
        if self.event == "INSERT":
            head += f" WHEN EXISTS (SELECT 1 FROM {self.table} WHERE id = NEW.id)"
        elif self.condition:
            head += f" WHEN {self.condition}"
        return [f"{head} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"]


def _wanted() -> Iterator[Trigger]:
    # Each database has one more way to overwrite: TRUNCATE, or SQLite's INSERT OR REPLACE.
    back_door = "TRUNCATE" if connection.vendor == "postgresql" else "INSERT"
    tables = connection.introspection.table_names()
    for model in apps.get_models():
        if issubclass(model, Guarded) and model.refuses and model._meta.db_table in tables:
            for event in (*model.refuses, back_door):
                condition = _while_kept(model, tables) if event == "DELETE" else ""
                yield Trigger(model._meta.db_table, event, condition)


def _while_kept(model: type[Guarded], tables: list[str]) -> str:
    keepers = {apps.get_model(label)._meta.db_table: key for label, key in model.kept_for.items()}
    if not set(keepers) <= set(tables):
        return ""
    return " OR ".join(
        f"EXISTS (SELECT 1 FROM {table} WHERE {table}.{key} = OLD.project_id)"
        for table, key in keepers.items()
    )


def missing() -> list[Trigger]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        present = {name for (name,) in cursor.fetchall()}
    return [trigger for trigger in _wanted() if trigger.name not in present]


def install(**signal: Any) -> None:
    for trigger in missing():
        _replace(trigger, trigger)


def prepare_for_migrating(**signal: Any) -> None:
    """Refuse without conditions for now: SQLite cannot rebuild a table that a trigger reads."""
    if connection.vendor == "sqlite":
        for trigger in set(_wanted()) - set(missing()):
            if trigger.condition:
                _replace(trigger, trigger.unconditional)


def remove() -> None:
    for trigger in _wanted():
        _drop(trigger)


@transaction.atomic
def _replace(old: Trigger, new: Trigger) -> None:
    _drop(old)
    with connection.cursor() as cursor:
        for statement in new.statements:
            cursor.execute(statement)


def _drop(trigger: Trigger) -> None:
    on_table = f" ON {trigger.table}" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in {trigger.name, trigger.unconditional.name}:
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")
