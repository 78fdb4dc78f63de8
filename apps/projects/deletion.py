"""Deleting a project that has never submitted anything, with its log and its files."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.audit.models import LogEntry
from apps.common.errors import RefusedError
from apps.common.models import InProject
from apps.common.search import fold
from apps.jobs.models import Job

from .access import write_access
from .models import Member, Project
from .roles import Permission

logger = logging.getLogger(__name__)


def has_submitted(project: Project) -> bool:
    """Say if a period or a design was ever submitted, even if it was recalled."""
    return project.snapshots.exists()


def delete_project(*, by: Member, name: str) -> None:
    """Delete the project for good. `name` is its name, typed to confirm."""
    with write_access(by, Permission.ARCHIVE):
        project = Project.objects.get()
        if has_submitted(project):
            message = _("This project has submitted something, so it can only be archived.")
            raise RefusedError("locked", message)
        if fold(name).split() != fold(project.name).split():
            raise RefusedError("unconfirmed", _("This is not the project's name."), "name")
        # A job that ended after us would leave its file behind.
        if any(not job.is_stalled for job in Job.objects.filter(state=Job.State.RUNNING)):
            raise RefusedError("busy", _("A report or an import is being made. Try again soon."))
        entries = LogEntry.objects.count()
        for rows in _rows_of(project):
            # Not `delete`, which stops at protected rows. The commit checks every foreign key.
            rows._raw_delete(rows.db)
        said = "Account %d deleted project %d, with %d log entries"
        transaction.on_commit(partial(logger.info, said, by.user_id, project.pk, entries))
        transaction.on_commit(lambda: _delete_folder(f"projects/{project.pk}"), robust=True)


def _rows_of(project: Project) -> Iterator[QuerySet[Any]]:
    owned: list[Any] = [model for model in apps.get_models() if issubclass(model, InProject)]
    for model in apps.get_models(include_auto_created=True):
        for field in model._meta.concrete_fields if model not in owned else ():
            if field.related_model in owned:
                path = field.name if field.related_model is Project else f"{field.name}__project"
                yield model._base_manager.filter(**{path: project.pk})
    # Before the log, whose trigger holds on to it while the project is there.
    yield Project.objects.filter(pk=project.pk)
    for model in owned:
        if model is not Project:
            yield model._base_manager.filter(project=project.pk)


def _delete_folder(folder: str) -> None:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(folder)
        for name in folders:
            _delete_folder(f"{folder}/{name}")
        for name in files:
            default_storage.delete(f"{folder}/{name}")
        default_storage.delete(folder)
