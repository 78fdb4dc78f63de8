from typing import Any

from django.http import Http404

from apps.monitoring.access import DataRequest
from apps.projects.models import CreditingPeriod
from apps.projects.roles import Permission
from apps.verification.workflows import DesignWorkflow

from ..contents import progress, standing_statement


def design_context(request: DataRequest, crediting: CreditingPeriod) -> dict[str, Any]:
    if not request.data.methodology.design.stages:
        raise Http404
    statement = standing_statement(request.results, crediting)
    return {
        "frame": "design/base.html",
        "crediting": crediting,
        "statement": statement,
        "progress": progress(request.results, crediting, statement),
        "missing_details": DesignWorkflow(request.results, crediting).missing_details(),
        "editable": request.member.may(Permission.MANAGE) and not crediting.is_frozen,
    }
