from django.utils.translation import gettext as _

from apps.common.errors import RefusedError, member_of
from apps.jobs.queue import enqueue, retry
from apps.monitoring.data import ProjectData
from apps.monitoring.models import Submittable
from apps.projects.access import write_access
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.models import AnyVersion

from .basis import current_document, kinds_of, replace_document
from .models import AnyDocument, DocumentKind
from .tasks import make_report


def request_document(
    *, by: Member, submittable: Submittable, kind: DocumentKind, version: AnyVersion | None = None
) -> AnyDocument:
    """Have a job make a document of `version`, or of what stands now. Asking twice makes one."""
    with write_access(by, Permission.READ):
        submittable = ProjectData().current(submittable)
        kind = member_of(DocumentKind, kind, "kind")
        version = version or (submittable.versions.last() if submittable.is_frozen else None)
        is_anothers = version and version.submittable != submittable
        if kind not in kinds_of(submittable, version) or is_anothers:
            raise RefusedError("invalid_choice", _("There is no such document."), "kind")
        document = current_document(submittable, version, kind)
        if document is None:
            job = enqueue(make_report, project_id=by.project_id, requested_by=by.user)
            document = replace_document(submittable, version, kind, job)
        elif not document.file:
            retry(document.job, requested_by=by.user)
        return document
