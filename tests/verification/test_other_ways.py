"""Giving an amount in the other way sheds no correction, no change and no finding."""

from decimal import Decimal

import pytest

from apps.verification.misstatements import materiality
from apps.verification.services.findings import raise_finding

from ..cast import draft_statement
from ..files import DROP, meter, periods_of, results_of, variant

ONE_MILL = {
    "sugar_recovery": 10,
    "molasses_recovery": 4.5,
    "molasses_sugars": 47,
    "raw_sugar_sugars": 99,
}
MILL = {"name": "River", "molasses": 150_150, **ONE_MILL, "emissions": 0}
AS_ONE = {**ONE_MILL, "mills": DROP, "mill_emissions": 0}
BY_SHARES = {"grid_electricity": DROP, "electricity": 1000, "grid_share": 100, "captive_power": []}
METERED = {"grid_electricity": 1000, "captive_power": []}


def year(measures=None, **values):
    document = variant("cane-as-metered", **{"mills": [MILL], **METERED, **values})
    return document | {"instruments": [meter(measures=measures, accuracy=10)] if measures else []}


@pytest.mark.parametrize(
    ("measures", "other_way"),
    [
        ("mills.sugar_recovery", AS_ONE),
        ("mills.molasses_sugars:River", AS_ONE),
        ("molasses_sugars", AS_ONE),
        ("grid_electricity", BY_SHARES),
        ("electricity", BY_SHARES),
    ],
)
def test_a_missed_calibration_costs_the_same_in_either_way(measures, other_way):
    calibrated, one, other = (
        round(results_of(document)[0].figures.emission_reductions, 6)
        for document in (year(), year(measures), year(measures, **other_way))
    )
    assert one == other < calibrated


def test_an_instrument_that_corrects_nothing_is_warned_of_and_reported_so(make_team, unpaged):
    team = make_team(year("captive_power.fuel_energy"))
    assert "corrects-nothing" in [check.code for check in team.result().checks]
    report = team.pdf("monitoring")
    assert "No value of this period is linked to it, so nothing is corrected." in report
    assert "is corrected by" not in report


def test_a_change_of_way_is_listed_with_its_tonnes(make_team):
    document = year()
    by_shares = {**BY_SHARES, "electricity": 400}
    later = periods_of(year(**AS_ONE, **by_shares))[0] | {
        "start": "2009-01-01",
        "end": "2009-12-31",
    }
    document["crediting_periods"][0]["monitoring_periods"].append(later)
    team = make_team(document)
    team.accept(team.submit())
    found = [(c.name, round(c.tonnes, 6)) for c in draft_statement(2).changes]
    assert found == [("Feedstock", 0), ("Factory energy", 312)]  # 600 MWh × 0.52
    team.submit(2)
    page = team.client("verifier").get(team.url("version", 2, 1), {"show": "changed"})
    shown = page.content.decode()
    assert ('value="grid_share"' in shown, 'value="cane_yield"' in shown) == (True, False)


@pytest.mark.parametrize(
    ("address", "correct", "changes", "effect"),
    [
        ("grid_electricity", 3000, BY_SHARES, "-1040.00"),
        # 12,000 GJ at 40 in place of 48 GJ/t is 50 t more, at 2.693.
        ("fuels.2.heating_value", 40, {"fuels.2.amount": "250 t"}, "-134.65"),
    ],
)
def test_a_finding_keeps_its_effect(make_team, address, correct, changes, effect):
    team = make_team(year())
    first = team.submit()
    said = {"kind": "CAR", "text": "No.", "address": address, "correct": Decimal(correct)}
    raise_finding(by=team.verifier, version=first, **said)
    team.send_back(first)
    typed = {key: "" if v is DROP else str(v) for key, v in changes.items() if v != []}
    team.type_in("energy", typed)
    assert round(materiality(team.submit()).net, 2) == Decimal(effect)
