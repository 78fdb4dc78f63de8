import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse

from ..cast import PASSWORD, client_of
from ..pages import Form, text_of


@pytest.fixture
def form(plant):
    opened = Form.open(
        client_of("staff", enforce_csrf_checks=True), plant.url("section", 1, "farms")
    )
    Session.objects.all().delete()
    return opened


def sign_in(form, page, name):
    return form.again(page).submit(login=f"{name}@test.example", password=PASSWORD)


def test_typing_survives_an_expired_sign_in(plant, form):
    page = form.submit({"cane_yield": "70", "cane_yield:comment": 'Two\n"lines"'})
    assert "What you typed is kept" in text_of(page)
    assert plant.entries()["cane_yield"].value == 62
    form.again(sign_in(form, page, "staff")).submit()
    entry = plant.entries()["cane_yield"]
    assert (entry.value, entry.comment) == (70, 'Two\n"lines"')
    assert "not saved yet" not in text_of(form.client.get("/"))


def test_typing_survives_signing_in_again_in_another_tab(plant, form):
    sign_in(form, form.client.get("/", follow=True), "staff")
    form.again(form.submit(cane_yield="70")).submit()
    assert plant.entries()["cane_yield"].value == 70


def test_the_next_person_at_that_computer_does_not_get_it(form):
    page = sign_in(form, form.submit(cane_yield="70.123"), "manager")
    assert page.request["PATH_INFO"] == reverse("home")
    assert b"70.123" not in page.content


def test_a_forged_form_is_refused_and_not_kept(plant):
    client = client_of("staff", enforce_csrf_checks=True)
    forged = {"cane_yield": "70", "form-author": f"{plant.staff.user_id}:made-up"}
    assert client.post(plant.url("section", 1, "farms"), forged).status_code == 403
    assert client.get(reverse("resume")).url == reverse("home")


def test_a_background_check_does_not_swap_in_the_sign_in_page(form):
    response = form.client.post(form.action + "check/", form.data, headers={"HX-Request": "true"})
    assert response.status_code == 401
