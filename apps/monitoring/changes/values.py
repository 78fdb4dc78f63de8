"""Values, answers and rows of tables that are not what they were."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.calculation.inputs import Address, Entries, row_ids
from apps.calculation.methodology import parameters_of
from apps.calculation.parameters import Choice, Parameter, Table, Text, YesNo
from apps.calculation.scope import Scope
from apps.calculation.statement import StatedChange, Statement
from apps.calculation.supposing import values_of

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


def _own_events(inquiry: Inquiry) -> defaultdict[Address, list[Event]]:
    return _events(inquiry, Owner(period_id=inquiry.history.period.pk))


def _said(state: dict[str, object]) -> Said:
    return Value.from_state(state).entry.value


def _values(statement: Statement | None) -> dict[Address, Said]:
    return {at: entry.value for at, entry in values_of(statement).items()} if statement else {}


def _words(parameter: Parameter, said: Said, scope: Scope) -> str:
    if said is not None:
        return parameter.show(said)
    default = parameter.default_in(scope)
    return _("%s (default)") % parameter.show(default.value) if default else _("Not entered")


def _last_other(events: Iterable[Event], now: Said, since: int) -> tuple[Said, Event] | None:
    """Find the last value other than `now` that was replaced after `since`, and that event."""
    replaced = [(_said(event.before), event) for event in events if event.sequence > since]
    others = [(said, event) for said, event in replaced if said not in (now, None)]
    return others[-1] if others else None


def _last_event(inquiry: Inquiry, events: list[Event]) -> Event:
    """Name the event that set a value. One that nobody entered came with the period."""
    setting = [event for event in events if _said(event.before) != _said(event.after)]
    return (setting or events or [inquiry.history.creation])[-1]


def _value_change(
    inquiry: Inquiry, topic: str, address: Address, before: Said, event: Event, note: str = ""
) -> StatedChange:
    methodology, scope = inquiry.trials.methodology, inquiry.trials.scope
    parameter, now = methodology.parameter_at(address), scope.entry(address).value
    sides = _words(parameter, before, scope), _words(parameter, now, scope)
    effect = NO_EFFECT if isinstance(parameter, Text) else inquiry.against_values({address: before})
    return stated_change(topic, methodology.name_of(address, scope), sides, event, effect, note)


def fixed_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    history, scope, topic = inquiry.history, inquiry.trials.scope, _("Fixed value")
    events = _events(inquiry, Owner(), Owner(history.period.crediting_period_id))
    at_opinion, since = _values(inquiry.at_opinion), history.design_since
    for key in parameters_of(inquiry.trials.methodology.fixed):
        address = Address(key)
        now, recent = scope.entry(address).value, [e for e in events[address] if e.sequence > since]
        before = at_opinion.get(address) if history.opinion else now
        if since and recent and not history.opinion:
            before = _said(recent[0].before)
        if before != now:
            yield _value_change(
                inquiry, topic, address, before, _last_event(inquiry, events[address])
            )
        elif other := _last_other(recent, now, since):
            note = _("It was changed and then set back.") if since else ""
            yield _value_change(inquiry, topic, address, *other, note)


def design_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List the assessment's answers that changed, and its numbers if the verdict turns on them."""
    crediting, history = inquiry.place[0], inquiry.history
    catalogue, scope = inquiry.inputs.methodology.for_design, Scope(crediting.design)
    events = _events(inquiry, Owner(history.period.crediting_period_id, part=DESIGN))
    for address, own in events.items():
        entry = scope.entry(address)
        if not (other := _last_other(own, entry.value, history.design_since)):
            continue
        before, event = other
        earlier = replace(
            crediting, design={**crediting.design, address: replace(entry, value=before)}
        )
        creditings = (earlier if c is crediting else c for c in inquiry.inputs.crediting_periods)
        effect = inquiry.against_inputs(
            replace(inquiry.inputs, crediting_periods=tuple(creditings))
        )
        parameter = catalogue.parameter_at(address)
        if effect.tonnes or isinstance(parameter, YesNo | Choice):
            sides = _words(parameter, before, scope), _words(parameter, entry.value, scope)
            yield stated_change(_("Design"), _(parameter.label), sides, event, effect)


