"""The checks that follow from a catalogue alone. A methodology adds rules of its own."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ...language.catalogue import slots
from ...language.checks import Check, Level, Rule
from ...language.conditions import NEVER, Condition
from ...language.context import Context, MissingError
from ...language.entries import BLANK, Entry
from ...language.messages import gettext as _
from ...language.numbers import rounded, show
from ...language.parameters import Number, Parameter, Table
from ...language.units import show_unit
from ..inputs import setting_of
from ..methodology import Methodology


def check_values(parameters: Iterable[Parameter], context: Context) -> Iterator[Check]:
    entries = context.entries
    for parameter, here in slots(parameters, context):
        address = parameter.address(here)
        entry = entries.get(address, BLANK)
        if entry.value is None:
            if (
                entry is not BLANK
                and isinstance(parameter, Number)
                and parameter.lacks_factor(here)
            ):
                continue  # the amount is there, and its factor is reported
            if parameter.is_required(here) and not parameter.is_given(here):
                level = Level.TO_SUBMIT if parameter.is_owed else Level.MISSING
                yield Check(level, address, _missing(parameter), "missing")
            continue
        found = _check_number(parameter, entry, here) if isinstance(parameter, Number) else []
        if entry.unconfirmed:
            message = _("Carried over from the last period and not confirmed yet.")
            found.append(Check(Level.TO_SUBMIT, address, message, "unconfirmed"))
        needs_source = parameter.needs_source
        if needs_source is not NEVER and not entry.source and needs_source.answer(here):
            message = _("The tonnes depend on this, so give its source.")
            found.append(Check(Level.TO_SUBMIT, address, message, "source"))
        if found and parameter.may_apply(here):
            yield from found


def _missing(parameter: Parameter) -> str:
    if parameter.if_missing:
        return _(parameter.if_missing)
    if isinstance(parameter, Table):
        return _("Missing. List the rows, or state that there are none.")
    return _("Missing. A value is needed here.")


def _check_number(number: Number, entry: Entry, context: Context) -> list[Check]:
    amount, usual, found = entry.value, number.usual, []
    assert isinstance(amount, Decimal)
    messages = []
    if usual and amount not in usual:
        values = {"value": number.show(amount), "range": usual.describe(number.unit)}
        messages.append(_("%(value)s is unusual: values mostly run %(range)s.") % values)
    if number.unit == "%" and 0 < amount < 1 and (messages or not usual):
        messages += [_("This is less than one percent."), number.fraction_hint(amount)]
    if messages:
        found.append(Check.warning("unusual", number.address(context), " ".join(messages), amount))
    if number.override_needs_source and _is_override(number, context) and not entry.source:
        message = _("This replaces a default, so it needs a source.")
        found.append(Check(Level.TO_SUBMIT, number.address(context), message, "source"))
    return found


def _is_override(number: Number, context: Context) -> bool:
    default = number.default_in(context)
    return default is not None and default.value != number.amount(context)


def check_rules(methodology: Methodology, context: Context) -> Iterator[Check]:
    for requirement in methodology.requirements:
        if requirement.is_kept.answer(context) is False:
            address = requirement.parameter.address(context)
            reason = _(requirement.failure) or context.entry(address).comment
            yield Check(Level.NOT_APPLICABLE, address, reason or _("The design does not qualify."))
    for rule in methodology.rules:
        try:
            yield from rule(context)
        except MissingError:
            continue


def check_overrides(methodology: Methodology, context: Context) -> Iterator[Check]:
    for number in methodology.overridable:
        if number.is_given(context) and _is_override(number, context):
            yield from check_against_default(number, context)


def check_against_default(parameter: Parameter, context: Context) -> Iterator[Check]:
    """Try the default in the value's place: which way a factor pulls depends on the rest."""
    address, methodology = parameter.address(context), setting_of(context).methodology
    as_given, with_default = methodology.result.value(context), context.without(address)
    gain = methodology.scheme.gain(as_given, over=methodology.result.value(with_default))
    if gain > 0:
        more = _("This gives %(gain)s %(unit)s more than the default, %(default)s.")
        less = _("This gives %(gain)s %(unit)s less than the default, %(default)s.")
        message = (more if methodology.scheme.more_is_better else less) % {
            "gain": show(gain, 2),
            "unit": show_unit(methodology.result.unit),
            "default": parameter.show(parameter.read(with_default)),
        }
        yield Check.warning("above-default", address, message, rounded(gain, 2))


def rule_that(
    level: Level, parameter: Parameter, condition: Condition, message: str, code: str = ""
) -> Rule:
    """Make a rule of one condition. A warning's number is the parameter's own value."""

    def rule(context: Context) -> Iterator[Check]:
        if not condition.holds(context):
            return
        address = parameter.address(context)
        if level is Level.WARNING:
            yield Check.warning(code, address, _(message), parameter.read(context))
        else:
            yield Check(level, address, _(message), code)

    return rule
