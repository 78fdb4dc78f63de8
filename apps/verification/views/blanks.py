"""The report's blanks as the submit page lists them: by the page on which they are filled in."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.calculation.statement.schema import Statement
from apps.monitoring.access import DataRequest
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.owners import locked_keys
from apps.monitoring.progress import SectionProgress
from apps.projects.locks import VALIDATED_DETAILS, lock_on
from apps.projects.roles import Permission

from ..blanks import Blank, Gap, report_blanks


class Link(NamedTuple):
    name: str
    url: str  # none if this member cannot fill it in now


class Place(NamedTuple):
    title: str
    links: dict[str, list[Link]]  # by what they lack
    hindrances: list[str]

    @property
    def size(self) -> int:
        return sum(map(len, self.links.values()))


def blanks_by_place(
    request: DataRequest,
    period: MonitoringPeriod,
    statement: Statement,
    sections: list[SectionProgress],
) -> list[Place]:
    lacks = {
        Gap.DETAIL: _("Not stated"),
        Gap.NOTE: _("Not stated"),
        Gap.VALUE: _("Not entered"),
        Gap.SOURCE: _("No source"),
        Gap.REASON: _("No comment on why it was chosen"),
    }
    places: dict[str, Place] = {}
    for blank, title, url, hindrance in _placed(request, period, statement, sections):
        place = places.setdefault(title, Place(title, {}, []))
        link = Link(blank.name, "" if hindrance else url)
        place.links.setdefault(lacks[blank.gap], []).append(link)
        if hindrance and hindrance not in place.hindrances:
            place.hindrances.append(hindrance)
    return list(places.values())


def _placed(
    request: DataRequest,
    period: MonitoringPeriod,
    statement: Statement,
    sections: list[SectionProgress],
) -> Iterator[tuple[Blank, str, str, str]]:
    """Yield each blank with its page's title, its address there, and what bars this member."""
    locked = locked_keys(request.data, period)
    locked |= set(VALIDATED_DETAILS if lock_on(request.data.project) else ())
    is_locked = _("Those without a link are locked with the design, until a manager revises it.")
    for_managers = "" if request.member.may(Permission.MANAGE) else _("A manager fills these in.")
    for blank in report_blanks(statement):
        hindrance = is_locked if blank.key in locked else for_managers
        if blank.gap is Gap.DETAIL:
            url = reverse("edit_project", args=[period.project_id])
            yield blank, _("Project details"), f"{url}#id_{blank.key}", hindrance
        elif blank.gap is Gap.NOTE:
            yield blank, _("Notes for the report"), f"{period.url('notes')}#id_{blank.key}", ""
        elif section := next((section for section in sections if blank.key in section.keys), None):
            if blank.gap is Gap.VALUE and blank.key in (item.key for item in section.open_items):
                continue  # it blocks, and is listed with the obstacles
            url = f"{section.url}#{blank.key}-label"
            yield blank, section.title, url, hindrance if section.slug == "fixed" else ""
