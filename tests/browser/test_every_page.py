"""Each page that a link leads to in the demo, at desktop width and on a small phone."""

from io import StringIO
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.management import call_command
from django.test import Client
from django.urls import resolve

from apps.accounts.models import User

pytestmark = pytest.mark.browser
DOWNLOADS = ("export_project", "export_records", "survey_form", "evidence_file", "download_report")
LINKS = "[...document.querySelectorAll('a[href]')].map(a => a.href)"


def kind_of(path):
    """One page stands for its kind, but each form for values is a kind of its own."""
    match = resolve(path)
    return match.url_name, match.kwargs.get("slug") in ("energy", "investment", "applicability")


@pytest.mark.parametrize(("role", "at_least"), [("manager", 40), ("verifier", 30)])
def test_no_page_is_broken_too_wide_or_hard_to_use(visit, live_server, role, at_least):
    call_command("load_demo", stdout=StringIO())
    client, page, axe = Client(), visit(), Axe()
    client.force_login(User.objects.get(email=f"{role}@demo.example"))
    session = {"name": "sessionid", "value": client.session.session_key, "url": live_server.url}
    page.context.add_cookies([session])
    waiting, seen, faults = ["/"], {kind_of("/")}, []
    while waiting:
        path = waiting.pop(0)
        page.set_viewport_size({"width": 1280, "height": 900})
        if (status := page.goto(path).status) != 200:
            faults.append(f"{path}: {status}")
        for link in (urlsplit(href).path for href in page.evaluate(LINKS)):
            if (kind := kind_of(link)) not in seen and kind[0] not in DOWNLOADS:
                seen.add(kind)
                waiting.append(link)
        page.set_viewport_size({"width": 360, "height": 740})
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            faults.append(f"{path}: wider than the phone")
        faults += [
            f"{path}: {violation['id']} at {violation['nodes'][0]['target']}"
            for violation in axe.run(page, options={"iframes": False}).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    assert faults == []
    assert len(seen) >= at_least
