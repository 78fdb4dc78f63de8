"""A calculated period as the commands print it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..analysis.sensitivity import effects
from ..engine.evaluation import PeriodResult
from ..language.checks import Check, Level
from ..language.numbers import plain, show
from ..project_file.problems import Problem, key_of
from ..statement.build import build_statement

_FIGURES = {
    "baseline_emissions": "Baseline",
    "project_emissions": "Project",
    "leakage": "Leakage",
    "emission_reductions": "Reductions",
    "deficit_carried": "Deficit",
}


def _as_dict(check: Check, level: str) -> dict[str, str]:
    return {
        "level": level,
        "key": check.address.key,
        "path": key_of(check.address),
        "code": check.code,
        "message": check.message,
    }


def _checks(result: PeriodResult) -> Iterator[dict[str, str]]:
    for check in result.checks:
        if check.level is not Level.TO_SUBMIT:
            yield _as_dict(check, check.level.value)
        elif check.code == "unconfirmed":  # unlike the rest of what is owed, it is in the figures
            yield _as_dict(check, Level.WARNING.value)


def total_creditable(results: Sequence[PeriodResult]) -> int:
    return sum(result.figures.creditable or 0 for result in results)


def as_json(result: PeriodResult) -> dict[str, object]:
    figures = result.figures
    return {
        "start": result.period.start.isoformat(),
        "end": result.period.end.isoformat(),
        "edition": figures.edition,
        "applicable": figures.applicable,
        **{name: plain(getattr(figures, name)) for name in _FIGURES},
        "creditable": figures.creditable,
        "steps": {key: plain(step.value) for key, step in result.steps.items()},
        "checks": list(_checks(result)),
        "owed": [_as_dict(check, "owed") for check in result.at(Level.TO_SUBMIT)],
    }


def sensitivity_of(result: PeriodResult) -> dict[str, Decimal]:
    """For the single values; a table's cells are left out."""
    found = effects(build_statement(result))
    return {each.value.address: each.tonnes for each in found if "." not in each.value.address}


def sensitivity_table(result: PeriodResult) -> str:
    lines = (f"  {key:<32}{show(tonnes, 2):>14}" for key, tonnes in sensitivity_of(result).items())
    return "\n".join(
        (f"Period {result.number}: change in reductions when one value is 1% higher", *lines)
    )


def as_table(results: Sequence[PeriodResult]) -> str:
    rows = [["Period", "Start", "End", *_FIGURES.values(), "Creditable"]]
    for result in results:
        dates = [str(result.number), str(result.period.start), str(result.period.end)]
        figures = [show(getattr(result.figures, name), 2) for name in _FIGURES]
        rows.append([*dates, *figures, show(total_creditable([result]))])
    rows.append(["Total", *[""] * (len(_FIGURES) + 2), show(total_creditable(results))])
    notes = [
        str(Problem(f"Period {result.number}, {check['level']}", check["path"], check["message"]))
        for result in results
        for check in _checks(result)
    ]
    notes += [
        f"Period {result.number} is calculated with edition {result.figures.edition}."
        for result in results
        if result.period.edition
    ]
    if owed := sum(len(result.at(Level.TO_SUBMIT)) for result in results):
        notes.append(f"{owed} item(s) would be owed before submitting; --json lists them.")
    return "\n".join([*_aligned(rows), "", "Figures are in tCO2e.", *notes])


def comparison(recorded: Sequence[PeriodResult], tried: Sequence[PeriodResult]) -> str:
    rows = [["Creditable", "In the file", "With --set", "Change"]]
    parts = [(str(one.number), [one], [other]) for one, other in zip(recorded, tried, strict=True)]
    for name, ones, others in (*parts, ("Total", recorded, tried)):
        before, after = total_creditable(ones), total_creditable(others)
        rows.append([name, show(before), show(after), show(after - before)])
    return "\n".join(_aligned(rows))


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
