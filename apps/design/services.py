from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.engine.methodology import Methodology
from apps.calculation.language.dates import DAY
from apps.calculation.language.entries import Address, Entry
from apps.calculation.language.parameters import Parameter
from apps.calculation.language.text import clean_text
from apps.calculation.schemes.credits.design.questions import is_renewal
from apps.calculation.schemes.credits.estimate import expected_annual_reductions
from apps.common.errors import RefusedError, refusing_bad_values
from apps.common.stale import require_fresh
from apps.monitoring.data import ProjectData
from apps.monitoring.models import Owner
from apps.monitoring.models.values import DESIGN, ESTIMATE
from apps.monitoring.results import ProjectResults
from apps.monitoring.services.evidence import cite
from apps.monitoring.services.periods import add_crediting_period
from apps.monitoring.services.values import editing, store
from apps.projects.access import write_access
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Permission


def adopt_estimate(*, by: Member, crediting: CreditingPeriod) -> None:
    """Make its yearly average the figure that monitoring periods are compared with."""
    with editing(by, crediting) as (data, crediting):
        design = ProjectResults(data).design_statement(crediting).design
        if design is None or design.yearly_average is None:
            raise RefusedError("incomplete", _("The estimate cannot be calculated yet."))
        entry = expected_annual_reductions.entry(Decimal(design.yearly_average))
        entry = replace(entry, source=_("Yearly average of the design's estimate"))
        entries = {Address(expected_annual_reductions.key): entry}
        store(by, data, Owner(crediting.pk), entries)


def renew(
    *, by: Member, years: int, reviews: Mapping[str, str], seen: str | None = None
) -> CreditingPeriod:
    """Add a crediting period from the last design. What needs review awaits confirmation."""
    with write_access(by, Permission.MANAGE):
        last = ProjectData().crediting_periods[-1]
        message = _("The crediting period was renewed meanwhile.")
        require_fresh(seen, last.number, message=message, may_retry=False)
        start = last.end + DAY
        renewal = add_crediting_period(
            by=by, kind=CreditingKind.RENEWABLE, start=start, years=years
        )
        data = ProjectData()
        reviewed = {parameter.key for parameter in data.methodology.design.reviewed}
        for part in ("", DESIGN, ESTIMATE):
            entries = {
                at: replace(entry, unconfirmed=at.key in reviewed and entry.value is not None)
                for at, entry in data.entries[Owner(last.pk, part=part)].items()
            }
            if part == DESIGN:
                questions = renewal_questions(data.methodology)
                entries |= {Address(asked.key): _review(asked, reviews) for asked in questions}
            store(by, data, Owner(renewal.pk, part=part), entries)
        for cited in last.citations.select_related("evidence"):
            cite(by, data, renewal, cited.evidence, [cited.address])
        return renewal


def renewal_questions(methodology: Methodology) -> list[Parameter]:
    stages = (stage for stage in methodology.design.stages if stage.when is is_renewal)
    return [question for stage in stages for question in stage.section.parameters]


def _review(question: Parameter, reviews: Mapping[str, str]) -> Entry:
    with refusing_bad_values(question.key):
        if text := clean_text(reviews.get(question.key, "")):
            return Entry(text)
    raise RefusedError("required", _("This field is required."), question.key)
