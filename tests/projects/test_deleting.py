from io import StringIO

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django_scopes import scope

from apps.audit import triggers
from apps.audit.models import LogEntry
from apps.imports.services import start_import
from apps.jobs.models import Job
from apps.notices.services import notify
from apps.projects.deletion import delete_project
from apps.projects.models import Project
from apps.projects.roles import Permission
from apps.team.invitations import invite
from apps.verification.services.submissions import recall, submit

from ..cast import Team
from ..files import case, with_design, with_records
from ..pages import text_of


def everything(folder):
    ours = [model for model in apps.get_models() if model.__module__.startswith("apps.")]
    rows = {model._meta.label: model._base_manager.count() for model in ours}
    return rows, sorted(path for path in folder.rglob("*"))


def run(*statements):
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def test_all_of_it_goes_and_nothing_of_another(transactional_db, settings, unpaged):
    other = Team(case("cane-molasses"))
    with scope(project=other.project.pk):
        other.attach("electricity")
        other.submit()
    before = everything(settings.MEDIA_ROOT)
    team = Team(with_design(with_records()))
    with scope(project=team.project.pk):
        team.attach("electricity")
        team.document("monitoring")
        file = ContentFile(b"area (ha)\n5", name="a.csv")
        start_import(by=team.staff, period=team.period(1), kind="survey", file=file)
        invite(by=team.manager, email="new@test.example", role="staff")
        notify(team.project, Permission.READ, "News.", "/", by=team.manager.user)
    assert everything(settings.MEDIA_ROOT)[1] != before[1]
    page = team.form("manager", "delete_project").submit(name=f" {team.project.name.upper()} ")
    assert "is deleted" in text_of(page)
    assert everything(settings.MEDIA_ROOT) == before
    assert team.get("manager", "project").status_code == 404
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."
    with pytest.raises(PermissionDenied, match="deleted"):
        invite(by=team.manager, email="late@test.example", role="staff")


def test_it_takes_the_name(plant):
    form = plant.form("manager", "delete_project")
    assert "not the project's name" in text_of(form.submit(name="Another"))
    assert Project.objects.exists()


def test_it_waits_for_a_job_that_is_running(plant):
    Job.objects.create(project=plant.project, requested_by=plant.staff.user, state="running")
    with pytest.raises(ValidationError, match="being made"):
        delete_project(by=plant.manager, name=plant.project.name)


@pytest.mark.parametrize("what", ["period", "design"])
def test_a_project_that_ever_submitted_stays(make_team, what):
    team = make_team(with_design(with_records()))
    is_design = what == "design"
    version = submit(by=team.manager, submittable=team.crediting()) if is_design else team.submit()
    recall(by=team.manager, version=version)
    assert "cannot be deleted" in text_of(team.get("manager", "edit_project"))
    with pytest.raises(ValidationError, match="only be archived"):
        delete_project(by=team.manager, name=team.project.name)


def test_the_database_keeps_the_log_of_a_project_that_is_there(plant):
    with pytest.raises(IntegrityError, match=triggers.MESSAGE):
        run("DELETE FROM audit_logentry")


def test_the_database_keeps_a_submitted_projects_log_even_without_the_project(plant):
    plant.submit()
    entries = LogEntry.objects.count()
    for table in ("audit_logentry", "monitoring_snapshot"):
        with pytest.raises(IntegrityError, match=triggers.MESSAGE):
            run("DELETE FROM projects_project", f"DELETE FROM {table}")
    assert LogEntry.objects.count() == entries


def test_a_migration_can_rebuild_the_tables_that_the_trigger_reads(transactional_db):
    Team(case("rice-long-an"))
    triggers.prepare_for_migrating()
    with pytest.raises(IntegrityError, match=triggers.MESSAGE):
        run("DELETE FROM audit_logentry")
    call_command("migrate", verbosity=0)
    for target in (("projects", "0002"), ()):
        call_command("migrate", *target, verbosity=0)
    assert call_command("check_integrity", stdout=StringIO()) == "The record is intact."
