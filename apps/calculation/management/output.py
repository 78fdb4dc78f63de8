"""A calculated period as the commands print it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..engine import PeriodResult
from ..methodology import Level
from ..numbers import plain, show
from ..project_file.problems import Problem, key_of
from ..sensitivity import effects
from ..stating import state

_FIGURES = {
    "baseline_emissions": "Baseline",
    "project_emissions": "Project",
    "leakage": "Leakage",
    "emission_reductions": "Reductions",
    "deficit_carried": "Deficit",
}


def _checks(result: PeriodResult) -> Iterator[dict[str, str]]:
    for check in result.checks:
        level = Level.WARNING if check.level is Level.TO_SUBMIT else check.level
        # What is only owed before submitting has no bearing on a calculation from a file.
        if check.level is not Level.TO_SUBMIT or result.scope.entry(check.address).unconfirmed:
            yield {
                "level": level.value,
                "key": check.address.key,
                "path": key_of(check.address),
                "message": check.message,
            }


def total_creditable(results: Sequence[PeriodResult]) -> int:
    return sum(result.figures.creditable or 0 for result in results)


def as_json(result: PeriodResult) -> dict[str, object]:
    figures = result.figures
    return {
        "start": result.period.start.isoformat(),
        "end": result.period.end.isoformat(),
        "applicable": figures.applicable,
        **{name: plain(getattr(figures, name)) for name in _FIGURES},
        "creditable": figures.creditable,
        "steps": {key: plain(step.value) for key, step in result.steps.items()},
        "checks": list(_checks(result)),
    }


def sensitivity_of(result: PeriodResult) -> dict[str, Decimal]:
    """For the single values; a table's cells are left out."""
    found = effects(state(result))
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
