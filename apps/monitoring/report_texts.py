"""What the report says in words, and where that is still blank."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db import models
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.calculation.engine.inputs import CARRIED_NOTES, DESIGN_DETAILS, PROJECT_DETAILS
from apps.projects.locks import lock_on
from apps.projects.models import Member, Project
from apps.projects.roles import Permission

from .data import ProjectData
from .models import MonitoringPeriod

ASKED_NOTES = (*CARRIED_NOTES, "deviations")  # of every period


class ReportText(NamedTuple):
    """A page of what the report says in words. A blank there stops nothing."""

    title: str
    url: str  # blank if this member cannot fill it in
    blanks: list[str]
    is_a_step: bool  # on the way to submitting


def label_of(model: type[models.Model], name: str) -> str:
    return str(capfirst(getattr(model._meta.get_field(name), "verbose_name", name)))


def report_texts(data: ProjectData, period: MonitoringPeriod, member: Member) -> list[ReportText]:
    def blanks(row: Project | MonitoringPeriod, names: Iterable[str]) -> list[str]:
        return [label_of(type(row), name) for name in names if not getattr(row, name)]

    notes, project = period.url("notes"), data.project
    details = reverse("edit_project", args=[project.pk], query={"next": notes})
    is_manager = member.may(Permission.MANAGE)
    # A reference number may not exist, and the other details are locked with a design.
    wants_details = is_manager and bool(blanks(project, DESIGN_DETAILS)) and not lock_on(project)
    unwritten = blanks(period, ASKED_NOTES)
    return [
        ReportText(
            _("Details of the project"),
            details if is_manager else "",
            blanks(project, PROJECT_DETAILS),
            wants_details,
        ),
        ReportText(_("Notes for the report"), notes, unwritten, bool(unwritten)),
    ]
