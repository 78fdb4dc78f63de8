"""Whose a value is: the project's, a crediting period's or a monitoring period's."""

from collections.abc import Collection

from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.context import Context
from apps.calculation.language.entries import Address, Entries
from apps.common.report_style import report_style
from apps.projects.locks import Lockable, lock_on

from .data import ProjectData
from .models import MonitoringPeriod, Owner, Submittable
from .models.values import DESIGN, ESTIMATE


def owner_of(data: ProjectData, key: str, submittable: Submittable) -> Owner:
    methodology = data.methodology
    if key in parameters_of(methodology.fixed_for_project):
        return Owner()
    is_fixed = key in parameters_of(methodology.fixed_for_crediting)
    if isinstance(submittable, MonitoringPeriod):
        return Owner(submittable.crediting_period_id) if is_fixed else Owner(None, submittable.pk)
    part = DESIGN if key in parameters_of(methodology.design.sections) else ESTIMATE
    return Owner(submittable.pk, part="" if is_fixed else part)


def stored_entries(data: ProjectData, keys: Collection[str], submittable: Submittable) -> Entries:
    owners = dict.fromkeys(owner_of(data, key, submittable) for key in keys)
    return {at: e for owner in owners for at, e in data.entries[owner].items() if at.key in keys}


def holder_of(data: ProjectData, owner: Owner) -> Lockable:
    """Return what an owner's values are locked with."""
    holders: list[Lockable] = [
        *(period for period in data.periods if period.pk == owner.period_id),
        *(design for design in data.crediting_periods if design.pk == owner.crediting_period_id),
    ]
    return holders[0] if holders else data.project


def locked_keys(data: ProjectData, period: MonitoringPeriod) -> set[str]:
    """Return the fixed values that a submitted design locks."""
    fixed = (
        (data.project, data.methodology.fixed_for_project),
        (data.crediting_of(period), data.methodology.fixed_for_crediting),
    )
    return {key for holder, sections in fixed if lock_on(holder) for key in parameters_of(sections)}


def log_label(data: ProjectData, owner: Owner, address: Address) -> str:
    """Name a value for the log: "Period 2 · Urea: Amount applied"."""
    whose = "" if owner == Owner() else str(holder_of(data, owner))
    catalogue = data.methodology.for_design if owner.part else data.methodology
    with report_style():
        name = catalogue.name_of(address, Context(data.entries[owner]))
    return " · ".join(filter(None, (whose, owner.part, name)))
