"""The year's grid, and one amount's months in full."""

from collections.abc import Collection
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.calculation.analysis.year import Series, series_of
from apps.calculation.language.entries import BLANK
from apps.calculation.language.numbers import active_format, using_format
from apps.common.form_pages import link_followed
from apps.projects.roles import Permission

from ..access import DataRequest, data_view
from ..data import ProjectData
from ..entry.actions import asks_for_more, carry_out
from ..entry.typed import posted_format
from ..models import MonitoringPeriod, Owner
from ..months.grid import Line, columns_of
from ..months.merge import MonthsMerge, Place, merge_months
from ..months.typed import PostedMonths
from ..progress import period_context
from ..results import ProjectResults
from ..services.values import save_months


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def year(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    return _show_or_save(request, period, "monitoring/months/year.html")


@data_view(Permission.READ, post=Permission.ENTER_DATA)
def readings(request: DataRequest, period: MonitoringPeriod, address: str) -> HttpResponse:
    if address not in (str(series.address) for series in _series(request.results, period)):
        raise Http404
    return _show_or_save(request, period, "monitoring/months/readings.html", address)


@data_view(Permission.ENTER_DATA)
@require_POST
def check_year(request: DataRequest, period: MonitoringPeriod) -> HttpResponse:
    """Show what saving would do, and store nothing."""
    with using_format(posted_format(request.POST)):
        posted = PostedMonths(request.POST, _series(request.results, period))
        request.results = results = ProjectResults(ProjectData())
        stored = results.data.entries[Owner(period_id=period.pk)]
        merged = merge_months(posted.edits, stored)
        merged.errors |= posted.errors
        stored.update(merged.writes)
        context = _context(request, period, "", posted, merged, posted.boxes)
        context["unsaved"] = bool(merged.writes)
        return render(request, "monitoring/months/check.html", context)


def _series(results: ProjectResults, period: MonitoringPeriod) -> list[Series]:
    return list(series_of(results.result(period), results.today))


def _show_or_save(
    request: DataRequest, period: MonitoringPeriod, template: str, only: str = ""
) -> HttpResponse:
    if request.method != "POST":
        return render(request, template, _context(request, period, only, None, MonthsMerge(), ()))
    with using_format(posted_format(request.POST)):
        posted, refused = PostedMonths(request.POST, _series(request.results, period)), {}
        try:
            merged = save_months(by=request.member, period=period, edits=posted.edits)
        except ValidationError as refusal:
            merged, refused = MonthsMerge(), {"refusal": refusal, "editable": True}
        merged.errors |= posted.errors
        for name, cells in posted.strays.items():
            message = _("Someone removed “%(name)s” meanwhile. Your row had: %(cells)s.")
            messages.warning(request, message % {"name": name, "cells": "; ".join(cells)})
        if asks_for_more(request) and not refused:
            entries = {**request.results.result(period).entered, **merged.writes}
            carry_out(request, period, {"section-year": [a for a in entries if entries[a].months]})
        if merged.is_clean and not refused:
            if merged.writes:
                messages.success(request, _("Saved."))
            return redirect(link_followed(request) or request.path)
        request.results = ProjectResults(ProjectData())
        period = request.results.data.current(period)
        unsaved = posted.boxes.keys() if refused else merged.errors.keys() | merged.conflicts
        context = _context(request, period, only, posted, merged, unsaved)
        return render(request, template, context | refused)


def _context(
    request: DataRequest,
    period: MonitoringPeriod,
    only: str,
    posted: PostedMonths | None,
    merged: MonthsMerge,
    unsaved: Collection[Place],
) -> dict[str, Any]:
    results, context = request.results, period_context(request, period)
    wanted = {request.GET.get("with"), *map(str, posted.seen if posted else ())}
    shown = _series(results, period)
    if only:
        shown = [series for series in shown if str(series.address) == only]
    else:
        shown = [series for series in shown if _is_listed(series, wanted, context["editable"])]
    columns = columns_of(period.span, shown, results.today)
    estimate = {} if only else results.estimate(period)
    stated = context["statement"]
    lines = [Line(s, stated, columns, posted, merged, unsaved, estimate, bool(only)) for s in shown]
    section_of = {key: section for section in context["sections"] for key in section.keys}
    groups = groupby(lines, lambda line: section_of[line.series.address.key])
    return context | {
        "columns": columns,
        "lines": lines,
        "groups": [(section, list(own)) for section, own in groups],
        "paced": [line for line in lines if any(other for other, _percent in line.paces)],
        "forecast": None if only else results.forecast(period),
        "merge": merged,
        "number_format": active_format.get(),
    }


def _is_listed(series: Series, wanted: Collection[str | None], is_editable: bool) -> bool:
    """Leave out a second way to give an amount, and one that only may apply and did not before."""
    if series.entry != BLANK or series.delivered:
        return True
    if series.earlier.months or str(series.address) in wanted:
        return is_editable
    is_open = series.number.when.answer(series.here) is None
    is_unlikely = is_open and series.result.earlier and series.earlier == BLANK
    return is_editable and not (series.number.fold or is_unlikely)
