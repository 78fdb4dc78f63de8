from importlib.resources import files

from django.db import transaction
from django.utils import timezone
from django_scopes import scope

from apps.accounts.models import User
from apps.calculation.project_file import parse_project
from apps.monitoring.services.project_import import import_project
from apps.projects.models import CreditingPeriod, Member
from apps.projects.roles import Role
from apps.projects.services import add_member
from apps.verification.models import Outcome
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import submit

from . import accounts, juice
from .plant import Team, live_through


@transaction.atomic
def load_demo() -> bool:
    """Load the demo, and return False if it is there already."""
    if accounts.exist():
        return False
    users = accounts.create()
    _import(files(__package__).joinpath("long-an.json").read_bytes(), users)
    plant = _import(files(__package__).joinpath("molasses-plant.json").read_bytes(), users)
    with scope(project=plant[Role.STAFF].project_id):
        design = submit(by=plant[Role.MANAGER], submittable=CreditingPeriod.objects.get())
        comment = "An invented validation."
        decide(by=plant[Role.VERIFIER], version=design, outcome=Outcome.POSITIVE, comment=comment)
        live_through(Team(plant[Role.STAFF], plant[Role.VERIFIER]))
    plant = _import(juice.project_file(timezone.localdate()), users)
    with scope(project=plant[Role.STAFF].project_id):
        juice.live_until_today(Team(plant[Role.STAFF], plant[Role.VERIFIER]))
    return True


def _import(project_file: bytes, users: dict[Role, User]) -> dict[Role, Member]:
    manager = import_project(user=users[Role.MANAGER], inputs=parse_project(project_file))
    return {
        role: manager if role is Role.MANAGER else add_member(by=manager, user=user, role=role)
        for role, user in users.items()
    }
