from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.verification.models import Finding, Response
from apps.verification.services.findings import raise_finding, respond

from ..cast import client_of
from ..pages import Form, text_of


@pytest.fixture
def version(plant):
    return plant.submit()


def raise_on(plant, address, **fields):
    form = Form.open(client_of("verifier"), plant.url("new_finding", 1, 1) + f"?about={address}")
    return form.submit({"kind": "CAR", "text": "Wrong.", **fields})


def test_findings_are_numbered_by_kind_and_a_double_click_makes_one(plant, version):
    for kind, text in (("CAR", "a"), ("CL", "b"), ("CAR", "c"), ("CAR", "c")):
        raise_finding(by=plant.verifier, version=version, kind=kind, text=text)
    assert list(map(str, Finding.objects.all())) == ["CAR 1", "CL 1", "CAR 2"]


def test_staff_respond_with_a_file_and_only_the_verifier_closes(plant, version):
    raise_on(plant, "")
    form = plant.form("staff", "finding", Finding.objects.get().pk)
    assert "bill.pdf" in text_of(
        form.submit(
            action="reply", text="See the bill.", file=SimpleUploadedFile("bill.pdf", b"%PDF-")
        )
    )
    assert form.submit(action="close", text="Done.").status_code == 403
    closing = plant.form("verifier", "finding", Finding.objects.get().pk)
    for _click in range(2):
        closing.submit(action="close", text="Agreed.")
    assert (Finding.objects.get().is_open, Response.objects.count()) == (False, 2)
    assert "This finding is closed" in text_of(form.submit(action="reply", text="One more thing."))


@pytest.mark.parametrize("kind", ["CAR", "CL"])
def test_an_open_request_blocks_a_positive_opinion(plant, version, kind):
    finding = raise_finding(by=plant.verifier, version=version, kind=kind, text="Why?")
    with pytest.raises(ValidationError, match=f"{kind} 1 is open"):
        plant.accept(version)
    respond(by=plant.verifier, finding=finding, action="close", text="Fine.")
    assert plant.accept(version).certified == 32_091
    with pytest.raises(ValidationError, match="Reopen the period first"):
        respond(by=plant.verifier, finding=finding, action="reopen", text="Hm.")


def test_an_open_far_blocks_nothing_and_appears_in_the_next_review(plant, version):
    finding = raise_finding(by=plant.verifier, version=version, kind="FAR", text="Fit a meter.")
    plant.accept(version)
    plant.submit(2)
    assert "Fit a meter." in text_of(plant.get("verifier", "review", 2))
    respond(by=plant.verifier, finding=finding, action="close", text="It is fitted.")
    assert "Fit a meter." not in text_of(plant.get("verifier", "review", 2))


def test_a_correct_value_shows_its_effect(plant, version):
    # 100 t more lignite at 1.2019.
    assert "−120.19 tCO₂e" in text_of(raise_on(plant, "fuels.2.amount", correct="1,050,000 kg"))
    assert "Within the threshold" in text_of(plant.get("viewer", "findings", 1))


def test_a_correct_answer_can_take_all_the_tonnes(plant, version):
    assert "−32,091.44" in text_of(raise_on(plant, "mandate_enforced", correct="True"))


def test_effects_that_offset_each_other_are_still_material(plant, version):
    raise_on(plant, "fuels.2.amount", correct="1,350")
    raise_on(plant, "fuels.1.amount", correct="80")
    response = plant.get("viewer", "findings", 1)
    found = response.context["materiality"]
    # −400 × 1.2019 and +100 × 3.127, against 2% of 32,091.44.
    assert [round(amount, 2) for amount in (found.net, found.gross, found.threshold.amount)] == [
        Decimal("-168.06"),
        Decimal("793.46"),
        Decimal("641.83"),
    ]
    assert "Material: above the threshold" in text_of(response)


def test_a_correct_value_that_gives_no_result_counts_as_material(plant, version):
    assert "cannot be calculated" in text_of(raise_on(plant, "cane_area", correct="60,000"))
    assert "count as material" in text_of(plant.get("viewer", "findings", 1))
