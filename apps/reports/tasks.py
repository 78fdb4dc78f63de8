from functools import partial

from django.utils.translation import gettext as _

from apps.jobs.models import Job
from apps.jobs.queue import JobError, job_task, report_progress
from apps.projects.models import Member

from .design_summary import make_summary
from .generation import make
from .models import DesignSummary, Report
from .pdf import PdfUnavailableError


@job_task
def make_report(job: Job) -> None:
    if not Member.objects.filter(user=job.requested_by).exists():
        raise JobError(_("The person who asked for this report has left the project."))
    try:
        # The first is the one that was asked for; a pack's parts come after it.
        if report := Report.objects.filter(job=job, file="").order_by("pk").first():
            make(report, job)
        elif summary := DesignSummary.objects.filter(job=job, file="").first():
            make_summary(summary, partial(report_progress, job))
    except PdfUnavailableError as error:
        raise JobError(str(error)) from error
