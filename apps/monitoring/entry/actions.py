"""What a form of values can ask for besides saving: attaching, detaching and restoring."""

from collections.abc import Iterable, Mapping

from django.contrib import messages
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.calculation.language.entries import Address
from apps.common.errors import RefusedError
from apps.common.form_pages import refusals_as_messages
from apps.common.uploads import UploadField
from apps.projects.access import ProjectRequest

from ..models import Citation, Submittable
from ..services.evidence import attach, detach
from ..services.values import restore_value

FILES = ":files"  # how the name of a file box ends


def asks_for_more(request: ProjectRequest) -> bool:
    return bool(request.FILES or request.POST.keys() & {"detach", "restore"})


def carry_out(
    request: ProjectRequest, submittable: Submittable, sections: Mapping[str, Iterable[Address]]
) -> None:
    """`sections` gives, by the name of a section's file box, the values that it stands for."""
    for name in request.FILES:
        with refusals_as_messages(request):
            uploads = UploadField(several=True).clean(request.FILES.getlist(name))
            place = name.removesuffix(FILES)
            addresses = list(sections.get(place, [Address.parse(place)]))
            if not addresses:
                raise RefusedError("required", _("Enter this section's values, then add the file."))
            attach(by=request.member, submittable=submittable, addresses=addresses, uploads=uploads)
            message = ngettext(
                "%(files)s is attached.",
                "%(files)s is attached to %(count)d values.",
                len(addresses),
            )
            files = ", ".join(f"“{upload.name}”" for upload in uploads)
            messages.success(request, message % {"files": files, "count": len(addresses)})
    with refusals_as_messages(request):
        for cited in Citation.of(submittable).filter(pk__in=_numbers(request, "detach")):
            file, address = cited.evidence, cited.address
            detach(by=request.member, submittable=submittable, evidence=file, address=address)
            messages.success(request, _("“%s” is detached.") % file)
        for sequence in _numbers(request, "restore"):
            restore_value(by=request.member, submittable=submittable, sequence=sequence)
            messages.success(request, _("The earlier value is back."))


def _numbers(request: ProjectRequest, name: str) -> list[int]:
    texts = request.POST.getlist(name)
    return [int(text) for text in texts if text.isdecimal() and len(text) < 10]
