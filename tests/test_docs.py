import re
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import call_command

from apps.calculation.methodologies import METHODOLOGIES

DOCS = settings.BASE_DIR / "docs"


@pytest.mark.parametrize("key", METHODOLOGIES)
def test_a_methodologys_page_is_what_its_declarations_say(key):
    out = StringIO()
    call_command("describe_methodology", key, stdout=out)
    assert (DOCS / f"{key}.md").read_text() == out.getvalue()


def test_links_between_pages_lead_somewhere():
    pages = [settings.BASE_DIR / "README.md", *DOCS.glob("*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r"\]\(([^)#]+)", page.read_text())
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_paths_that_the_architecture_names_exist():
    text = (DOCS / "architecture.md").read_text()
    paths = set(re.findall(r"[` ]((?:[a-z_]+/)+(?:\w+\.(?:py|css))?)[`\n]", text)) - {"locale/"}
    roots = (settings.BASE_DIR, settings.BASE_DIR / "apps")
    assert len(paths) > 40
    assert {path for path in paths if not any((root / path).exists() for root in roots)} == set()
