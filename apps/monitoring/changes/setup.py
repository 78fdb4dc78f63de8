"""The project's details, its calendar and its people."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.audit.models import Logged
from apps.calculation.engine.evaluation import calculate_period
from apps.calculation.engine.figures import Figures
from apps.calculation.engine.inputs import PROJECT_DETAILS
from apps.calculation.statement.schema import StatedChange
from apps.projects.models import CreditingPeriod, DesignStatus, Member, Project
from apps.projects.roles import Role

from ..models import MonitoringPeriod, Value
from ..results import ProjectResults
from .history import Event, History, by_row
from .inquiry import Inquiry, stated_change

_RESULT = " · as it stood: "  # stored in labels of the log
_DECIDED = (DesignStatus.VALIDATED, DesignStatus.REJECTED)


def _field_changes(
    inquiry: Inquiry, model: type[Logged], events: list[Event], *fields: str
) -> Iterator[tuple[str, tuple[str, str], Event, str]]:
    """Yield each field that is not what it was: its label, both sides, the event and old value."""
    for field in fields:
        edits = [event for event in events if event.before and event.after and event.changes(field)]
        edits = [e for e in edits if e.before[field] or not inquiry.history.is_setting_up(e)]
        if edits and edits[0].before[field] != edits[-1].after[field]:
            label = str(capfirst(getattr(model._meta.get_field(field), "verbose_name", field)))
            before, after = (
                model.readable({field: state[field]}).get(label, _("Not entered"))
                for state in (edits[0].before, edits[-1].after)
            )
            yield label, (before, after), edits[-1], edits[0].before[field]


def detail_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    events = inquiry.history.events(Project, after=inquiry.history.design_since)
    for label, sides, event, country in _field_changes(inquiry, Project, events, "host_country"):
        effect = inquiry.against_inputs(replace(inquiry.inputs, host_country=country))
        yield stated_change(_("Details"), label, sides, event, effect)
    others = ("scale", "name", *PROJECT_DETAILS)
    for label, sides, event, _before in _field_changes(inquiry, Project, events, *others):
        yield stated_change(_("Details"), label, sides, event)


def date_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    history, period = inquiry.history, inquiry.history.period
    crediting = history.events(CreditingPeriod, after=history.design_since)
    crediting = [event for event in crediting if event.pk == period.crediting_period_id]
    own = by_row(history.events(MonitoringPeriod, after=history.own_since)).get(period.pk, [])
    for event in crediting:
        if event.before.get("design_status") in _DECIDED and event.changes("design_status"):
            sides = str(DesignStatus(event.before["design_status"]).label), _("Revised")
            yield stated_change(_("Design"), event.entry.label, sides, event)
    for label, sides, event, _before in (
        *_field_changes(inquiry, CreditingPeriod, crediting, "kind", "start", "years"),
        *_field_changes(inquiry, MonitoringPeriod, own, "start", "end"),
    ):
        whose = event.entry.label.partition(" · ")[0]
        yield stated_change(_("Dates"), f"{whose}: {label}", sides, event)


def _last_figures(results: ProjectResults, period: MonitoringPeriod) -> Figures:
    """Return a draft's figures. If it has none, try with the values that were cleared put back."""
    draft = results.result(period)
    if draft.project.methodology.result.key in draft.steps:
        return draft.figures
    values, lacking = dict(draft.period.values), {check.address for check in draft.problems}
    for event in History(period, None).events(Value):
        value = Value.from_state(event.state)
        is_given = value.entry.value is not None or value.entry.months
        is_lacking = not lacking.isdisjoint(value.address.enclosing)
        if value.period_id == period.pk and is_given and is_lacking:
            values[value.address] = value.entry
    inputs = draft.project.with_period(draft.period, replace(draft.period, values=values))
    return calculate_period(inputs, period.number, draft.context.brought_forward).figures


def deleted_period_label(results: ProjectResults, period: MonitoringPeriod) -> str:
    """Put a draft's result into its last log entry, since nothing else of it is left."""
    figures, scheme = _last_figures(results, period), results.methodology.scheme
    known = scheme.result.of(figures) is not None
    return f"{period}{_RESULT}" + (scheme.in_words(figures) if known else _("No result yet"))


def deleted_periods(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List the periods deleted since the opinion, and any that covered this period's days."""
    history = inquiry.history
    for event in history.events(MonitoringPeriod, after=history.own_since):
        deleted = MonitoringPeriod.from_state(event.state)
        bears = event.sequence > history.since or deleted.span.overlaps(inquiry.statement.span)
        if bears and not event.after:
            result = event.entry.label.partition(_RESULT)[2] or _("Result not recorded")
            name = f"{deleted}, {deleted.span.in_words}"
            yield stated_change(_("Draft deleted"), name, (result, _("Deleted")), event)


def people_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    for event in inquiry.history.events(Member, after=inquiry.history.since):
        if event.before or not inquiry.history.is_setting_up(event):
            before, after = (
                str(Role(state["role"]).label) if state else _("Not a member")
                for state in (event.before, event.after)
            )
            yield stated_change(_("People"), event.entry.label, (before, after), event)
