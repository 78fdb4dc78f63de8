import errno
import logging
import sys
from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.core.files.storage import default_storage
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from .upgrade import is_migrated

logger = logging.getLogger(__name__)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    return HttpResponse("alive", content_type="text/plain")


@login_not_required
@never_cache
def ready(request: HttpRequest) -> HttpResponse:
    """The broker is left out: while it is down the site works, and its jobs wait."""
    try:
        default_storage.exists("ready")
        is_ready = is_migrated()
    except Exception as error:
        logger.warning("Not ready: %r", error)
        is_ready = False
    status = HTTPStatus.OK if is_ready else HTTPStatus.SERVICE_UNAVAILABLE
    return HttpResponse("ready" if is_ready else "not ready", "text/plain", status)


def server_error(request: HttpRequest) -> HttpResponse:
    """Render without the request, since its user would have to come from the database."""
    error, status, cause = sys.exception(), HTTPStatus.INTERNAL_SERVER_ERROR, ""
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        status = HTTPStatus.INSUFFICIENT_STORAGE
        cause = _("The server's disk is full, so nothing was stored. Tell your administrator.")
    elif isinstance(error, OperationalError | InterfaceError):
        status = HTTPStatus.SERVICE_UNAVAILABLE
        cause = _("The database cannot be used at the moment.")
    return HttpResponse(render_to_string("500.html", {"cause": cause}), status=status)
