from smtplib import SMTPException

from django.core.mail import send_mail
from django.utils.translation import gettext as _

from apps.jobs.models import Job
from apps.jobs.queue import JobError, job_task

from .models import Mail


@job_task
def deliver(job: Job) -> None:
    failures = []
    for mail in Mail.objects.filter(job=job):
        try:
            send_mail(" ".join(mail.subject.split()), mail.body, None, [mail.recipient])
        except (SMTPException, OSError) as error:
            failures.append(f"{mail.recipient} ({type(error).__name__})")
        else:
            mail.delete()
    if failures:
        raise JobError(_("The mail server did not take the mail to %s.") % ", ".join(failures))
