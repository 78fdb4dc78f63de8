"""The one way to WeasyPrint."""

import mimetypes
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.utils.translation import gettext as _

# No such host exists. It only gives the document's relative links something to resolve against.
ASSETS = "https://assets.invalid/"

Progress = Callable[[int, str], None]


class PdfUnavailableError(Exception):
    pass


def read_asset(url: str) -> bytes:
    """A report can draw on our static files and on nothing else."""
    name = url.removeprefix(ASSETS)
    path = finders.find(name) if url.startswith(ASSETS) and ".." not in name else None
    if not isinstance(path, str):
        raise ValueError(f"{url} is not one of Stillbook's assets")
    return Path(path).read_bytes()


def render_pdf(html: str, progress: Progress, images: Mapping[str, bytes]) -> bytes:
    # Imported here because it is slow to load, and needs libraries that may be missing.
    try:
        from weasyprint import HTML
        from weasyprint.urls import URLFetcher, URLFetcherResponse
    except OSError as error:
        message = _("The server lacks Pango, which PDFs need. scripts/start says how to add it.")
        raise PdfUnavailableError(message) from error

    class AssetFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            content_type = mimetypes.guess_type(url)[0] or "application/octet-stream"
            body = images.get(url.removeprefix(ASSETS)) or read_asset(url)
            return URLFetcherResponse(url, body, {"Content-Type": content_type})

    progress(25, _("Laying out the pages"))
    fetcher = AssetFetcher(fail_on_errors=True)
    document = HTML(string=html, base_url=ASSETS, url_fetcher=fetcher).render()
    progress(80, _("Writing the file"))
    content: bytes = document.write_pdf(pdf_variant="pdf/a-2b")
    return content
