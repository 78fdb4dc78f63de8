import re
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import call_command
from django.urls import get_resolver, resolve

from apps.calculation.methodologies import METHODOLOGIES
from apps.manual import pages, topics

from .cast import client_of
from .pages import body_of
from .test_access import patterns

DOCS = settings.BASE_DIR / "docs"


@pytest.mark.parametrize("key", METHODOLOGIES)
def test_a_methodologys_page_is_what_its_declarations_say(key):
    out = StringIO()
    call_command("describe_methodology", key, stdout=out)
    assert (DOCS / f"{key}.md").read_text() == out.getvalue()


def leads_somewhere(link):
    path, _mark, anchor = link.partition("#")
    name = resolve(path).kwargs.get("page", pages.FRONT)
    is_there = name in pages.sources()
    return is_there and anchor in {"", *(heading.anchor for heading in pages.page(name).headings)}


def test_links_between_pages_lead_somewhere():
    links = [
        (page.url if link.startswith("#") else "") + link
        for page in map(pages.page, pages.sources())
        for link in page.links
        if not link.startswith("https://")
    ]
    assert len(links) > 30
    assert [link for link in links if not leads_somewhere(link)] == []


def test_every_page_has_a_part_of_the_manual():
    urls = {url.name: url.callback.__module__ for url in patterns(get_resolver())}
    found = {name: topics.topic_of(name, module) for name, module in urls.items()}
    general = {name for name, topic in found.items() if topic == pages.FRONT}
    assert general == {"health", "ready", "mfa_index", "manual", "manual_page", "manual_picture"}
    assert set(topics.BY_URL_NAME) <= set(urls)
    links = {pages.url_of(*t.split("#")) for t in (*found.values(), *topics.BY_APP.values())}
    assert [link for link in links if not leads_somewhere(link)] == []


@pytest.mark.parametrize(
    ("path", "link"),
    [
        ("/projects/new/", "/manual/staff/#setting-up"),
        ("/account/password/", "/manual/administration/#signing-in"),
        ("/no-such-page/", "/manual/"),
    ],
)
def test_a_page_links_to_it(db, path, link):
    assert f'<a href="{link}">Help</a>' in client_of("staff").get(path).content.decode()


def test_the_manual_is_served_with_its_tables_and_its_picture(db, client):
    front = client.get("/manual/").content.decode()
    assert '<td><a href="/manual/staff/">Guide for staff</a></td>' in front
    (picture,) = re.findall(r'<img src="(/manual/[^"]+)"', front)
    assert body_of(client.get(picture)) == (DOCS / "results.png").read_bytes()
    for name in pages.sources():
        assert "style=" not in client.get(pages.url_of(name)).content.decode()
    assert client.get("/manual/settings/").status_code == 404


def test_the_paths_that_the_architecture_names_exist():
    text = (DOCS / "architecture.md").read_text()
    paths = set(re.findall(r"[` ]((?:[a-z_]+/)+(?:\w+\.(?:py|css))?)[`\n]", text)) - {"locale/"}
    roots = (settings.BASE_DIR, settings.BASE_DIR / "apps")
    assert len(paths) > 40
    assert {path for path in paths if not any((root / path).exists() for root in roots)} == set()
