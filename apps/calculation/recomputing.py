from collections.abc import Iterator
from decimal import Decimal

from .design.assessing import estimate
from .engine import calculate_period
from .project_file import ProjectFileError, read_project
from .statement import Statement

TOLERANCE = Decimal("1e-9")
_FIGURES = (
    "baseline_emissions",
    "project_emissions",
    "leakage",
    "emission_reductions",
    "deficit_carried",
    "creditable",
)


def differences(statement: Statement, project_file: bytes) -> Iterator[str]:
    """Works the period out again from its inputs, with the balances that it started from."""
    try:
        project = read_project(project_file)
    except ProjectFileError as error:
        yield f"its project file is refused: {error.problems[0]}"
        return
    if statement.design:
        result = estimate(project, statement.crediting.number)[0]
    elif sum(1 for _period in project.periods()) == statement.number:
        result = calculate_period(project, statement.number, statement.figures.brought_forward)
    else:
        yield f"its project file does not end with period {statement.number}"
        return
    pairs = [
        (name, getattr(statement.figures, name), getattr(result.figures, name)) for name in _FIGURES
    ]
    pairs += [
        (f"step {key}", step.value, result.steps[key].value)
        for key, step in statement.steps.items()
        if key in result.steps
    ]
    for name, stated, recomputed in pairs:
        if recomputed is None or stated is None:
            yield f"{name} cannot be recomputed"
        elif abs(stated - recomputed) > TOLERANCE:
            yield f"{name} is {stated}, but recomputes to {recomputed}"
