from django.http import HttpResponse
from django.shortcuts import render
from django_scopes import scope

from apps.accounts.http import SignedInRequest
from apps.accounts.kept_forms import kept_for
from apps.calculation.engine.inputs import CreditingKind
from apps.calculation.schemes.credits.calendar import MAX_RENEWABLE
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.monitoring.access import DataRequest, data_view
from apps.monitoring.calibration_status import calibrations_due
from apps.monitoring.dependencies import flags
from apps.monitoring.services.periods import next_span
from apps.projects.access import memberships
from apps.projects.models import Member
from apps.projects.roles import Permission, Role

from .chart import period_chart
from .portfolio import portfolio


def home(request: SignedInRequest) -> HttpResponse:
    own, closed = memberships(request.user), memberships(request.user, closed=True)
    members = {member.project_id: member for member in own if not member.project.is_archived}
    with scope(project=list(members)):
        due = calibrations_due()
    holdings = portfolio(list(members.values()))
    context = {
        "holdings": holdings,
        "archived": [member for member in (*own, *closed) if member.project.is_archived],
        "closed": [member for member in closed if not member.project.is_archived],
        "has_work": any(holding.has_work for holding in holdings),
        "creditable": sum(holding.creditable for holding in holdings),
        "verified": sum(holding.verified for holding in holdings),
        "due": [
            item for item in due if members[item.instrument.project_id].may(Permission.ENTER_DATA)
        ],
        "verifies": any(member.may(Permission.VERIFY) for member in members.values()),
        "has_kept_forms": bool(kept_for(request)),
    }
    return render(request, "dashboard/home.html", context)


@data_view(Permission.READ)
def project(request: DataRequest) -> HttpResponse:
    data, last = request.data, request.data.crediting_periods[-1]
    periods = [(period, request.results.figures(period)) for period in data.periods]
    flagged = sorted(flags(request.results).items())
    context = {
        "crediting_periods": data.crediting_periods,
        "periods": periods,
        "flags": [(data.periods[n - 1], flag) for n, flag in flagged],
        "due": [] if data.project.is_archived else calibrations_due(),
        "can_add_period": next_span(data) is not None,
        "can_renew": last.kind == CreditingKind.RENEWABLE and last.number < MAX_RENEWABLE,
        "has_verifier": Member.objects.filter(role=Role.VERIFIER, user__is_active=True).exists(),
    }
    if data.methodology.scheme is CREDITS:
        context |= {
            "chart": period_chart(periods),
            "creditable": sum(figures.creditable or 0 for _period, figures in periods),
            "verified": sum(f.creditable for p, f in periods if p.status == p.Status.VERIFIED),
            "uncalculated": sum(figures.creditable is None for _period, figures in periods),
        }
    return render(request, "dashboard/project.html", context)
