"""What site.js and paper.css do on every page."""

import pytest
from playwright.sync_api import expect

from apps.accounts.models import User

from ..cast import Team, user
from ..files import case
from ..pages import pdf_text
from .conftest import press

pytestmark = pytest.mark.browser
SUBMIT = """name => {
    const button = document.querySelector(`main button[name=${name}]`);
    let isSent = false;
    addEventListener("submit", (event) => { isSent = !event.defaultPrevented; }, { once: true });
    button.click();
    return isSent;
}"""


def test_a_form_is_sent_once_with_its_button_and_again_after_back(visit):
    team, page, posts = Team(case("rice-long-an")), visit("manager"), []
    page.on("request", lambda sent: sent.method == "POST" and posts.append(sent.post_data))
    page.goto(team.url("edit_member", team.viewer.pk))
    # One that a script held back does not count as sent.
    page.evaluate("document.addEventListener('submit', e => e.preventDefault(), { once: true })")
    assert page.evaluate(SUBMIT, "remove") is False
    with page.expect_navigation():
        assert page.evaluate(f"['remove', 'remove'].map({SUBMIT})") == [True, False]
    assert ["remove=" in data for data in posts] == [True]
    page.goto(team.url("edit_project"))
    for _time in range(2):
        press(page, "Save")
        page.go_back()
    assert len(posts) == 3


def test_a_form_can_be_sent_again_after_stop(visit):
    team, page = Team(case("rice-long-an")), visit("manager")
    page.goto(team.url("edit_project"))
    page.route("**/edit/", lambda route: None)
    page.evaluate("""() => new Promise((done) => {
        navigation.addEventListener("navigate", () => setTimeout(() => done(stop())));
        document.querySelector("main form").requestSubmit();
    })""")
    expect(page.locator("form[data-sending]")).to_have_count(0, timeout=10_000)


@pytest.mark.parametrize("is_secure", [True, False])
def test_a_link_is_copied(visit, is_secure):
    team, page = Team(case("rice-long-an")), visit("manager")
    if not is_secure:
        page.add_init_script("delete Navigator.prototype.clipboard")
    page.goto(team.url("members"))
    page.fill("[name=user]", "new@test.example")
    press(page, "Add")
    page.reload()
    link = page.inner_text("#link")
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    press(page, "Back to the people")
    page.press("[name=user]", "ControlOrMeta+V")
    expect(page.locator("[name=user]")).to_have_value(link)


def test_the_browser_gives_its_zone_and_its_way_with_numbers(visit):
    User.objects.filter(pk=user("staff").pk).update(awaits_number_format=True)
    visit("staff", timezone_id="Asia/Ho_Chi_Minh", locale="vi-VN")
    assert (user("staff").time_zone, user("staff").number_format) == ("Asia/Ho_Chi_Minh", "comma")


def test_paper_has_the_content_and_none_of_the_controls(visit):
    team, page = Team(case("rice-long-an")), visit("manager")
    page.goto(team.url("edit_project"))
    page.fill("[name=purpose]", "A line.\n" * 12 + "The last line.")
    printed = pdf_text(page.pdf())
    assert "The last line." in printed
    assert [word for word in ("Sign out", "Instruments", "Save") if word in printed] == []
    page.fill("[name=purpose]", page.locator("[name=purpose]").text_content())
    press(page, "Archive the project")
    page.goto("/")
    assert team.project.name in pdf_text(page.pdf())  # from inside a closed fold
