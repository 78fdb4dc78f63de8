import pytest
from playwright.sync_api import expect

from apps.monitoring.models import Citation

from .conftest import press

pytestmark = pytest.mark.browser
BILL = {"name": "bill.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4 bill"}
ENERGY = {"fuels", "electricity", "grid_share", "grid_factor", "captive_power"}
HOLD_FILE = """size => {
  const held = new DataTransfer();
  held.items.add(new File([new Uint8Array(size)], "bill.pdf"));
  return held;
}"""


def open_page(visit, plant, role="staff", **options):
    page = visit(role, **options)
    page.goto(plant.url("evidence", 1))
    return page


def drag(page, onto, event, size=9):
    onto.dispatch_event(event, {"dataTransfer": page.evaluate_handle(HOLD_FILE, size)})


def cited():
    return {str(citation.address) for citation in Citation.objects.all()}


def test_a_file_is_attached_only_to_the_value_that_it_is_dropped_on(visit, plant):
    page = open_page(visit, plant)
    page.get_by_label("Cane yield").check()
    lignite = page.get_by_role("link", name="Lignite")
    drag(page, lignite, "dragover")
    expect(page.locator(".drop-target")).to_contain_text("Lignite")
    drag(page, lignite, "drop")
    expect(page.get_by_role("row", name="Lignite")).to_contain_text("bill.pdf")
    assert cited() == {"fuels.2"}


def test_a_file_dropped_on_a_heading_supports_the_section(visit, plant):
    page = open_page(visit, plant)
    drag(page, page.get_by_role("heading", name="Factory energy"), "drop")
    expect(page.get_by_text("The evidence is attached.")).to_be_visible()
    assert cited() == ENERGY


def test_a_dropped_file_that_is_too_large_is_not_sent(visit, plant):
    page, posts = open_page(visit, plant), []
    page.on("request", lambda sent: sent.method == "POST" and posts.append(sent))
    lignite = page.get_by_role("link", name="Lignite")
    drag(page, lignite, "drop", size=100 * 2**20 + 1)
    refusal = page.locator("[name=uploads]").evaluate("input => input.validationMessage")
    assert "more than 100 MB" in refusal
    drag(page, lignite, "drop")
    expect(page.get_by_text("The evidence is attached.")).to_be_visible()
    assert len(posts) == 1


def test_a_page_that_cannot_be_edited_takes_no_file(visit, plant):
    page = open_page(visit, plant, "viewer")
    drag(page, page.get_by_role("link", name="Lignite"), "dragover")
    expect(page.locator(".drop-target, #drop-hint, [type=checkbox]")).to_have_count(0)


@pytest.mark.parametrize("has_script", [True, False])
def test_a_section_is_ticked_as_a_whole(visit, plant, has_script):
    page = open_page(visit, plant, java_script_enabled=has_script)
    if has_script:
        page.get_by_label("All of Factory energy").check()
    else:
        with page.expect_navigation():
            page.locator("thead", has_text="Factory energy").locator("a").click()
    page.set_input_files("[name=uploads]", BILL)
    press(page, "Attach to the ticked values")
    assert cited() == ENERGY