def answer_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    events, reference = _own_events(inquiry), _values(inquiry.reference)
    for key, parameter in parameters_of(inquiry.trials.methodology.monitored).items():
        address = Address(key)
        now, before = inquiry.trials.scope.entry(address).value, reference.get(address)
        if not isinstance(parameter, YesNo | Choice) or now is None:
            continue
        if before not in (None, now):
            note = "" if inquiry.history.own_since else _("Compared with the period before.")
            event = _last_event(inquiry, events[address])
            yield _value_change(inquiry, _("Answer"), address, before, event, note)
        elif other := _last_other(events[address], now, inquiry.history.own_since):
            yield _value_change(inquiry, _("Answer"), address, *other, _("Changed in the draft."))


def value_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List a reopened period's other values, against the version that had the opinion."""
    if not inquiry.history.own_since:
        return
    events, before, now = (
        _own_events(inquiry),
        _values(inquiry.at_opinion),
        _values(inquiry.statement),
    )
    methodology = inquiry.trials.methodology
    monitored = parameters_of(methodology.monitored)
    for address in (at for at in now | before if at.key in monitored):
        parameter = methodology.parameter_at(address)
        is_dropped = address.row and address._replace(column="name") not in now
        if is_dropped or isinstance(parameter, YesNo | Choice | Table):
            continue
        if before.get(address) != now.get(address):
            recent = [e for e in events[address] if e.sequence > inquiry.history.own_since]
            if recent:  # or else the records or an instrument moved it, and are listed themselves
                yield _value_change(inquiry, _("Value"), address, before.get(address), recent[-1])


def dropped_rows(inquiry: Inquiry) -> Iterator[StatedChange]:
    """List rows that the period before had, or that were entered here, and that are gone."""
    events, since = _own_events(inquiry), inquiry.history.own_since
    reference = values_of(inquiry.reference) if inquiry.reference else {}
    deletions = {at: own[-1] for at, own in events.items() if not own[-1].after}
    removed = {
        at: Value.from_state(event.before).entry
        for at, event in deletions.items()
        if event.sequence > since
    }
    used = {each.key for each in inquiry.statement.parameters if each.purposes}
    for table in parameters_of(inquiry.trials.methodology.monitored).values():
        if not (isinstance(table, Table) and table.key in used):
            continue
        # The last event that took each name away, by a deletion or by another name.
        lost = {
            _fold(_said(event.before)): event
            for address, own in events.items()
            if (address.key, address.column) == (table.key, "name")
            for event in own
            if event.sequence > since and _said(event.before) != _said(event.after)
        }
        present, entered = _rows(table, inquiry.trials.scope.entries), _rows(table, removed)
        earlier = _rows(table, reference)
        for name in (each for each in earlier | entered if each not in present):
            # A carried row that was removed before its amount was typed has more in last period's.
            cells = earlier.get(name, {}) | entered.get(name, {})
            note = _("It was entered here.") if name not in earlier else ""
            if name in earlier and not since:
                note = _("The period before had it.")
            yield _dropped_row(inquiry, table, cells, lost.get(name), note)


def _fold(name: Said) -> str:
    return str(name or "").casefold()


def _rows(table: Table, entries: Entries) -> dict[str, dict[str, Said]]:
    """Return the cells of each row that has any, by its name."""
    rows: list[dict[str, Said]] = [
        {
            at.column: e.value
            for at, e in entries.items()
            if at[:2] == (table.key, row) and e.value is not None
        }
        for row in row_ids(entries, table.key)
    ]
    return {_fold(cells.get("name")): cells for cells in rows if cells}


def _dropped_row(
    inquiry: Inquiry, table: Table, cells: dict[str, Said], event: Event | None, note: str
) -> StatedChange:
    name = f"{_(table.label)}: {cells.get('name') or _('no name')}"
    figures = "; ".join(
        f"{_(column.label)} {column.show(said)}"
        for column in table.columns[1:]
        if (said := cells.get(column.key)) is not None
    )
    if event and (new_name := _said(event.after)):
        return stated_change(_("Row renamed"), name, (str(cells.get("name")), str(new_name)), event)
    restored = {Address(table.key, "dropped", column): said for column, said in cells.items()}
    effect, sides = inquiry.against_values(restored), (figures, _("Not listed"))
    return stated_change(
        _("Row dropped"), name, sides, event or inquiry.history.creation, effect, note
    )
