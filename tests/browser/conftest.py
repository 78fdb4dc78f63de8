import os
import shutil

import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from apps.jobs.embedded import EmbeddedWorker

from ..cast import PASSWORD, user

PATIENCE_MS = 60_000
POLICY = "Content Security Policy"


@pytest.fixture
def visit(live_server, transactional_db, monkeypatch):
    """Opens a browser window, signed in as the given member of the cast if one is named."""
    # Playwright runs an event loop in this thread, which Django mistakes for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    expect.set_options(timeout=PATIENCE_MS)
    errors = []
    worker = EmbeddedWorker()
    worker.start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium"))
        )

        def is_ours(url):
            return url.startswith((live_server.url, "data:", "chrome"))

        def open_window(name=None, **options):
            page = browser.new_context(base_url=live_server.url, **options).new_page()
            page.set_default_timeout(PATIENCE_MS)
            page.on("pageerror", lambda error: errors.append(error))
            page.on("console", lambda said: POLICY in said.text and errors.append(said.text))
            page.on("request", lambda sent: is_ours(sent.url) or errors.append(sent.url))
            if name:
                page.goto("/")
                sign_in(page, name)
            return page

        yield open_window
        browser.close()
        connections.close_all()
    worker.stop()
    assert errors == []


def sign_in(page, name):
    page.fill("[name=login]", user(name).email)
    page.fill("[name=password]", PASSWORD)
    press(page, "Sign in")


def press(page, name):
    """A button or link that leads to another page."""
    target = page.get_by_role("button", name=name, exact=True).or_(
        page.get_by_role("link", name=name, exact=True)
    )
    expect(page.locator(".htmx-request")).to_have_count(0)
    with page.expect_navigation():
        target.first.click()


def paste(page, name, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.focus(f"[name='{name}']")
    page.keyboard.press("Control+V")


def drop(page, selector, name, content):
    """Drops a file on an element, as from the desktop."""
    dragged = page.evaluate_handle(
        """([name, bytes]) => {
            const dragged = new DataTransfer();
            dragged.items.add(new File([new Uint8Array(bytes)], name));
            return dragged;
        }""",
        [name, list(content)],
    )
    with page.expect_navigation():
        page.dispatch_event(selector, "drop", {"dataTransfer": dragged})


def unfold(box):
    if box.count() and not box.first.is_visible():
        for fold in box.first.locator("xpath=ancestor::details[not(@open)]/summary").all():
            fold.click()
        for tick in box.first.locator("xpath=ancestor::div[contains(@class, 'rows')]").all():
            for unticked in tick.locator(".unfold").all():
                unticked.check()


def type_in(page, name, value):
    if isinstance(value, dict):
        type_in(page, name, value["value"])
        if "source" in value:
            source = page.locator(f"[name='{name}:source']")
            details = source.locator("xpath=ancestor::details[1]")
            # A check's answer may move the summary from under the pointer.
            page.keyboard.press("Tab")
            expect(page.locator(".htmx-request")).to_have_count(0)
            if details.get_attribute("open") is None:
                details.locator("xpath=summary").press("Enter")
            source.fill(value["source"])
    elif isinstance(value, bool):
        page.check(f"[name='{name}'][value={'yes' if value else 'no'}]")
    elif page.locator(f"[name='{name}'][type=radio]").count():
        page.check(f"[name='{name}'][value='{value}']")
    else:
        unfold(page.locator(f"[name='{name}']"))
        page.fill(f"[name='{name}']", value if isinstance(value, str) else f"{value:,}")


def fill_sections(page, sections, values):
    for parameter in (declared for section in sections for declared in section.parameters):
        value = values.get(parameter.key)
        if isinstance(value, dict):
            if parameter.needs_justification:
                page.fill(f"[name='{parameter.key}:comment']", value["comment"])
            value = (
                value
                if "source" in value and not isinstance(value["value"], list)
                else value["value"]
            )
        if value == []:
            page.check(f"[name='{parameter.key}'][value=none]")
        elif isinstance(value, list):
            for position, row in enumerate(value):
                if position:
                    page.get_by_role("button", name=parameter.add_label).click()
                row_id = page.locator(f"[name='{parameter.key}:rows']").nth(position).input_value()
                for column, cell in row.items():
                    type_in(page, f"{parameter.key}.{row_id}.{column}", cell)
        elif value is not None:
            type_in(page, parameter.key, value)
    press(page, "Save and continue")
