"""A period's notes for the report, and its line diagram."""

from collections.abc import Mapping
from typing import Any, Literal

from django.core.files import File
from django.utils.translation import gettext as _
from PIL import Image

from apps.audit import log
from apps.calculation.engine.inputs import PERIOD_NOTES
from apps.common.errors import RefusedError
from apps.common.stale import Edit
from apps.projects.edits import apply_edits
from apps.projects.models import Member

from ..models import MonitoringPeriod
from .evidence import keep_file
from .values import editing

MAX_PIXELS = 40_000_000


def edit_notes(
    *,
    by: Member,
    period: MonitoringPeriod,
    edits: Mapping[str, Edit],
    diagram: "File[Any] | Literal[False] | None" = None,
) -> None:
    """Save the notes. `diagram` is a new picture, or False to go back to the drawn one."""
    with editing(by, period) as (_data, period):
        apply_edits(by.user, period, edits, PERIOD_NOTES)
        if isinstance(diagram, File):
            _require_picture(diagram)
        if diagram is not None:
            period.diagram = keep_file(by=by, file=diagram) if isinstance(diagram, File) else None
            log.save(by.user, period, label=f"{period} · line diagram: {period.diagram or 'drawn'}")


def _require_picture(file: "File[Any]") -> None:
    try:
        image = Image.open(file, formats=("PNG", "JPEG"))
        if image.width * image.height > MAX_PIXELS:
            message = _("The picture has more than 40 million pixels.")
            raise RefusedError("too_large", message, "picture")
        image.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        message = _("This is not a whole PNG or JPEG picture.")
        raise RefusedError("invalid", message, "picture") from None
