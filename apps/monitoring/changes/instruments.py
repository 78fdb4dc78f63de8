"""Instruments and calibrations that were added, edited or deleted."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.audit.models import State
from apps.calculation.engine.instruments import measurable
from apps.calculation.language.dates import Span, day_name
from apps.calculation.statement.schema import StatedChange

from ..models import Calibration, Instrument
from .history import Event, by_row
from .inquiry import Effect, Inquiry, stated_change

States = dict[int, State]


def instrument_changes(inquiry: Inquiry) -> Iterator[StatedChange]:
    instruments = by_row(inquiry.history.events(Instrument))
    calibrations = by_row(inquiry.history.events(Calibration))
    register = {pk: events[-1].after for pk, events in instruments.items()}
    done = {pk: events[-1].after for pk, events in calibrations.items()}
    span = inquiry.statement.span
    for pk, events in instruments.items():
        last = events[-1]
        deleted_with_it = {
            key: own[-1].before
            for key, own in calibrations.items()
            if not own[-1].after and own[-1].entry.at == last.entry.at
        }
        tried = [
            (state, _effect(inquiry, register | {pk: state}, done | deleted_with_it))
            for state in _earlier_states(inquiry, events)
            if _serves(state, span) or _serves(last.after, span)
        ]
        if not tried:
            continue
        before, effect = _largest_gain(tried)
        if _is_news(inquiry, last, effect):
            name = str(Instrument.from_state(last.state))
            sides = _instrument_sides(inquiry, before, last.after)
            yield stated_change(_("Instrument"), name, sides, last, effect)
    for pk, events in calibrations.items():
        last = events[-1]
        instrument = register[last.state["instrument_id"]]
        states = _earlier_states(inquiry, events)
        if last.after and _is_backdated(events[0], calibrations):
            states.append({})
        tried = [
            (state, _effect(inquiry, register, done | {pk: state}))
            for state in reversed(states)
            if _serves(instrument, span) and _in_words(state) != _in_words(last.after)
        ]
        if not tried:
            continue
        before, effect = _largest_gain(tried)
        calibration = Calibration.from_state(last.state)
        covers = span.overlaps(Span(calibration.day, calibration.valid_until))
        if (covers or effect.tonnes != 0) and _is_news(inquiry, last, effect):
            sides = _in_words(before) or _("Not recorded"), _in_words(last.after) or _("Deleted")
            name = str(Instrument.from_state(instrument))
            yield stated_change(_("Calibration"), name, sides, last, effect)


def _largest_gain(tried: list[tuple[State, Effect]]) -> tuple[State, Effect]:
    """Of several edits in a row, the verifier needs the one that gained the most."""
    return max(tried, key=lambda trial: trial[1].tonnes or 0)


def _is_backdated(added: Event, calibrations: dict[int, list[Event]]) -> bool:
    """Say if a calibration was slipped in before a later one that had found an error."""
    return any(
        first.sequence < added.sequence
        and first.after["instrument_id"] == added.after["instrument_id"]
        and first.after["day"] > added.after["day"]
        and Calibration.from_state(first.after).error_found
        for first, *_later in calibrations.values()
    )


def _in_words(calibration: State) -> str:
    return Calibration.from_state(calibration).as_input().in_words if calibration else ""


def _earlier_states(inquiry: Inquiry, events: list[Event]) -> list[State]:
    """Return what a row has been and no longer is. An empty state says that it was not there."""
    history = inquiry.history
    recent = [event for event in events if event.sequence > history.since]
    states = [
        event.before
        for event in recent or events
        if event.before or (recent and not history.is_setting_up(event))
    ]
    return [state for state in states if state != events[-1].after]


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


def _described(inquiry: Inquiry, state: State) -> dict[str, str]:
    if not state:
        return {}
    instrument = Instrument.from_state(state)
    labels = measurable(inquiry.inputs.methodology.parameters)
    measures = (
        labels[target][1] + (f" ({row})" if row else "") if target in labels else target
        for target, _colon, row in (measure.partition(":") for measure in instrument.measures)
    )
    last_day = instrument.in_service_until
    first_day = day_name(instrument.in_service_from)
    days = {"in_service_from": first_day, "in_service_until": last_day and day_name(last_day)}
    return Instrument.readable({**state, **days, "measures": list(measures)})


def _instrument_sides(inquiry: Inquiry, before: State, after: State) -> tuple[str, str]:
    old, new = _described(inquiry, before), _described(inquiry, after)
    fields = [field for field in old | new if old.get(field) != new.get(field)]

    def words(side: dict[str, str]) -> str:
        return "; ".join(f"{field}: {side.get(field) or '–'}" for field in fields)

    return words(old) if before else _("Not listed"), words(new) if after else _("Deleted")
