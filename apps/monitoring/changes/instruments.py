"""Instruments and calibrations that were added, edited or deleted."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.audit.models import State
from apps.calculation.periods import Span
from apps.calculation.statement import StatedChange

from ..models import Calibration, Instrument
from .history import Event, by_row
from .inquiry import Effect, Inquiry, stated_change

States = dict[int, State]


def instrument_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    instruments, calibrations = (
        by_row(inquiry.history.events(m)) for m in (Instrument, Calibration)
    )
    register, done = (
        {pk: events[-1].after for pk, events in rows.items()}
        for rows in (instruments, calibrations)
    )
    span = inquiry.statement.span
    for pk, events in instruments.items():
        before, last = _state_before(inquiry, events), events[-1]
        if before is None or not (_serves(before, span) or _serves(last.after, span)):
            continue
        deleted_with_it = {
            key: own[-1].before
            for key, own in calibrations.items()
            if not own[-1].after and own[-1].entry.at == last.entry.at
        }
        effect = _effect(inquiry, register | {pk: before}, done | deleted_with_it)
        if _is_news(inquiry, last, effect):
            name = str(Instrument.from_state(last.state))
            yield stated_change(
                _("Instrument"), name, _instrument_sides(before, last.after), last, effect
            )
    for pk, events in calibrations.items():
        before, last = _state_before(inquiry, events), events[-1]
        instrument = register[last.state["instrument_id"]]
        if before is None or not _serves(instrument, span):
            continue
        effect, calibration = (
            _effect(inquiry, register, done | {pk: before}),
            Calibration.from_state(last.state),
        )
        bears = effect.tonnes != 0 or span.overlaps(Span(calibration.day, calibration.valid_until))
        if bears and _is_news(inquiry, last, effect):
            name, words = str(Instrument.from_state(instrument)), calibration.as_input().in_words
            sides = (words, _("Deleted")) if before else (_("Not recorded"), words)
            yield stated_change(_("Calibration"), name, sides, last, effect)


def _state_before(inquiry: Inquiry, events: list[Event]) -> State | None:
    """Return a row as it was, empty if it is new, or None if there is nothing to tell."""
    history = inquiry.history
    recent = [event for event in events if event.sequence > history.since]
    first, last = (recent or events)[0], events[-1]
    if first.before:
        before = first.before
    elif first is not last:
        before = first.after if last.after else last.before
    elif recent and not history.is_setting_up(first):
        before = {}
    else:
        return None
    return None if before == last.after else before


def _is_news(inquiry: Inquiry, last: Event, effect: Effect) -> bool:
    """An older change was shown with another period, but not what it does to this one."""
    history = inquiry.history
    return last.sequence > history.since or (effect.tonnes != 0 and not history.own_since)


def _serves(state: State, span: Span) -> bool:
    return bool(state and Instrument.from_state(state).as_input([]).service_within(span))


def _effect(inquiry: Inquiry, register: States, done: States) -> Effect:
    calibrations = [Calibration.from_state(state) for state in done.values() if state]
    instruments = tuple(
        Instrument.from_state(state).as_input([c for c in calibrations if c.instrument_id == pk])
        for pk, state in register.items()
        if state
    )
    return inquiry.against_inputs(replace(inquiry.inputs, instruments=instruments))


def _instrument_sides(before: State, after: State) -> tuple[str, str]:
    old, new = Instrument.readable(before), Instrument.readable(after)
    fields = [field for field in old | new if old.get(field) != new.get(field)]

    def words(side: dict[str, str]) -> str:
        return "; ".join(f"{field}: {side.get(field) or '–'}" for field in fields)

    return words(old) if before else _("Not listed"), words(new) if after else _("Deleted")
