"""A calculated period as the commands print it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..analysis.sensitivity import effects
from ..engine.evaluation import PeriodResult
from ..engine.scheme import Headline, Scheme
from ..language.checks import Check, Level
from ..language.numbers import plain, show
from ..project_file.problems import Problem, key_of
from ..statement.build import build_statement


def _as_dict(check: Check, level: str) -> dict[str, str]:
    place = {"key": check.address.key, "path": key_of(check.address)}
    return {"level": level, **place, "code": check.code, "message": check.message}


def _checks(result: PeriodResult) -> Iterator[dict[str, str]]:
    for check in result.checks:
        if check.level is not Level.TO_SUBMIT:
            yield _as_dict(check, check.level.value)
        elif check.code == "unconfirmed":  # unlike the rest of what is owed, it is in the figures
            yield _as_dict(check, Level.WARNING.value)


def totals(scheme: Scheme, results: Sequence[PeriodResult]) -> dict[str, int]:
    """Add up what is certified, if that is counted in whole units. An intensity has no total."""
    if not scheme.certified.is_count:
        return {}
    total = sum(scheme.certified.of(result.figures) or 0 for result in results)
    return {f"total_{scheme.certified.key}": int(total)}


def for_json(value: Decimal | int) -> str | int:
    return plain(value) if isinstance(value, Decimal) else value


def _shown(headline: Headline, result: PeriodResult) -> str:
    return show(getattr(result.figures, headline.key), headline.places)


def as_json(result: PeriodResult) -> dict[str, object]:
    figures, outcomes = result.figures, result.project.methodology.scheme.outcomes
    return {
        "start": result.period.start.isoformat(),
        "end": result.period.end.isoformat(),
        "edition": figures.edition,
        "applicable": figures.applicable,
        **{headline.key: for_json(getattr(figures, headline.key)) for headline in outcomes},
        "steps": {key: plain(step.value) for key, step in result.steps.items()},
        "checks": list(_checks(result)),
        "owed": [_as_dict(check, "owed") for check in result.at(Level.TO_SUBMIT)],
    }


def sensitivity_of(result: PeriodResult) -> dict[str, Decimal]:
    """Return the effect of 1% more of each single value. A table's cells are left out."""
    found = effects(build_statement(result))
    changes = {effect.value.address: effect.change for effect in found}
    return {address: change for address, change in changes.items() if "." not in address}


def sensitivity_table(result: PeriodResult) -> str:
    lines = (f"  {key:<32}{show(tonnes, 2):>14}" for key, tonnes in sensitivity_of(result).items())
    name = result.project.methodology.scheme.result.short_label.lower()
    title = f"Period {result.number}: change in {name} when one value is 1% higher"
    return "\n".join((title, *lines))


def as_table(scheme: Scheme, results: Sequence[PeriodResult]) -> str:
    rows = [["Period", "Start", "End", *(headline.short_label for headline in scheme.outcomes)]]
    for result in results:
        dates = [str(result.number), str(result.period.start), str(result.period.end)]
        rows.append([*dates, *(_shown(headline, result) for headline in scheme.outcomes)])
    for total in totals(scheme, results).values():
        rows.append(["Total", *[""] * (len(scheme.outcomes) + 1), show(total)])
    notes = [
        str(Problem(f"Period {result.number}, {check['level']}", check["path"], check["message"]))
        for result in results
        for check in _checks(result)
    ]
    for result in (result for result in results if result.period.edition):
        notes.append(f"Period {result.number} is calculated with edition {result.figures.edition}.")
    if owed := sum(len(result.at(Level.TO_SUBMIT)) for result in results):
        notes.append(f"{owed} item(s) would be owed before submitting; --json lists them.")
    units = ", ".join(dict.fromkeys(headline.unit for headline in scheme.outcomes))
    return "\n".join([*_aligned(rows), "", f"Figures are in {units}.", *notes])


def comparison(
    scheme: Scheme, recorded: Sequence[PeriodResult], tried: Sequence[PeriodResult]
) -> str:
    headline = scheme.certified
    sides = {
        str(pair[0].number): [getattr(result.figures, headline.key) for result in pair]
        for pair in zip(recorded, tried, strict=True)
    }
    if totals(scheme, recorded):
        sides["Total"] = [*totals(scheme, recorded).values(), *totals(scheme, tried).values()]
    rows = [[headline.short_label, "In the file", "With --set", "Change"]]
    for name, (old, new) in sides.items():
        rows.append([name, *(show(value, headline.places) for value in (old, new, new - old))])
    return "\n".join(_aligned(rows))


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
