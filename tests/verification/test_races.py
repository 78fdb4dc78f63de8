"""Two people at once, in real threads. PostgreSQL lets both run; the project's lock must not."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django_scopes import scope

from apps.audit.integrity import check_log
from apps.calculation.language.entries import Address
from apps.calculation.project_file import parse_project
from apps.verification.integrity import check_versions
from apps.verification.models import Decision, Finding, Review, Version
from apps.verification.services.decisions import decide
from apps.verification.services.findings import raise_finding
from apps.verification.services.reviews import begin_review
from apps.verification.services.submissions import recall, submit

pytestmark = [pytest.mark.postgresql, pytest.mark.django_db(transaction=True)]


def together(team, *actions):
    """Each action's outcome, or None where it was refused."""
    start = threading.Barrier(len(actions))

    def run(action):
        try:
            with scope(project=team.project.pk):
                connection.ensure_connection()
                start.wait()
                return action() or True
        except ValidationError:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        outcomes = list(pool.map(run, actions))
    assert [*check_log(), *check_versions()] == []
    return outcomes


def test_a_double_click_submits_once(plant):
    plant.make_ready()
    outcomes = together(plant, *[lambda: submit(by=plant.staff, submittable=plant.period(1))] * 4)
    assert (outcomes.count(None), Version.objects.count()) == (3, 1)


def test_an_edit_is_either_in_the_version_or_refused(plant):
    for attempt in range(5):
        plant.make_ready()
        form, typed = plant.form("manager", "section", 1, "farms"), str(50 + attempt)
        version, _page = together(
            plant,
            lambda: submit(by=plant.staff, submittable=plant.period(1), reason="Again."),
            lambda form=form, typed=typed: form.client.post(
                form.action, form.with_changes({"burned_share": typed})
            ),
        )
        _crediting, frozen = next(parse_project(version.snapshot.project_file).periods())
        assert frozen.values[Address("burned_share")].value == plant.entries()["burned_share"].value
        plant.send_back(version)


def test_two_opinions_leave_one(plant):
    version = plant.submit()
    plant.confirm_buyers(version)
    together(
        plant,
        *(
            lambda o=o: decide(by=plant.verifier, version=version, outcome=o, comment="So.")
            for o in ("positive", "negative", "returned")
        ),
    )
    statuses = {"positive": "verified", "negative": "rejected", "returned": "returned"}
    assert plant.period().status == statuses[Decision.objects.get().outcome]


def test_a_recall_and_the_start_of_a_review_exclude_each_other(plant):
    version = plant.submit()
    together(
        plant,
        lambda: recall(by=plant.staff, version=version),
        lambda: begin_review(by=plant.verifier, version=version),
    )
    assert Decision.objects.count() + Review.objects.count() == 1


def test_findings_raised_at_once_get_their_own_numbers(plant):
    version = plant.submit()
    together(
        plant,
        *(
            lambda t=t: raise_finding(by=plant.verifier, version=version, kind="CL", text=t)
            for t in "abcd"
        ),
    )
    assert sorted(Finding.objects.values_list("number", flat=True)) == [1, 2, 3, 4]
