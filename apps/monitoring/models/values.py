from decimal import Decimal
from typing import NamedTuple

import msgspec
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.audit.models import Logged, Place, State
from apps.calculation.language.entries import Address, Entry, Month
from apps.calculation.language.numbers import show
from apps.calculation.language.units import with_unit
from apps.projects.fields import ExactDecimalField
from apps.projects.models import CreditingPeriod, Project

from .periods import MonitoringPeriod

DESIGN, ESTIMATE = "design", "estimate"


class Owner(NamedTuple):
    """Whose a value is. With neither, it is the project's."""

    crediting_period_id: int | None = None
    period_id: int | None = None
    part: str = ""  # a crediting period's design or estimate; blank for its fixed values


class Addressed(Logged):
    """Belongs to one place in a monitoring period, a crediting period or the project."""

    is_data = True

    project = models.ForeignKey(Project, models.CASCADE, related_name="%(class)ss")
    crediting_period = models.ForeignKey(
        CreditingPeriod, models.CASCADE, null=True, related_name="%(class)ss"
    )
    period = models.ForeignKey(
        MonitoringPeriod, models.CASCADE, null=True, related_name="%(class)ss"
    )
    part = models.CharField(max_length=10, blank=True, editable=False)
    key = models.CharField(max_length=60, editable=False)
    row = models.CharField(max_length=16, blank=True, editable=False)
    column = models.CharField(max_length=60, blank=True, editable=False)

    class Meta:
        abstract = True

    @property
    def address(self) -> Address:
        return Address(self.key, self.row, self.column)

    @property
    def owner(self) -> Owner:
        return Owner(self.crediting_period_id, self.period_id, self.part)

    @property
    def place(self) -> Place:
        return Place(self.project_id, self.period_id, topic(self.owner, self.address))


def topic(owner: Owner, address: Address) -> str:
    return f"{owner.crediting_period_id or ''}/{owner.period_id or owner.part}/{address}."


class Value(Addressed):
    number = ExactDecimalField(null=True)  # in the catalogue's unit
    answer = models.JSONField(null=True)  # a yes/no, a choice or text
    given = ExactDecimalField(null=True)
    unit = models.CharField(max_length=30, blank=True)
    typed = models.TextField(blank=True)
    source = models.TextField(blank=True)
    comment = models.TextField(blank=True)
    unconfirmed = models.BooleanField(default=False)
    uncertainty = ExactDecimalField(null=True)
    months = models.JSONField(null=True)

    class Meta:
        ordering = ["pk"]  # which is also the order of a table's rows
        constraints = [
            models.CheckConstraint(
                name="value_has_one_owner", condition=Q(period=None) | Q(crediting_period=None)
            ),
            models.UniqueConstraint(
                name="one_value_per_period", fields=["period", "key", "row", "column"]
            ),
            models.UniqueConstraint(
                name="one_value_per_crediting",
                fields=["crediting_period", "part", "key", "row", "column"],
            ),
            models.UniqueConstraint(
                name="one_value_per_project",
                fields=["project", "key", "row", "column"],
                condition=Q(period=None, crediting_period=None),
            ),
        ]

    def __str__(self) -> str:
        return str(self.address)

    @property
    def entry(self) -> Entry:
        return Entry(
            value=self.answer if self.number is None else self.number,
            given=self.given,
            unit=self.unit,
            typed=self.typed,
            source=self.source,
            comment=self.comment,
            unconfirmed=self.unconfirmed,
            uncertainty=self.uncertainty,
            months=msgspec.convert(self.months, tuple[Month, ...]) if self.months else (),
        )

    @entry.setter
    def entry(self, entry: Entry) -> None:
        self.answer = entry.value if isinstance(entry.value, bool | str) else None
        self.number = entry.value if isinstance(entry.value, Decimal) else None
        self.given, self.unit, self.typed = entry.given, entry.unit, entry.typed
        self.source, self.comment = entry.source, entry.comment
        self.unconfirmed, self.uncertainty = entry.unconfirmed, entry.uncertainty
        self.months = msgspec.to_builtins(list(entry.months)) or None

    @classmethod
    def readable(cls, state: State) -> dict[str, str]:
        def amount(number: str | None, unit: str) -> str:
            return with_unit(show(Decimal(number)), unit) if number else ""

        answer = state.get("answer")
        said = (_("Yes") if answer else _("No")) if isinstance(answer, bool) else answer
        words = {
            _("Value"): said or amount(state.get("given"), state.get("unit", "")),
            _("Source"): state.get("source"),
            _("Comment"): state.get("comment"),
            _("Uncertainty"): amount(state.get("uncertainty"), "%"),
            _("Carried over"): state.get("unconfirmed") and _("not confirmed"),
        }
        for month in state.get("months") or ():
            name, unit = month["month"], month["unit"]
            words[name] = amount(month.get("reading"), unit)
            words[_("Receipt for %s") % name] = amount(month.get("receipt"), unit)
            words[_("Gap in %s") % name] = month.get("gap_reason")
        return {name: text for name, text in words.items() if text}
