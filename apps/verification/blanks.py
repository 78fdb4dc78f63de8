"""What a monitoring report leaves blank. The report and the submit page both ask here."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from django.db import models

from apps.calculation.engine.inputs import PROJECT_DETAILS
from apps.calculation.language.parameters import Parameter
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.schema import Statement
from apps.calculation.statement.values import StatedParameter
from apps.monitoring.models import MonitoringPeriod
from apps.monitoring.report_texts import ASKED_NOTES, label_of
from apps.projects.models import Project


class Gap(Enum):
    DETAIL = auto()
    NOTE = auto()
    VALUE = auto()
    SOURCE = auto()
    REASON = auto()


class Blank(NamedTuple):
    gap: Gap
    key: str  # of the detail, the note or the parameter
    name: str


def report_blanks(statement: Statement) -> list[Blank]:
    """Return each thing that the report would print as not stated or not entered."""
    details, notes = statement.project.details, statement.notes
    return [
        *(_text(Gap.DETAIL, Project, key) for key in PROJECT_DETAILS if not details.get(key)),
        *(_text(Gap.NOTE, MonitoringPeriod, key) for key in ASKED_NOTES if not notes.get(key)),
        *(blank for parameter in statement.relevant for blank in _blanks_in(statement, parameter)),
    ]


def _text(gap: Gap, model: type[models.Model], key: str) -> Blank:
    return Blank(gap, key, label_of(model, key))


def _blanks_in(statement: Statement, parameter: StatedParameter) -> Iterator[Blank]:
    key, label = parameter.key, parameter.value.label
    if parameter.value.origin == "absent" and not parameter.rows:
        yield Blank(Gap.VALUE, key, label)
    for row in parameter.rows:
        absent = (cell for cell in row.cells if cell.origin == "absent")
        yield from (Blank(Gap.VALUE, key, f"{row.name}: {cell.label}") for cell in absent)
    if lacks_source(statement, parameter):
        yield Blank(Gap.SOURCE, key, label)
    if lacks_reason(statement, parameter):
        yield Blank(Gap.REASON, key, label)


def lacks_source(statement: Statement, parameter: StatedParameter) -> bool:
    """Say if nothing tells where a value is from: no source, no file and no records."""
    if parameter.value.source or not _has_outside_source(statement, parameter):
        return False
    cells = [cell for row in parameter.rows for cell in row.cells]
    return any(
        value.origin == "entered"
        and not (value.source or statement.evidence_for(value.address))
        and value.records not in statement.records
        for value in cells or [parameter.value]
    )


def _has_outside_source(statement: Statement, parameter: StatedParameter) -> bool:
    """Say no for the participants' own word: a declaration, a text, a method, an empty table."""
    declared, value = _declared(statement, parameter), parameter.value
    if value.plan or parameter.rows:
        return True
    return value.number is not None or (
        isinstance(value.answer, bool) and not (declared and declared.is_declaration)
    )


def lacks_reason(statement: Statement, parameter: StatedParameter) -> bool:
    """Say if a fixed value was picked, over a default or among methods, without a word on why."""
    declared, value = _declared(statement, parameter), parameter.value
    if parameter.tier == "period" or value.origin != "entered" or value.comment:
        return False
    return isinstance(value.answer, str) or bool(declared and declared.default)


def _declared(statement: Statement, parameter: StatedParameter) -> Parameter | None:
    # A frozen statement may have a parameter that the latest edition has dropped.
    return METHODOLOGIES[statement.project.methodology].parameters.get(parameter.key)
