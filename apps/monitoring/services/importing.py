from django.db import transaction

from apps.accounts.models import User
from apps.calculation.inputs import ProjectInputs
from apps.projects.access import acting
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.projects.services import create_project

from ..book import Book, Owner
from ..models import MonitoringPeriod
from .periods import add_crediting_period
from .values import store


@transaction.atomic
def import_project(*, user: User, inputs: ProjectInputs) -> Member:
    """As a new project whose periods are drafts: a file cannot vouch for a verification."""
    first, *renewals = inputs.crediting_periods
    member = create_project(
        user=user,
        kind=first.kind,
        start=first.start,
        years=first.years,
        name=inputs.name,
        methodology_key=inputs.methodology.key,
        host_country=inputs.host_country,
        **inputs.details,
    )
    with acting(member, Permission.MANAGE):
        for each in renewals:
            add_crediting_period(by=member, kind=each.kind, start=each.start, years=each.years)
        store(by=member, owner=Owner(), entries=inputs.fixed)
        stored = Book(member.project).crediting_periods
        number = 0
        for crediting, given in zip(stored, inputs.crediting_periods, strict=True):
            store(by=member, owner=Owner(crediting_period_id=crediting.pk), entries=given.fixed)
            for each_period in given.periods:
                number += 1
                period = MonitoringPeriod.objects.create(
                    project=member.project,
                    crediting_period=crediting,
                    number=number,
                    start=each_period.start,
                    end=each_period.end,
                    **each_period.notes,
                )
                store(by=member, owner=Owner(period_id=period.pk), entries=each_period.values)
    return member
