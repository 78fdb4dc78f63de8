import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django_scopes import ScopeError

from apps.monitoring.models import Value
from apps.projects.access import memberships
from apps.projects.services import change_role
from apps.verification.services.submissions import submit

from ..cast import client_of, user
from ..pages import Form, text_of

NEW = {"name": "A plant", "methodology_key": "rice", "host_country": "VN", "start": "2009-01-01"}


def test_whoever_creates_a_project_manages_it(db):
    response = Form.open(client_of("staff"), reverse("new_project")).submit(NEW)
    assert "Fixed values" in text_of(response)
    assert [(member.project.name, member.role) for member in memberships(user("staff"))] == [
        ("A plant", "manager")
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"years": "8"}, "from 1 to 7 years"),
        ({"start": "2552-01-01"}, "Common Era"),
        ({"start": "01/02/2009"}, "valid date"),
    ],
)
def test_an_impossible_crediting_period_is_refused(db, change, cause):
    assert cause in text_of(
        Form.open(client_of("staff"), reverse("new_project")).submit(NEW | change)
    )
    assert memberships(user("staff")) == []


def test_a_manager_adds_changes_and_removes_a_person(plant):
    user("newcomer")
    plant.form("manager", "members").submit(user="Newcomer@test.example", role="viewer")
    (member,) = memberships(user("newcomer"))
    assert plant.get("newcomer", "new_period").status_code == 403
    plant.form("manager", "edit_member", member.pk).submit(role="staff")
    assert plant.get("newcomer", "new_period").status_code == 200
    plant.form("manager", "edit_member", member.pk).submit(remove="")
    assert plant.get("newcomer", "project").status_code == 404


@pytest.mark.parametrize(
    ("email", "cause"),
    [("nobody", "valid email"), ("staff@test.example", "already")],
)
def test_adding_a_person_says_why_not(plant, email, cause):
    assert cause in text_of(plant.form("manager", "members").submit(user=email))


@pytest.mark.parametrize("change", [{"role": "staff"}, {"remove": ""}])
def test_the_last_manager_stays(plant, change):
    assert "needs a manager" in text_of(
        plant.form("manager", "edit_member", plant.manager.pk).submit(change)
    )
    assert memberships(user("manager"))[0].role == "manager"


def test_a_service_goes_by_the_role_that_its_caller_has_now(plant):
    change_role(by=plant.manager, member=plant.staff, role="verifier")
    with pytest.raises(PermissionDenied):
        submit(by=plant.staff, submittable=plant.period(1))


def test_a_query_outside_any_project_is_refused(db):
    with pytest.raises(ScopeError):
        Value.objects.count()
