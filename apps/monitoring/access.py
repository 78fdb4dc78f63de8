"""The door to a project's data, for views."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar

from django.http import Http404
from django.http.response import HttpResponseBase

from apps.accounts.middleware import View
from apps.projects.access import ProjectRequest, project_view
from apps.projects.roles import Permission

from .data import ProjectData
from .results import ProjectResults

T = TypeVar("T")


class DataRequest(ProjectRequest):
    data: ProjectData
    results: ProjectResults


def data_view(permission: Permission, *, post: Permission | None = None) -> Callable[[View], View]:
    """Extend `project_view`: load the data, and pass the period or crediting period in the URL."""

    def decorate(view: View) -> View:
        @project_view(permission, post=post)
        @wraps(view)
        def loaded(request: DataRequest, **kwargs: Any) -> HttpResponseBase:
            request.data = data = ProjectData(request.member.project)
            request.results = ProjectResults(data)
            if "period" in kwargs:
                return view(request, numbered(data.periods, kwargs.pop("period")), **kwargs)
            if "crediting" in kwargs:
                crediting = numbered(data.crediting_periods, kwargs.pop("crediting"))
                return view(request, crediting, **kwargs)
            return view(request, **kwargs)

        return loaded

    return decorate


def numbered(things: Sequence[T], number: int) -> T:
    if not 1 <= number <= len(things):
        raise Http404
    return things[number - 1]
