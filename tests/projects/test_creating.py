from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from apps.calculation.methodologies import METHODOLOGIES
from apps.projects.access import memberships

from ..cast import client_of, user
from ..files import case, encoded
from ..pages import Form, text_of
from .test_projects import NEW


def names():
    return [member.project.name for member in memberships(user("staff"))]


def test_a_form_that_arrives_twice_makes_one_project(db):
    form = Form.open(client_of("staff"), reverse("new_project"))
    assert form.submit(NEW).redirect_chain == form.submit(NEW).redirect_chain
    assert names() == ["A plant"]
    form.submit(NEW | {"name": "Another, after Back"})
    Form.open(client_of("staff"), reverse("new_project")).submit(NEW)
    assert names() == ["A plant", "A plant", "Another, after Back"]


def test_a_file_that_arrives_twice_at_once_makes_one_project(transactional_db):
    clients = [client_of("staff"), client_of("staff")]
    data = Form.open(clients[0], reverse("import_project")).data

    def send(client):
        file = SimpleUploadedFile("p.json", encoded(case("cane-molasses")))
        with closing(connection):
            return client.post(reverse("import_project"), {**data, "file": file}).url

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(send, clients)
    assert first == second
    assert len(names()) == 1


@pytest.mark.parametrize("key", METHODOLOGIES)
def test_a_methodology_is_described_where_it_is_chosen(db, key):
    page = client_of("staff").get(reverse("new_project"))
    assert METHODOLOGIES[key].status in text_of(page)
    assert f'href="/manual/{key}/"' in page.content.decode()


def test_one_without_a_description_shows_its_title(db, monkeypatch):
    monkeypatch.setitem(METHODOLOGIES, "new", replace(METHODOLOGIES["rice"], key="new"))
    page = client_of("staff").get(reverse("new_project"))
    assert "from broken rice only" in text_of(page)
    assert text_of(page).count(METHODOLOGIES["rice"].title) == 1
    assert 'href="/manual/methodologies/"' in page.content.decode()


def test_a_refused_form_keeps_its_answers(db):
    form = Form.open(client_of("staff"), reverse("new_project"))
    again = form.again(form.submit(NEW | {"years": "8"}))
    assert {name: again[name] for name in NEW} == NEW
