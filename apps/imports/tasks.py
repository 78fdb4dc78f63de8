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
            outcome, table, rows = read_file(
                upload.name, file.read(), upload.target, draft, upload.recipe, progress
            )
        current.update(
            outcome_json=msgspec.json.encode(outcome).decode(),
            choices_json=msgspec.json.encode(table.recipe if table else upload.recipe).decode(),
            packed_grid=Grid.of(table).packed() if table else None,
            staged=pack(rows) if rows else None,
        )
