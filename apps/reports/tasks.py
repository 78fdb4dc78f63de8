from django.utils.translation import gettext as _

from apps.jobs.models import Job
from apps.jobs.queue import JobError, job_task
from apps.projects.models import Member

from .generation import generate
from .models import DesignSummary, Report
from .pdf import PdfUnavailableError


@job_task
def make_report(job: Job) -> None:
    if not Member.objects.filter(user=job.requested_by).exists():
        raise JobError(_("The person who asked for this report has left the project."))
    try:
        for waiting in (Report.objects, DesignSummary.objects):
            # The first is the one that was asked for; a pack's parts come after it.
            if document := waiting.filter(job=job, file="").order_by("pk").first():
                generate(document, job)
    except PdfUnavailableError as error:
        raise JobError(str(error)) from error
