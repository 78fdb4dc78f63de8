"""Values and answers that are not what they were."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.calculation.analysis.what_if import values_of
from apps.calculation.language.catalogue import parameters_of
from apps.calculation.language.context import Context
from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Choice, Parameter, Table, Text, YesNo
from apps.calculation.statement.schema import StatedChange, Statement

from ..models import Owner, Value
from ..models.values import DESIGN
from .history import Event
from .inquiry import NO_EFFECT, Inquiry, stated_change

Said = Decimal | bool | str | None


def _events(inquiry: Inquiry, *owners: Owner) -> defaultdict[Address, list[Event]]:
    found = defaultdict(list)
    for event in inquiry.history.events(Value):
        value = Value.from_state(event.state)
        if value.owner in owners:
            found[value.address].append(event)
    return found


def own_events(inquiry: Inquiry) -> defaultdict[Address, list[Event]]:
    return _events(inquiry, Owner(period_id=inquiry.history.period.pk))


def _said(state: dict[str, object]) -> Said:
    return Value.from_state(state).entry.value


def _values(statement: Statement | None) -> dict[Address, Said]:
    return {at: entry.value for at, entry in values_of(statement).items()} if statement else {}


def _words(parameter: Parameter, said: Said, context: Context) -> str:
    if said is not None:
        return parameter.show(said)
    default = parameter.default_in(context)
    return _("%s (default)") % parameter.show(default.value) if default else _("Not entered")


def _last_other(events: Iterable[Event], now: Said, since: int) -> tuple[Said, Event] | None:
    """Find the last value other than `now` that was replaced after `since`, and that event."""
    replaced = [(_said(event.before), event) for event in events if event.sequence > since]
    others = [(said, event) for said, event in replaced if said not in (now, None)]
    return others[-1] if others else None


def _moves(event: Event) -> bool:
    """Say if an event changed the value or its readings, and not just what is said about it."""
    before, after = _said(event.before), _said(event.after)
    is_converted = None in (before, after) and (event.changes("given") or event.changes("unit"))
    return before != after or is_converted or event.changes("months")


def last_event(inquiry: Inquiry, events: list[Event]) -> Event:
    """Name the event that set a value. One that nobody entered came with the period."""
    setting = [event for event in events if _moves(event)]
    return (setting or events or [inquiry.history.creation])[-1]


def _value_change(
    inquiry: Inquiry, topic: str, address: Address, before: Said, event: Event, note: str = ""
) -> StatedChange:
    methodology, context = inquiry.what_if.methodology, inquiry.what_if.context
    parameter, now = methodology.parameter_at(address), context.entry(address).value
    sides = _words(parameter, before, context), _words(parameter, now, context)
    effect = NO_EFFECT if isinstance(parameter, Text) else inquiry.against_values({address: before})
    return stated_change(topic, methodology.name_of(address, context), sides, event, effect, note)


def fixed_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    history, context, topic = inquiry.history, inquiry.what_if.context, _("Fixed value")
    events = _events(inquiry, Owner(), Owner(history.period.crediting_period_id))
    at_opinion, since = _values(inquiry.at_opinion), history.design_since
    for key in parameters_of(inquiry.what_if.methodology.fixed):
        address = Address(key)
        now = context.entry(address).value
        recent = [e for e in events[address] if e.sequence > since]
        before = at_opinion.get(address) if history.opinion else now
        if since and recent and not history.opinion:
            before = _said(recent[0].before)
        if before != now:
            event = last_event(inquiry, events[address])
            yield _value_change(inquiry, topic, address, before, event)
        elif other := _last_other(recent, now, since):
            note = _("It was changed and then set back.") if since else ""
            yield _value_change(inquiry, topic, address, *other, note)


def design_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List the assessment's answers that changed, and its numbers if the verdict turns on them."""
    crediting, history = inquiry.place[0], inquiry.history
    catalogue, context = inquiry.inputs.methodology.for_design, Context(crediting.design)
    events = _events(inquiry, Owner(history.period.crediting_period_id, part=DESIGN))
    for address, own in events.items():
        entry = context.entry(address)
        if not (other := _last_other(own, entry.value, history.design_since)):
            continue
        before, event = other
        design = {**crediting.design, address: replace(entry, value=before)}
        earlier = replace(crediting, design=design)
        creditings = (earlier if c is crediting else c for c in inquiry.inputs.crediting_periods)
        as_it_was = replace(inquiry.inputs, crediting_periods=tuple(creditings))
        effect = inquiry.against_inputs(as_it_was)
        parameter = catalogue.parameter_at(address)
        if effect.tonnes or isinstance(parameter, YesNo | Choice):
            sides = _words(parameter, before, context), _words(parameter, entry.value, context)
            yield stated_change(_("Design"), _(parameter.label), sides, event, effect)


def answer_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    events, reference = own_events(inquiry), _values(inquiry.reference)
    for key, parameter in inquiry.what_if.methodology.monitored_parameters.items():
        address = Address(key)
        now, before = inquiry.what_if.context.entry(address).value, reference.get(address)
        if not isinstance(parameter, YesNo | Choice) or now is None:
            continue
        if before not in (None, now):
            note = "" if inquiry.history.own_since else _("Compared with the period before.")
            event = last_event(inquiry, events[address])
            yield _value_change(inquiry, _("Answer"), address, before, event, note)
        elif other := _last_other(events[address], now, inquiry.history.own_since):
            yield _value_change(inquiry, _("Answer"), address, *other, _("Changed in the draft."))


def value_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List a reopened period's other values, against the version that had the opinion."""
    if not (since := inquiry.history.own_since):
        return
    events = own_events(inquiry)
    before = _values(inquiry.at_opinion)
    now = _values(inquiry.statement)
    methodology = inquiry.what_if.methodology
    monitored = methodology.monitored_parameters
    for address in (at for at in now | before if at.key in monitored):
        name = address._replace(column="name")
        is_about_the_row = address.row and (
            address == name or name not in now or name not in before
        )
        parameter = methodology.parameter_at(address)
        if is_about_the_row or isinstance(parameter, YesNo | Choice | Table):
            continue
        # Without such an edit, the records or an instrument moved it, and are listed themselves.
        edits = [event for event in events[address] if event.sequence > since and _moves(event)]
        if edits and before.get(address) != now.get(address):
            yield _value_change(inquiry, _("Value"), address, before.get(address), edits[-1])
