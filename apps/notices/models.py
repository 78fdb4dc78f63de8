from typing import ClassVar, Self

from django.db import models
from django_scopes import ScopedManager

from apps.common.models import InProject
from apps.jobs.models import Job
from apps.projects.models import Member, Project


class Notice(models.Model):
    # Through the membership, so that leaving a project takes its notices away.
    member = models.ForeignKey(Member, models.CASCADE, related_name="notices")
    text = models.TextField()
    path = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)
    occasion = models.CharField(max_length=40, blank=True)  # of a reminder, which goes out once
    is_read = models.BooleanField(default=False)

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="member__project")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text


class Mail(InProject):
    """A message that waits for its job. It is deleted once sent, since it may hold a link."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="mails")
    job = models.ForeignKey(Job, models.CASCADE, related_name="mails")
    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()

    def __str__(self) -> str:
        return self.subject
