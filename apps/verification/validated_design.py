"""A version's fixed values and details must be those of the validated design."""

from collections.abc import Iterator

from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from apps.calculation.engine.design import design_holds
from apps.calculation.language.dates import Span
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedValue
from apps.common.templatetags.figures import full_amount
from apps.monitoring.data import ProjectData
from apps.projects.locks import VALIDATED_DETAILS
from apps.projects.models import CreditingPeriod, DesignStatus, Project


def departures(data: ProjectData, statement: Statement) -> Iterator[tuple[CreditingPeriod, str]]:
    """Yield each difference from its own design, and from what earlier designs share with it."""
    for crediting in data.crediting_periods[: statement.crediting.number]:
        if crediting.design_status != DesignStatus.VALIDATED:
            continue
        version = crediting.versions.last()
        assert version
        for difference in differences_from(version.snapshot.statement, statement):
            yield crediting, difference


def differences_from(design: Statement, statement: Statement) -> Iterator[str]:
    is_own = design.crediting.number == statement.crediting.number
    validated, stated = (_terms(side, is_own) for side in (design, statement))
    message = _("%(name)s is “%(here)s” here, and “%(there)s” in the validated design.")
    # An edition may have a fixed value that the other side's lacks.
    for key in (key for key in validated if key in stated):
        name, value, words = stated[key]
        if value != validated[key][1]:
            yield message % {"name": name, "here": words, "there": validated[key][2]}


def _terms(statement: Statement, with_crediting: bool) -> dict[str, tuple[str, object, str]]:
    """Return what a design fixes: each thing's name, its value, and that value in words."""
    project = statement.project
    details = {**project.details, "host_country": project.country_code, "scale": project.scale}
    terms: dict[str, tuple[str, object, str]] = {}
    for field in VALIDATED_DETAILS:
        label = str(capfirst(getattr(Project._meta.get_field(field), "verbose_name", field)))
        words = Project.readable({field: details[field]}).get(label, "")
        terms[field] = (label, details[field], Truncator(words).chars(80))
    tiers = ("project", "crediting") if with_crediting else ("project",)
    for parameter in statement.parameters:
        if parameter.tier in tiers and parameter.key != design_holds.key:
            value = parameter.value
            terms[parameter.key] = (value.label, (value.number, value.answer), _words(value))
    if with_crediting:
        crediting = statement.crediting
        words = f"{crediting.kind}, {Span(crediting.start, crediting.end).in_words}"
        terms["crediting"] = (_("The crediting period"), crediting, words)
    return terms


def _words(value: StatedValue) -> str:
    return value.text or (_("not entered") if value.number is None else full_amount(value))
