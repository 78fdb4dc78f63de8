"""Amounts that are given in another way than before: by mill or for one, by source or by shares."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.calculation.analysis.what_if import values_of
from apps.calculation.engine.instruments import target_of
from apps.calculation.language.catalogue import Section
from apps.calculation.language.entries import Address
from apps.calculation.language.parameters import Number, Parameter
from apps.calculation.statement.schema import StatedChange, Statement

from .inquiry import Inquiry, stated_change
from .values import last_event, own_events


def way_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    if inquiry.reference:
        for section in inquiry.what_if.methodology.monitored:
            yield from _way_change(inquiry, inquiry.reference, section)


def _way_change(inquiry: Inquiry, reference: Statement, section: Section) -> Iterator[StatedChange]:
    keys = {own.key for own in section.parameters if any(map(_has_a_twin, _columns(own)))}
    if not keys:
        return
    before, now = (_way(statement, section) for statement in (reference, inquiry.statement))
    if not (before - now and now - before):
        return
    earlier = {at: entry.value for at, entry in values_of(reference).items() if at.key in keys}
    effect = inquiry.against_values(dict.fromkeys(map(Address, keys)) | earlier)
    events = [event for at, own in own_events(inquiry).items() if at.key in keys for event in own]
    event = last_event(inquiry, sorted(events, key=lambda event: event.sequence))
    sides = _figures(inquiry, reference, keys), _figures(inquiry, inquiry.statement, keys)
    note = "" if inquiry.history.own_since else _("Compared with the period before.")
    yield stated_change(_("Given another way"), _(section.title), sides, event, effect, note)


def _columns(parameter: Parameter) -> tuple[Parameter, ...]:
    return getattr(parameter, "columns", (parameter,))


def _has_a_twin(parameter: Parameter) -> bool:
    return bool(parameter.fold or (isinstance(parameter, Number) and parameter.stands_for))


def _way(statement: Statement, section: Section) -> set[str]:
    """Name the amounts that enter the result, of those that can be given in two ways."""
    addresses = map(Address.parse, statement.operands)
    used = {".".join(filter(None, (at.key, at.column))) for at in addresses}
    numbers = (column for own in section.parameters for column in _columns(own))
    return used & {target_of(n) for n in numbers if isinstance(n, Number) and n.stands_for}


def _figures(inquiry: Inquiry, statement: Statement, keys: set[str]) -> str:
    parameter_at, operands = inquiry.inputs.methodology.parameter_at, statement.operands
    return "; ".join(
        f"{name} {parameter_at(at).show(value.number)}"
        for address, (name, value) in statement.named_values().items()
        if (at := Address.parse(address)).key in keys
        if address in operands and value.number is not None
    )
