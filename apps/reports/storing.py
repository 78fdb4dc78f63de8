import secrets
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage

from apps.audit.checksums import sha256_of


def store_document(project_id: int, content: IO[bytes]) -> tuple[str, str]:
    """Its name and SHA-256. Two attempts never share a name, so the loser can delete its own."""
    content.seek(0)
    sha256 = sha256_of(content)
    name = f"projects/{project_id}/reports/{sha256}-{secrets.token_hex(4)}"
    return default_storage.save(name, File(content)), sha256
