"""A file that edition 1 could calculate still gives a result, though later editions need more."""

from dataclasses import replace

from ..engine.evaluation import PeriodResult, calculate
from ..engine.inputs import ProjectInputs
from ..language.checks import Check, Level
from ..language.entries import Address, Entry
from ..language.messages import gettext as _
from ..language.parameters import Number


def calculate_leniently(project: ProjectInputs) -> tuple[ProjectInputs, list[PeriodResult]]:
    """Calculate, with a conservative stand-in for each value that only a later edition misses."""
    results = calculate(project)
    lacking = {result.number: _lacking(result) for result in results}
    if not any(lacking.values()) or not _suits_edition_1(project):
        return project, results
    for result in results:
        entries = {Address(number.key): _stand_in(number) for number in lacking[result.number]}
        filled = replace(result.period, values={**result.period.values, **entries})
        project = project.with_period(result.period, filled)
    return project, [_flagged(result, lacking[result.number]) for result in calculate(project)]


def _lacking(result: PeriodResult) -> list[Number]:
    missing = (result.project.methodology.find(check.address) for check in result.at(Level.MISSING))
    return [found for found in missing if isinstance(found, Number) and found.stand_in is not None]


def _stand_in(number: Number) -> Entry:
    assert number.stand_in is not None
    source = _("A conservative stand-in, since the file gives none")
    return replace(number.entry(number.stand_in), source=source)


def _suits_edition_1(project: ProjectInputs) -> bool:
    for _crediting, period in list(project.periods()):
        if period.edition:
            return False  # so the file is a later one
        project = project.with_period(period, replace(period, edition=1))
    return not any(result.problems for result in calculate(project))


def _flagged(result: PeriodResult, numbers: list[Number]) -> PeriodResult:
    checks = []
    for number in numbers:
        message = _("This is needed and not given, so a conservative %s stands in for it.")
        message %= number.show(number.amount(result.context))
        address = Address(number.key)
        checks.append(Check.warning("stand-in", address, message, number.stand_in))
        checks.append(Check(Level.TO_SUBMIT, address, message, "missing"))
    return replace(result, checks=(*result.checks, *checks))
