import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.common.uploads import MAX_UPLOAD
from apps.monitoring.models import Evidence
from apps.monitoring.services.evidence import safe_name

from ..cast import client_of
from ..pages import body_of, text_of

PDF = b"%PDF-1.4 invoice"


def supported(team, number=1):
    statement = team.statement(number)
    return {
        value.address
        for _p, _name, value in statement.to_check()
        if statement.evidence_for(value.address)
    }


def test_one_file_supports_several_values_and_a_row_covers_its_cells(plant):
    form = plant.form("staff", "evidence", 1)
    form.submit(
        uploads=SimpleUploadedFile("bill.pdf", PDF),
        addresses=["electricity", "fuels.2", "pre_project_cane_area"],
    )
    assert Evidence.objects.get().sha256 == hashlib.sha256(PDF).hexdigest()
    assert supported(plant) == {
        "electricity",
        "fuels.2.amount",
        "fuels.2.factor",
        "pre_project_cane_area",
    }
    assert supported(plant, 2) == {"pre_project_cane_area"}


def test_the_page_counts_the_values_that_have_none(plant):
    def lacking():
        return len(plant.get("viewer", "evidence", 1).context["statement"].lacks_evidence())

    before = lacking()
    plant.attach("fuels")
    assert lacking() == before - 4
    assert f"{before - 4} values have no evidence" in text_of(plant.get("viewer", "evidence", 1))


def test_the_same_bytes_are_stored_once_and_can_be_reused_and_detached(plant):
    evidence = plant.attach("electricity")
    assert plant.attach("electricity", name="copy.pdf") == evidence
    plant.form("staff", "value", 1, "grid_share", having="existing").submit(existing=evidence.pk)
    plant.form("staff", "value", 1, "electricity", having="detach").submit(detach=evidence.pk)
    assert supported(plant) == {"grid_share"}


@pytest.mark.parametrize(
    ("name", "content", "served_as", "disposition"),
    [
        ("a.pdf", PDF, "application/pdf", "inline"),
        ("a.html", b"\x89PNG\r\n<p>", "image/png", "inline"),
        ("a.pdf", b"<html><p>Not a PDF", "application/octet-stream", "attachment"),
        (
            "a.svg",
            b"<svg xmlns='http://www.w3.org/2000/svg'/>",
            "application/octet-stream",
            "attachment",
        ),
    ],
)
def test_a_file_is_served_by_its_bytes_and_never_as_active_content(
    plant, name, content, served_as, disposition
):
    response = plant.get(
        "viewer", "evidence_file", plant.attach("electricity", content=content, name=name).pk
    )
    assert (response["Content-Type"], response["Content-Disposition"].split(";")[0]) == (
        served_as,
        disposition,
    )
    assert response["X-Content-Type-Options"] == "nosniff"
    assert response["Content-Security-Policy"].startswith("default-src 'none'")
    assert body_of(response) == content


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ('../a"\r\n.pdf', "_a_.pdf"),
        ("ใบเสร็จ.pdf", "ใบเสร็จ.pdf"),
        ("..", "file"),
        ("x" * 300 + ".pdf", "x" * 150 + ".pdf"),
    ],
)
def test_a_files_name_is_made_harmless(given, kept):
    assert safe_name(given) == kept


def test_an_upload_past_the_limit_is_refused_by_its_announced_length(plant):
    response = client_of("staff").post(plant.url("evidence", 1), CONTENT_LENGTH=str(MAX_UPLOAD * 2))
    assert response.status_code == 413
    assert "more than 100 MB" in text_of(response)


def test_a_file_of_fifty_megabytes_is_taken(plant):
    plant.form("staff", "evidence", 1).submit(
        uploads=SimpleUploadedFile("scan.pdf", PDF + bytes(50 * 2**20)), addresses="electricity"
    )
    assert Evidence.objects.get().size > 50 * 2**20


def test_a_file_that_no_version_cites_can_be_deleted(plant, django_capture_on_commit_callbacks):
    evidence = plant.attach("electricity")
    with django_capture_on_commit_callbacks(execute=True):
        plant.form("staff", "remove_file", evidence.pk).submit()
    assert not evidence.file.storage.exists(evidence.file.name)
    assert supported(plant) == set()


def test_evidence_that_a_version_cites_stays_even_after_it_is_returned(plant):
    evidence = plant.attach("electricity")
    version = plant.submit()
    plant.send_back(version)
    plant.form("staff", "value", 1, "electricity", having="detach").submit(detach=evidence.pk)
    assert "stays on record" in text_of(plant.form("staff", "remove_file", evidence.pk).submit())
    assert "ledger.pdf" in text_of(plant.get("viewer", "version", 1, 1))
    assert body_of(plant.get("viewer", "evidence_file", evidence.pk)) == b"%PDF-1.4 ledger"


def test_a_submitted_period_takes_no_more_evidence(plant):
    form = plant.form("staff", "evidence", 1)
    plant.submit()
    assert "cannot be changed" in text_of(
        form.submit(uploads=SimpleUploadedFile("a.pdf", PDF), addresses="electricity")
    )
    assert not Evidence.objects.exists()
