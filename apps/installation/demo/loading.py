from importlib.resources import files

from django.db import transaction

from apps.accounts.models import User
from apps.calculation.project_file import read_project
from apps.monitoring.services.importing import import_project
from apps.projects.models import Member
from apps.projects.roles import Role
from apps.projects.services import add_member
from apps.verification.deciding import decide
from apps.verification.models import Decision
from apps.verification.submitting import submit

from . import accounts

Team = dict[Role, Member]


@transaction.atomic
def load_demo() -> bool:
    """Through the same services as the pages. False if the demo is there already."""
    if accounts.exist():
        return False
    users = accounts.create()
    _import("long-an.json", users)
    plant = _import("molasses-plant.json", users)
    decide(
        by=plant[Role.VERIFIER],
        version=submit(by=plant[Role.STAFF], number=1),
        outcome=Decision.Outcome.POSITIVE,
        comment="Invented for the demo: the values agree with the plant's records.",
    )
    submit(by=plant[Role.STAFF], number=2)
    return True


def _import(name: str, users: dict[Role, User]) -> Team:
    inputs = read_project(files(__package__).joinpath(name).read_bytes())
    manager = import_project(user=users[Role.MANAGER], inputs=inputs)
    return {
        role: manager if role is Role.MANAGER else add_member(by=manager, user=user, role=role)
        for role, user in users.items()
    }
