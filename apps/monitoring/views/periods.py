from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.common.form_pages import form_page, posted
from apps.projects.access import project_view
from apps.projects.forms import CreditingForm
from apps.projects.models import Member
from apps.projects.roles import Permission

from ..book import Book
from ..forms import NewPeriodForm, NotesForm, PeriodEndForm
from ..progress import period_context
from ..services import periods as services


@project_view(Permission.READ)
def overview(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    context = period_context(book, book.period(number), member)
    return render(request, "monitoring/overview.html", context)


@project_view(Permission.ENTER_DATA)
def new_period(request: HttpRequest, member: Member) -> HttpResponse:
    book = Book(member.project)
    upcoming = services.next_span(book)
    if upcoming is None:
        messages.info(request, _("The crediting periods are fully covered by monitoring periods."))
        return redirect(member.project)
    span = upcoming[1]
    form = NewPeriodForm(posted(request), initial=span._asdict(), is_first=not book.periods)

    def add() -> str:
        return services.add_period(by=member, **form.cleaned_data).get_absolute_url()

    return form_page(request, form, add, "monitoring/new_period.html", member=member, span=span)


@project_view(Permission.ENTER_DATA)
def edit_period(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    form = PeriodEndForm(posted(request), initial={"end": period.end})

    def save() -> str:
        services.move_period_end(by=member, number=number, end=form.cleaned_data["end"])
        return period.get_absolute_url()

    context = {"member": member, "period": period, "is_last": period == book.periods[-1]}
    return form_page(request, form, save, "monitoring/edit_period.html", **context)


@project_view(Permission.MANAGE)
def delete_period(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    period = Book(member.project).period(number)

    def delete() -> str:
        services.delete_period(by=member, number=number)
        return member.project.get_absolute_url()

    form = forms.Form(posted(request))
    return form_page(request, form, delete, "monitoring/delete.html", member=member, object=period)


@project_view(Permission.ENTER_DATA)
def notes(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    book = Book(member.project)
    period = book.period(number)
    context = period_context(book, period, member)
    form = NotesForm(posted(request), request.FILES or None, instance=period)

    def save() -> str:
        services.edit_notes(by=member, number=number, edits=form.edits, diagram=form.picture_change)
        messages.success(request, _("Saved."))
        return period.get_absolute_url()

    return form_page(request, form, save, "monitoring/notes.html", **context)


@project_view(Permission.MANAGE)
def edit_crediting(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    crediting = Book(member.project).crediting_period(number)
    initial = {"kind": crediting.kind, "start": crediting.start, "years": crediting.years}
    form = CreditingForm(posted(request), initial=initial)
    form.fields["start"].disabled = number > 1

    def save() -> str:
        services.edit_crediting_period(by=member, number=number, **form.cleaned_data)
        return member.project.get_absolute_url()

    template = "monitoring/crediting.html"
    return form_page(request, form, save, template, member=member, crediting=crediting)


@project_view(Permission.MANAGE)
def delete_crediting(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    crediting = Book(member.project).crediting_period(number)

    def delete() -> str:
        services.delete_crediting_period(by=member, number=number)
        return member.project.get_absolute_url()

    form, template = forms.Form(posted(request)), "monitoring/delete.html"
    return form_page(request, form, delete, template, member=member, object=crediting)
