"""Everything that changed since the last opinion and bears on a period, read from the log."""

from apps.calculation.engine.inputs import ProjectInputs
from apps.calculation.statement.schema import StatedChange, Statement

from ..models import MonitoringPeriod, Snapshot
from ..results import ProjectResults
from .history import History
from .inquiry import Inquiry
from .instruments import instrument_changes
from .records import record_changes
from .rows import row_changes
from .setup import date_changes, deleted_periods, detail_changes, people_changes
from .values import answer_changes, design_changes, fixed_changes, value_changes
from .ways import way_changes

_TOPICS = (
    fixed_changes,
    design_changes,
    detail_changes,
    date_changes,
    instrument_changes,
    answer_changes,
    value_changes,
    way_changes,
    row_changes,
    record_changes,
    deleted_periods,
    people_changes,
)


def list_changes(
    results: ProjectResults,
    period: MonitoringPeriod,
    statement: Statement,
    inputs: ProjectInputs,
    until: Snapshot | None = None,
) -> tuple[StatedChange, ...]:
    """List a draft's changes or, with `until`, those that stood when that copy was frozen."""
    previous = results.statement(results.data.before(period)[-1]) if period.number > 1 else None
    inquiry = Inquiry(History(period, until), statement, inputs, previous)
    return tuple(change for topic in _TOPICS for change in topic(inquiry))
