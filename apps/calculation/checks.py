"""The checks that follow from a catalogue alone. A methodology adds rules of its own."""

from collections.abc import Iterable, Iterator
from decimal import ROUND_FLOOR, Decimal

from .conditions import NEVER, Condition
from .deriving import Derivation, Derived
from .i18n import gettext as _
from .inputs import BLANK, Address, Entries, Entry, PeriodInputs, row_ids
from .methodology import Check, Level, Methodology, Rule, design_holds, slots
from .numbers import rounded, show
from .parameters import Number, Parameter, Table
from .records.survey import find_twins
from .scope import MissingError, Scope

LARGE_CHANGE = Decimal("0.3")


def check_values(parameters: Iterable[Parameter], scope: Scope) -> Iterator[Check]:
    entries = scope.entries
    for parameter, here in slots(parameters, scope):
        address = parameter.address(here)
        entry = entries.get(address, BLANK)
        if entry.value is None:
            if parameter.is_required(here) and not parameter.is_given(here):
                is_owed = parameter.is_owed or parameter.is_declaration
                level = Level.TO_SUBMIT if is_owed else Level.MISSING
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
        if found and parameter.when.answer(here) is not False:
            yield from found


def _missing(parameter: Parameter) -> str:
    if parameter.if_missing:
        return _(parameter.if_missing)
    if isinstance(parameter, Table):
        return _("Missing. List the rows, or state that there are none.")
    return _("Missing. A value is needed here.")


def _check_number(number: Number, entry: Entry, scope: Scope) -> list[Check]:
    amount, usual, found = entry.value, number.usual, []
    assert isinstance(amount, Decimal)
    messages = []
    if usual and amount not in usual:
        values = {"value": number.show(amount), "range": usual.describe(number.unit)}
        messages.append(_("%(value)s is unusual: values mostly run %(range)s.") % values)
    if number.unit == "%" and 0 < amount < 1 and (messages or not usual):
        messages += [_("This is less than one percent."), number.fraction_hint(amount)]
    if messages:
        found.append(Check.warning("unusual", number.address(scope), " ".join(messages), amount))
    if number.override_needs_source and _is_override(number, scope) and not entry.source:
        message = _("This replaces a default, so it needs a source.")
        found.append(Check(Level.TO_SUBMIT, number.address(scope), message, "source"))
    return found


def _is_override(number: Number, scope: Scope) -> bool:
    default = number.default_in(scope)
    return default is not None and default.value != number.amount(scope)


def check_rules(methodology: Methodology, scope: Scope) -> Iterator[Check]:
    for requirement in methodology.requirements:
        if requirement.is_kept.answer(scope) is False:
            address = requirement.parameter.address(scope)
            reason = _(requirement.failure) or scope.entry(address).comment
            yield Check(Level.NOT_APPLICABLE, address, reason or _("The design does not qualify."))
    for rule in methodology.rules:
        try:
            yield from rule(scope)
        except MissingError:
            continue


def design_verdict(methodology: Methodology, answers: Entries) -> Entries:
    """Nothing without an assessment. With one, whether it holds and, if not, why."""
    scope = Scope(answers)
    stages = methodology.design.stages if answers else ()
    asked = (each for stage in stages for each in stage.requirements if each.when.answer(scope))
    met = [(each, each.condition.answer(scope)) for each in asked]
    if all(answer is None for _each, answer in met):
        return {}
    reasons = [_(each.failure) for each, answer in met if answer is False]
    verdict = Entry(not reasons, source=_("The design assessment"), comment=" ".join(reasons))
    return {Address(design_holds.key): verdict}


def check_overrides(methodology: Methodology, scope: Scope) -> Iterator[Check]:
    for number in methodology.overridable:
        if number.is_given(scope) and _is_override(number, scope):
            yield from check_against_default(number, scope)


def check_against_default(parameter: Parameter, scope: Scope) -> Iterator[Check]:
    """Try the default in the value's place: which way a factor pulls depends on the rest."""
    address, reductions = parameter.address(scope), scope.setting.project.methodology.reductions
    as_given, with_default = reductions.value(scope), scope.without(address)
    gain = as_given - reductions.value(with_default)
    if gain > 0:
        message = _("This gives %(gain)s tCO₂e more than the default, %(default)s.") % {
            "gain": show(gain, 2),
            "default": parameter.show(parameter.read(with_default)),
        }
        yield Check.warning("above-default", address, message, rounded(gain, 2))


