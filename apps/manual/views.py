"""The manual is the same on every site, and helps with signing in, so it needs no sign-in."""

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from . import pages


@login_not_required
def page(request: HttpRequest, page: str = pages.FRONT) -> HttpResponse:
    if page not in pages.sources():
        raise Http404
    context = {"shown": pages.page(page), "contents": pages.contents()}
    return render(request, "manual/page.html", context)


@login_not_required
def picture(request: HttpRequest, picture: str) -> FileResponse:
    if picture not in pages.pictures():
        raise Http404
    return FileResponse(pages.pictures()[picture].open("rb"))
