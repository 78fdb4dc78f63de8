import secrets
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile


@cache
def stored_secret_key(data_dir: Path) -> str:
    path = data_dir / "secret_key"
    if not path.exists():
        # Linking is atomic, so processes that start together agree on one whole key.
        with NamedTemporaryFile("w", dir=data_dir) as candidate, suppress(FileExistsError):
            candidate.write(secrets.token_urlsafe(50))
            candidate.flush()
            path.hardlink_to(candidate.name)
    return path.read_text().strip()
