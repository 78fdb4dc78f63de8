"""An import's steps, as a clerk takes them."""

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.jobs.embedded import run_waiting_jobs

from ..cast import client_of
from ..pages import Form, text_of


def upload(team, kind, content, number=1):
    """Returns the form that confirms the columns."""
    file = SimpleUploadedFile(
        "records.csv", content.encode() if isinstance(content, str) else content
    )
    form = team.form("staff", "import_records", number, kind)
    address = form.submit(file=file).request["PATH_INFO"]
    run_waiting_jobs()
    return Form.open(form.client, address)


def step(form, changes=None, query=""):
    address = form.submit(changes).request["PATH_INFO"]
    run_waiting_jobs()
    return form.client.get(address + query)


def commit(page):
    return Form(page.client, page, having="commit").submit(commit=page.context["seen"])


def import_(team, kind, content, number=1, query=""):
    return commit(step(upload(team, kind, content, number), query=query))


def undo(team, upload):
    return text_of(
        client_of("staff").post(team.url("take_back_import", upload.pk), {"undo": ""}, follow=True)
    )


def preview(team, kind, content, query=""):
    return step(upload(team, kind, content), query=query)


def questions(page):
    return [question.key for question in page.context["outcome"].questions]


def answer(page, answers, **others):
    keys = [question.key for question in page.context["form"].questions]
    changes = {f"answer_{keys.index(key)}": value for key, value in answers.items()}
    return step(Form(page.client, page), changes | others)


def surveyed_area(team, number=1):
    return team.statement(number).records["survey"].totals["area"]
