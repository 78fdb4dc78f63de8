from collections.abc import Collection
from functools import partial

import msgspec
from django.utils.translation import gettext as _

from apps.jobs.models import Job
from apps.jobs.queue import JobError, job_task, report_progress
from apps.monitoring.data import ProjectData
from apps.monitoring.models.records import pack
from apps.monitoring.results import ProjectResults
from apps.projects.models import Member
from apps.projects.roles import Permission

from .grid import Grid
from .models import Import
from .parsed_file import read_file
from .parser.recipe import Recipe

RECIPES_REMEMBERED = 50


@job_task
def read_upload(job: Job) -> None:
    """Read an upload. Nothing in the period changes until the user commits."""
    allowed = Member.objects.filter(user=job.requested_by, role__in=Permission.ENTER_DATA.roles)
    if not allowed.exists():
        raise JobError(_("The person who uploaded this file may no longer enter data."))
    # By its job, so that a reading with outdated choices stores nothing.
    current = Import.objects.filter(job=job, state=Import.State.OPEN)
    if upload := current.first():
        data = ProjectData()
        with upload.upload.open() as file:
            draft = ProjectResults(data).result(data.current(upload.period))
            progress = partial(report_progress, job, message=_("Reading the file"))
            read = partial(
                read_file, upload.name, file.read(), upload.target, draft, progress=progress
            )
            outcome, table, rows = read(upload.recipe)
            if table and (earlier := _better_recipe(upload, table.recipe.headings.values())):
                outcome, table, rows = read(earlier)
        current.update(
            outcome_json=msgspec.json.encode(outcome).decode(),
            choices_json=msgspec.json.encode(table.recipe if table else upload.recipe).decode(),
            packed_grid=Grid.of(table).packed() if table else None,
            staged=pack(rows) if rows else None,
        )


def _better_recipe(upload: Import, headings: Collection[str]) -> Recipe | None:
    """A plant may have several registers, so look further back if the last recipe is another's."""
    recipe = upload.recipe
    # One without a source is the user's own, being fitted to another sheet of this file.
    if not (recipe.needs_fitting and recipe.source) or recipe.fits(headings):
        return None
    done = Import.objects.filter(kind=upload.kind).exclude(state=Import.State.OPEN)
    for earlier in done.only("name", "choices_json")[:RECIPES_REMEMBERED]:
        if earlier.recipe.fits(headings):
            return earlier.recipe.for_next_file(earlier.name)
    return None
