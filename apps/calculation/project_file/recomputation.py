"""Works a frozen version out again from its own project file, with its own edition."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from ..engine.evaluation import PeriodResult, calculate_period
from ..engine.inputs import ProjectInputs
from ..language.entries import Entries, row_ids
from ..schemes.credits.design.assessment import estimate
from ..statement.schema import Statement
from .parser import parse_project
from .problems import ProjectFileError
from .syntax import MAX_FROZEN_BYTES

TOLERANCE = Decimal("1e-9")


class NotRecomputableError(Exception):
    pass


def inputs_of(statement: Statement, project_file: bytes) -> ProjectInputs:
    """Read a version's project file, in the version's edition and with the version's row ids."""
    try:
        project = parse_project(project_file, MAX_FROZEN_BYTES)
        project = replace(project, methodology=project.methodology.at_edition(statement.edition))
    except ProjectFileError as error:
        raise NotRecomputableError(f"its project file is refused: {error.problems[0]}") from None
    except LookupError:
        message = f"it is of edition {statement.edition}, which this release does not have"
        raise NotRecomputableError(message) from None
    *others, last = project.crediting_periods
    periods = [period for _crediting, period in project.periods()]
    if statement.design and len(project.crediting_periods) == statement.crediting.number:
        last = replace(last, estimate=_with_stated_rows(last.estimate, statement))
    elif len(periods) == statement.number and last.periods and not statement.design:
        values = _with_stated_rows(periods[-1].values, statement)
        last = replace(last, periods=(*last.periods[:-1], replace(periods[-1], values=values)))
    else:
        raise NotRecomputableError(f"its project file does not end with period {statement.number}")
    if any((period.edition or 0) > statement.edition for period in periods):
        raise NotRecomputableError("its project file names a later edition than it does")
    return replace(project, crediting_periods=(*others, last))


def _with_stated_rows(entries: Entries, statement: Statement) -> Entries:
    """A file numbers a table's rows from 1. The statement has them in the same order, by id."""
    ids = {
        (table.key, position): row.address.partition(".")[2]
        for table in statement.parameters
        if table.rows
        for position, row in zip(row_ids(entries, table.key), table.rows, strict=False)
    }
    # A row that the statement lacks must not take the id of one that it has.
    return {
        at._replace(row=at.row and ids.get(at[:2], f"unstated{at.row}")): entry
        for at, entry in entries.items()
    }


def recompute(statement: Statement, project_file: bytes) -> PeriodResult:
    """Calculate from the balances that the version started from."""
    project = inputs_of(statement, project_file)
    if statement.design:
        return estimate(project, statement.crediting.number)[0]
    return calculate_period(project, statement.number, statement.figures.brought_forward)


def differences(statement: Statement, project_file: bytes) -> Iterator[str]:
    try:
        result = recompute(statement, project_file)
    except NotRecomputableError as error:
        yield str(error)
        return
    pairs = [
        (headline.key, headline.of(statement.figures), headline.of(result.figures))
        for headline in result.project.methodology.scheme.outcomes
    ]
    pairs += [
        (f"the balance {key}", statement.figures.carried_forward.get(key), carried)
        for key, carried in result.figures.carried_forward.items()
    ]
    sides = (statement.steps, result.steps)
    for key in statement.steps | dict(result.steps):
        stated, found = (steps[key].value if key in steps else None for steps in sides)
        pairs.append((f"step {key}", stated, found))
    for name, stated_value, recomputed in pairs:
        if recomputed is None:
            yield f"{name} cannot be recomputed"
        elif stated_value is None:
            yield f"{name} recomputes to {recomputed}, but is not stated"
        elif abs(stated_value - recomputed) > TOLERANCE:
            yield f"{name} is {stated_value}, but recomputes to {recomputed}"
