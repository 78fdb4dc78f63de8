"""Tells a project's staff, once a month, which readings are due."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from apps.notices.services import remind
from apps.projects.access import lock_project
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission

from ..models import MonitoringPeriod
from .due import AFTERMATH, readings_due


def send_reminders(**signal: Any) -> None:
    today = timezone.localdate()
    with scopes_disabled():
        running = MonitoringPeriod.objects.filter(start__lte=today, end__gte=today - AFTERMATH)
        projects = sorted(
            set(running.exclude(project__is_archived=True).values_list("project", flat=True))
        )
    for project_id in projects:
        with scope(project=project_id):
            periods, creditings = MonitoringPeriod.objects.all(), CreditingPeriod.objects.all()
            found = readings_due(periods.select_related("project"), creditings, today)
            for due in [due for due in found if today <= due.period.end + AFTERMATH][:1]:
                with transaction.atomic():
                    occasion = f"readings:{today:%Y-%m}"
                    remind(lock_project(), Permission.ENTER_DATA, str(due), due.url, occasion)
