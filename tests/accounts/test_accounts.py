import re

import pytest
from django.urls import reverse

from apps.accounts import setup
from apps.accounts.models import User

from ..cast import PASSWORD, client_of, user
from ..pages import Form, text_of

pytestmark = pytest.mark.django_db
NEW = {
    "name": "Administrator",
    "email": "Admin@test.example",
    "password1": PASSWORD,
    "password2": PASSWORD,
}


def test_the_first_administrator_needs_the_printed_link(client):
    page = client.get("/", follow=True)
    assert "open the link that the server printed" in text_of(page)
    assert setup.path() not in page.content.decode()
    assert client.post(reverse("setup", args=["a-guess"]), NEW).status_code == 404
    assert not User.objects.exists()


def test_the_link_works_once(client):
    assert "Your projects" in text_of(Form.open(client, setup.path()).submit(NEW))
    assert User.objects.get(email="admin@test.example").is_administrator
    assert client.post(setup.path(), {**NEW, "email": "second@test.example"}).status_code == 404


def test_an_administrator_creates_an_account_whose_owner_sets_the_password(client):
    User.objects.create_superuser("admin@test.example", "Administrator")
    form = Form.open(client_of("admin"), reverse("accounts"), having="email")
    link = re.search(
        r"/set-password/\S+", text_of(form.submit(name="Clerk", email="clerk@test.example"))
    )[0]
    response = Form.open(client, link).submit(new_password1=PASSWORD, new_password2=PASSWORD)
    assert "ask a project's manager to add clerk@test.example" in text_of(response)
    assert "has been used" in text_of(client.get(link, follow=True))


@pytest.mark.parametrize(
    ("password", "page"), [(PASSWORD, "Your projects"), ("wrong", "not correct")]
)
def test_signing_in(client, password, page):
    user("staff")
    assert page in text_of(
        Form.open(client, "/").submit(login="Staff@Test.example", password=password)
    )


def test_a_user_chooses_a_number_format_and_a_new_password():
    client = client_of("staff")
    Form.open(client, reverse("account")).submit(number_format="comma")
    Form.open(client, reverse("account_change_password")).submit(
        oldpassword=PASSWORD, password1="another long one", password2="another long one"
    )
    assert user("staff").number_format == "comma"
    assert user("staff").check_password("another long one")
