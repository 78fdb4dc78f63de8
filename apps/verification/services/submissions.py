from collections.abc import Mapping
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec import structs

from apps.audit import log
from apps.calculation.language.dates import DAY, day_name
from apps.calculation.statement.schema import Statement, encode
from apps.calculation.statement.values import StatedCheck
from apps.common.digests import digest
from apps.monitoring.book import Book
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.progress import section_progress
from apps.monitoring.services.values import editing
from apps.monitoring.snapshots import freeze, statement_for_submission
from apps.notices.services import notify
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..models import Decision, Review, Version, versions_of
from ..validated_design import departures
from .reviews import act

Status = MonitoringPeriod.Status


class Obstacle(NamedTuple):
    text: str
    url: str = ""


def obstacles_to_submitting(book: Book, period: MonitoringPeriod) -> list[Obstacle]:
    statement = book.statement(period)
    obstacles = [
        Obstacle(str(check), section.url)
        for section in section_progress(book, period, statement)
        for check in section.open_items
    ]
    obstacles += [
        Obstacle(_("Period %d has to be submitted first.") % each.number, each.get_absolute_url())
        for each in book.periods[: period.number - 1]
        if not each.is_frozen
    ]
    if not period.is_over:
        message = _("The period cannot be submitted until its last day, %s, is over.")
        obstacles.append(Obstacle(message % day_name(period.end), period.url("edit_period")))
    register = reverse("instruments", args=[period.project_id])
    obstacles += [
        Obstacle(_("%s has a calibration on a day that is yet to come.") % each.full_name, register)
        for each in (stated.instrument for stated in statement.instruments)
        if any(done.day > timezone.localdate() + DAY for done in each.calibrations)
    ]
    obstacles += [
        Obstacle(text, crediting.url("design")) for crediting, text in departures(book, statement)
    ]
    if statement.figures.exceeds_estimate and not period.excess_explanation:
        message = _("The reductions exceed the ex-ante estimate. Say why in the report's notes.")
        obstacles.append(Obstacle(message, period.url("notes")))
    return obstacles


def draft_digest(statement: Statement) -> str:
    """Of what a submitter is shown. The explanations are typed on that same page."""
    return digest(encode(structs.replace(statement, explanations={})))


def explain(*, by: Member, number: int, explanations: Mapping[StatedCheck, str]) -> None:
    """File each under its warning's identity, so that other numbers need explaining again."""
    with editing(by, number) as (_book, period):
        # Whatever was said of these warnings before, under other numbers or their sentence, goes.
        replaced = tuple(warning.kind for warning in explanations)
        sentences = [f"{warning} " for warning in explanations]
        merged = {
            key: text
            for key, text in period.explanations.items()
            if not key.startswith(replaced) and not any(s.startswith(f"{key} ") for s in sentences)
        }
        merged |= {warning.identity: text for warning, text in explanations.items()}
        period.explanations = {warning: text for warning, text in merged.items() if text}
        log.save(by.user, period)


def submit(*, by: Member, number: int, reason: str = "", seen: str | None = None) -> Version:
    with editing(by, number) as (book, period):
        statement, earlier = statement_for_submission(number), versions_of(period).count()
        problems = [each.text for each in obstacles_to_submitting(book, period)]
        if seen is not None and seen != draft_digest(statement):
            problems.append(_("The period changed while you were looking. Check it again."))
        explanations = {
            each.identity: statement.explanation_of(each) for each in statement.warnings
        }
        if not all(explanations.values()):
            problems.append(_("Explain each warning."))
        if earlier and not reason:
            problems.append(_("Say what has changed since the last version, and why."))
        if problems:
            raise ValidationError(problems)
        period.explanations = explanations
        log.save(by.user, period)
        period.snapshot, period.status = freeze(number, by=by.user), Status.SUBMITTED
        log.save(by.user, period)
        version = Version(
            **act(by, period), number=earlier + 1, snapshot=period.snapshot, reason=reason
        )
        log.save(by.user, version, label=version.full_name)
        text = _("%s is submitted.") % version.full_name
        notify(by.project, Permission.VERIFY, text, version.get_absolute_url(), by=by.user)
        return version


def can_be_recalled(version: Version) -> bool:
    return not any(model.objects.filter(version=version).exists() for model in (Review, Decision))


def recall(*, by: Member, version: Version) -> None:
    with write_access(by, Permission.ENTER_DATA):
        if not can_be_recalled(version):
            raise ValidationError(_("The review has begun, so only the verifier can return it."))
        period = MonitoringPeriod.objects.get(pk=version.period_id)
        log.save(
            by.user, Decision(**act(by, period), version=version, outcome=Decision.Outcome.RECALLED)
        )
        period.snapshot, period.status = None, Status.DRAFT
        log.save(by.user, period)
        text = _("%s is recalled.") % version.full_name
        notify(by.project, Permission.VERIFY, text, period.url("versions"), by=by.user)
