from importlib.resources import files

from django.db import transaction
from django_scopes import scope

from apps.accounts.models import User
from apps.calculation.project_file import parse_project
from apps.monitoring.services.project_import import import_project
from apps.projects.models import Member
from apps.projects.roles import Role
from apps.projects.services import add_member
from apps.verification.services.validation import decide_on_design, submit_design

from . import accounts
from .plant import Team, live_through


@transaction.atomic
def load_demo() -> bool:
    """False if the demo is there already."""
    if accounts.exist():
        return False
    users = accounts.create()
    _import("long-an.json", users)
    plant = _import("molasses-plant.json", users)
    with scope(project=plant[Role.STAFF].project_id):
        design = submit_design(by=plant[Role.MANAGER], number=1)
        opinion = {"outcome": "positive", "comment": "An invented validation."}
        decide_on_design(by=plant[Role.VERIFIER], version=design, **opinion)
        live_through(Team(plant[Role.STAFF], plant[Role.VERIFIER]))
    return True


def _import(name: str, users: dict[Role, User]) -> dict[Role, Member]:
    inputs = parse_project(files(__package__).joinpath(name).read_bytes())
    manager = import_project(user=users[Role.MANAGER], inputs=inputs)
    return {
        role: manager if role is Role.MANAGER else add_member(by=manager, user=user, role=role)
        for role, user in users.items()
    }
