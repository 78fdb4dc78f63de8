from typing import ClassVar, Self

from django.db import models
from django_scopes import ScopedManager


class InProject(models.Model):
    """A row of one project. A query raises unless a project is in scope, and sees only its rows."""

    objects: ClassVar[models.Manager[Self]] = ScopedManager(project="project")

    class Meta:
        abstract = True
