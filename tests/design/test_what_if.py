import json
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from apps.audit.models import LogEntry

from ..files import case, encoded, expected, periods_of, variant, with_design, with_records
from ..pages import text_of


def calculated(tmp_path, document, *settings):
    (tmp_path / "p.json").write_bytes(encoded(document))
    options = [f"--set={setting}" for setting in settings]
    return json.loads(call_command("calculate", tmp_path / "p.json", "--json", *options))["periods"]


def reductions(periods):
    return [pytest.approx(Decimal(period["emission_reductions"])) for period in periods]


def test_set_gives_what_the_edited_file_would(tmp_path):
    edited = case("cane-leakage")
    for period in periods_of(edited):
        period["values"] |= {"burned_share": 0, "fuels": [], "cane_area": "60000 rai"}
    settings = ("burned_share=0", "fuels=[]", "cane_area=60000 rai")
    tried, wanted = (
        calculated(tmp_path, case("cane-leakage"), *settings),
        calculated(tmp_path, edited),
    )
    assert reductions(tried) == reductions(wanted)
    assert reductions(tried) != reductions(expected("cane-leakage")["periods"])
    assert [period["creditable"] for period in tried] == [figure["creditable"] for figure in wanted]


def test_set_wins_over_a_survey(tmp_path):
    (first, *_rest) = calculated(tmp_path, with_records(), "burned_share=0")
    assert Decimal(first["steps"]["ETB"]) == 0


def test_set_wins_over_factory_totals(tmp_path):
    totals = variant("cane-molasses", molasses_used=150150, ethanol_produced=38500)
    wanted = calculated(tmp_path, variant("cane-molasses", molasses_per_ethanol=3.5))
    assert reductions(calculated(tmp_path, totals, "molasses_per_ethanol=3.5")) == reductions(
        wanted
    )


def test_a_failed_design_stays_failed(tmp_path):
    document = with_design(variant("cane-molasses"), has_enforced_mandate=True)
    assert calculated(tmp_path, document, "burned_share=0")[0]["creditable"] == 0


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("burned_share", "KEY=VALUE"),
        ("burnt_share=0", "Did you mean burned_share"),
        ("gwp_set=AR5", "not a monitored value"),
        ("burned_share=120", "from 0 to 100"),
        ("mandate_enforced=maybe", "true or false"),
        ("fuels[9].amount=0", "no row 9"),
        ("grid_share=50", "add up to"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(tmp_path, setting, said):
    with pytest.raises(CommandError, match=said) as refusal:
        calculated(tmp_path, case("cane-molasses"), setting)
    assert refusal.value.returncode == 2


def test_the_page_shows_both_and_stores_nothing(plant):
    entries = LogEntry.objects.count()
    page = plant.form("viewer", "what_if", 1).submit({"fuels.1.amount": "0"})
    # 180 t of oil at 3.127 tCO2e/t.
    assert "Emission reductions 32,091.44 32,654.30 +562.86" in text_of(page)
    assert LogEntry.objects.count() == entries


def test_a_change_of_method_asks_for_what_it_needs(plant):
    form = plant.form("viewer", "what_if", 1)
    assert "Fuel use on gasohol: Missing" in text_of(form.submit(displacement_method="fuel-tests"))
    tests = {
        "tested_gasoline_share": "90",
        "tested_gasohol_use": "0.1",
        "tested_gasoline_use": "0.1",
    }
    page = form.submit(tests, displacement_method="fuel-tests")
    # Q goes from 21/32 to 1.
    assert "Baseline emissions 62,873.33 95,806.99" in text_of(page)