def rule_that(
    level: Level, parameter: Parameter, condition: Condition, message: str, code: str = ""
) -> Rule:
    """Make a rule of one condition. A warning's number is the parameter's own value."""

    def rule(scope: Scope) -> Iterator[Check]:
        if not condition.holds(scope):
            return
        address = parameter.address(scope)
        if level is Level.WARNING:
            yield Check.warning(code, address, _(message), parameter.read(scope))
        else:
            yield Check(level, address, _(message), code)

    return rule


def check_records(
    methodology: Methodology, period: PeriodInputs, derived: Derived
) -> Iterator[Check]:
    scope = derived.scope
    for number, here in slots(methodology.recorded_monthly, scope):
        if isinstance(number, Number) and number.needs_readings and number.is_given(here):
            address = number.address(here)
            has_records = derived.derivations.get(address, Derivation()).records
            if number.amount(here) and not has_records:
                message = _("The methodology records this monthly. Enter the monthly readings.")
                yield Check(Level.TO_SUBMIT, address, message, "readings")
    coverage = survey_coverage(methodology, period, scope)
    if coverage is not None and coverage < 100:
        message = _("The survey covers %s%% of the cane; the methodology asks for all of it.")
        yield Check.warning("coverage", Address("cane_yield"), message % show(coverage), coverage)


def check_twin_farms(scope: Scope) -> Iterator[Check]:
    if survey := scope.setting.period.survey:
        twins = survey.summary.twins or find_twins(survey.load())
        if twins.count:
            address = Address("cane_area")
            yield Check.warning("twin-farms", address, twins.message, twins.count, twins.area)


def survey_coverage(methodology: Methodology, period: PeriodInputs, scope: Scope) -> Decimal | None:
    """In percent, rounded down, of the land that the ethanol needs or of the area typed in."""
    if not (period.survey and methodology.surveyed_area):
        return None
    typed = period.values.get(Address("cane_area"), BLANK).value
    try:
        whole = max(
            methodology.surveyed_area.value(scope), typed if isinstance(typed, Decimal) else 0
        )
    except MissingError:
        return None
    area = period.survey.summary.totals["area"]
    return (area * 100 / max(whole, area)).quantize(Decimal("0.1"), ROUND_FLOOR)


def counterpart(address: Address, entries: Entries, earlier: Entries) -> Address | None:
    """The same value's address in an earlier period. Rows are matched by their names."""
    if not address.row:
        return address

    def name(source: Entries, row: str) -> str:
        entry = source.get(Address(address.key, row, "name"))
        return str(entry.value or "").casefold() if entry else ""

    wanted = name(entries, address.row)
    rows = (row for row in row_ids(earlier, address.key) if name(earlier, row) == wanted)
    row = next(rows, None) if wanted else None
    return address._replace(row=row) if row else None


def check_changes(methodology: Methodology, scope: Scope, previous: Scope) -> Iterator[Check]:
    span, earlier, earlier_span = scope.setting.span, previous.entries, previous.setting.span
    is_like_for_like = span.is_one_year and earlier_span.is_one_year
    names = {
        (at.key, str(e.value).casefold()): at.row
        for at, e in earlier.items()
        if at.column == "name"
    }
    for address, entry in scope.entries.items():
        at, now = address, entry.value
        if not isinstance(now, Decimal):
            continue
        if address.row:
            name = scope.entry(Address(address.key, address.row, "name")).value
            at = Address(
                address.key, names.get((address.key, str(name).casefold()), ""), address.column
            )
        before = earlier.get(at, BLANK).value
        if now == before and is_like_for_like:
            continue
        number, here = methodology.parameter_at(address), scope.in_row(address.row)
        if not isinstance(before, Decimal) or not before or number.when.answer(here) is False:
            continue
        ratio = now / before
        per_day = isinstance(number, Number) and number.adds_up and not is_like_for_like
        if per_day:
            ratio = ratio * earlier_span.days / span.days
        if abs(ratio - 1) > LARGE_CHANGE:
            wording = {
                (True, False): _("%(change)s%% more than last period's %(before)s."),
                (False, False): _("%(change)s%% less than last period's %(before)s."),
                (True, True): _("%(change)s%% more per day than last period's %(before)s."),
                (False, True): _("%(change)s%% less per day than last period's %(before)s."),
            }[ratio > 1, per_day]
            change = rounded((ratio - 1) * 100, 0)
            values = {"change": show(abs(change)), "before": number.show(before)}
            yield Check.warning("changed", number.address(here), wording % values, change, before)
