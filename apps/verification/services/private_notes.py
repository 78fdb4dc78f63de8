from apps.calculation.language.text import clean_text
from apps.common.errors import refusing_bad_values
from apps.monitoring.models import MonitoringPeriod
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission


def save_private_note(*, by: Member, period: MonitoringPeriod, text: str) -> None:
    with write_access(by, Permission.VERIFY), refusing_bad_values("text"):
        note = {"project": by.project, "text": clean_text(text)}
        period.private_notes.update_or_create(author=by.user, defaults=note)
