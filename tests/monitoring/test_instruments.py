from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.monitoring.models import Calibration, Instrument

from ..cast import client_of
from ..files import case, meter
from ..pages import text_of

METER = {
    "name": "Flow meter",
    "serial": "F-1",
    "in_service_from": "2008-01-01",
    "measures": "ethanol_used",
}


@pytest.mark.parametrize("typed", ["0.2", "0.2%", "0.20 %"])
def test_an_accuracy_is_a_percentage_however_it_is_typed(plant, typed):
    plant.form("staff", "new_instrument").submit(METER, accuracy=typed)
    assert plant.used("ethanol_used") == 38_423_000


@pytest.mark.parametrize(("typed", "cause"), [("20", "at most 10%"), ("0,2", "If you mean 0.2")])
def test_an_accuracy_that_would_be_misread_is_refused(plant, typed, cause):
    assert cause in text_of(plant.form("staff", "new_instrument").submit(METER, accuracy=typed))
    assert not Instrument.objects.exists()


def test_a_calibration_closes_the_gap_and_its_certificate_is_frozen_with_the_version(plant):
    form = plant.form("staff", "new_instrument")
    form = form.again(form.submit(METER, accuracy="0.2", in_service_until="2008-12-31"))
    response = form.submit(
        day="2008-01-01", valid_until="2008-12-31", file=SimpleUploadedFile("c.pdf", b"%PDF-c")
    )
    assert "No valid calibration" not in text_of(response)
    assert [file.purposes for file in plant.submit().snapshot.statement.evidence] == [
        ("Calibration of Flow meter (F-1)",)
    ]


def test_the_register_changes_drafts_and_not_submitted_periods(make_team):
    team = make_team(
        {**case("cane-molasses"), "instruments": [meter(("2008-01-01", "2011-12-31"))]}
    )
    team.submit()
    team.form("staff", "delete_calibration", Calibration.objects.get().pk).submit()
    team.form("staff", "edit_instrument", Instrument.objects.get().pk).submit(accuracy="1")
    assert team.figures(1).creditable == 32_091
    assert team.used("ethanol_used", 2) == 39_400_000 * Decimal("0.99")


@pytest.mark.parametrize(
    ("days_left", "warning"), [(90, None), (30, "runs out on"), (-1, "ran out on")]
)
def test_staff_are_warned_before_a_calibration_runs_out(make_team, days_left, warning):
    until = timezone.localdate() + timedelta(days=days_left)
    team = make_team({**case("cane-juice"), "instruments": [meter(("2007-01-01", str(until)))]})
    for page in (text_of(client_of("staff").get("/")), text_of(team.get("staff", "project"))):
        assert warning in page if warning else "its calibration" not in page
