import hashlib
import json
from datetime import UTC
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple, Self

from django.conf import settings
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.common.models import InProject

State = dict[str, Any]

# Part of the format: stored chains depend on these fields and their order.
HASHED_FIELDS = (
    "previous_hash",
    "project_id",
    "sequence",
    "at",
    "user_id",
    "actor",
    "subject",
    "label",
    "period_id",
    "topic",
    "is_data",
    "before",
    "after",
)


def chain_hash(fields: list[object]) -> str:
    return hashlib.sha256(json.dumps(fields).encode()).hexdigest()


class Place(NamedTuple):
    project_id: int
    period_id: int | None = None
    topic: str = ""  # a value's address, so that its history can be found


class Guarded(InProject):
    """A table on which database triggers refuse the listed statements."""

    refuses: ClassVar[tuple[str, ...]] = ()
    # Models, each with its column for the project. A row can go once none of them has its project.
    kept_for: ClassVar[dict[str, str]] = {}

    class Meta:
        abstract = True


class Logged(Guarded):
    """A row that is written through `log` only, so that the log can vouch for it."""

    is_data: ClassVar[bool] = False  # whoever writes it may not verify the period
    logged_by_digest: ClassVar[tuple[str, ...]] = ()  # too large or too secret to copy

    class Meta:
        abstract = True

    @property
    def place(self) -> Place:
        return Place(self.serializable_value("project"), getattr(self, "period_id", None))

    @property
    def subject(self) -> str:
        return f"{self._meta.label_lower}:{self.pk}"

    def require_valid(self) -> None:
        """Refuse a row that breaks a rule of its own. `log` calls this before it saves."""

    def state(self) -> State:
        fields = (field for field in self._meta.concrete_fields if not field.primary_key)
        return {field.attname: self._logged_value(field.attname) for field in fields}

    @classmethod
    def from_state(cls, state: State) -> Self:
        """Build an unsaved row from what the log, or `state`, holds of it."""
        fields = {field.attname: field for field in cls._meta.concrete_fields}
        return cls(**{name: fields[name].to_python(value) for name, value in state.items()})

    def _logged_value(self, name: str) -> object:
        value = getattr(self, name)
        if name in self.logged_by_digest and value is not None:
            return hashlib.sha256(value.encode() if isinstance(value, str) else value).hexdigest()
        if isinstance(value, Decimal):
            return f"{value:f}"
        return value if isinstance(value, str | int | list | dict | None) else str(value)

    @classmethod
    def readable(cls, state: State) -> dict[str, str]:
        """Return a state in words, without keys and digests."""
        words, yes_no = {}, ((True, _("Yes")), (False, _("No")))
        for field in cls._meta.concrete_fields:
            value = state.get(field.attname)
            is_shown = field.editable and not field.is_relation
            if is_shown and field.name not in cls.logged_by_digest and isinstance(value, str | int):
                names = dict(field.flatchoices or (yes_no if isinstance(value, bool) else ()))
                words[str(capfirst(field.verbose_name))] = str(names.get(value, value))
        return {name: text for name, text in words.items() if text}


class LogEntry(Guarded):
    """One change. Each entry's hash covers the one before it in the same project."""

    refuses = ("UPDATE", "DELETE")
    # A snapshot can never be deleted, so neither can the log of a project that has submitted.
    kept_for = {"projects.Project": "id", "monitoring.Snapshot": "project_id"}

    project = models.ForeignKey("projects.Project", models.PROTECT, related_name="log_entries")
    sequence = models.PositiveIntegerField()
    at = models.DateTimeField()
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="log_entries"
    )
    actor = models.TextField()  # the name and address at the time
    subject = models.CharField(max_length=80, db_index=True)
    label = models.TextField()
    period_id = models.BigIntegerField(null=True)  # no foreign key: it outlives a deleted draft
    topic = models.CharField(max_length=140, blank=True)
    is_data = models.BooleanField()
    before = models.TextField(blank=True)  # JSON, or empty for a new row
    after = models.TextField(blank=True)  # JSON, or empty for a deleted one
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["sequence"]
        constraints = [models.UniqueConstraint(fields=["project", "sequence"], name="one_chain")]

    def __str__(self) -> str:
        return f"Log entry {self.sequence}"

    def hashed_fields(self) -> list[object]:
        moment = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        return [moment if name == "at" else getattr(self, name) for name in HASHED_FIELDS]

    def computed_hash(self) -> str:
        return chain_hash(self.hashed_fields())
