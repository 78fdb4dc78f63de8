import pytest
from django.core.exceptions import ValidationError

from apps.calculation.language.expressions import Constant
from apps.calculation.methodologies.cane_lca import field
from apps.monitoring.dependencies import flags
from apps.projects.services import change_role
from apps.verification.models import Version
from apps.verification.services.decisions import decide
from apps.verification.services.marks import marks_of, set_mark
from apps.verification.services.reviews import begin_review
from apps.verification.services.submissions import reopen, submit

from ..cast import client_of
from ..files import case
from ..pages import body_of, text_of


def test_a_returned_period_is_resubmitted_with_a_reason_and_compared(plant):
    plant.submit()
    decision = plant.form("verifier", "decide", 1, 1)
    assert "Give your reasons" in text_of(decision.submit(outcome="returned"))
    decision.submit(outcome="returned", comment="The lignite is wrong.")
    assert "The lignite is wrong." in text_of(plant.get("staff", "review", 1))
    plant.type_in("energy", {"fuels.2.amount": "1,050", "electricity:source": "Bills"})
    form = plant.form("staff", "submit", 1)
    assert "Say what has changed" in text_of(form.submit())
    form.submit(reason="Lignite corrected.")
    response = plant.get("viewer", "compare", 1)
    assert {changed.name: changed.aspects for changed in response.context["values"]} == {
        "Lignite: Amount burned": ["value"],
        "Electricity used by the ethanol factory": ["source"],
    }
    assert "Emission reductions 32,091.44 31,971.25 −120.19" in text_of(response)
    assert "32,091" in text_of(plant.get("viewer", "version_results", 1, 1))


def test_staff_may_recall_until_the_review_begins(plant):
    plant.submit()
    plant.form("staff", "recall", 1, 1).submit()
    assert plant.period().status == "draft"
    with pytest.raises(ValidationError, match="recalled"):
        begin_review(by=plant.verifier, version=Version.objects.get())
    set_mark(by=plant.verifier, version=plant.submit(), address="cane_yield", checked=True)
    assert "review has begun" in text_of(plant.form("staff", "recall", 1, 2).submit())


def test_check_marks_survive_only_on_unchanged_values(plant):
    first = plant.submit()
    for address in ("cane_yield", "farm_diesel", "burned_share", "manure_rate"):
        set_mark(by=plant.verifier, version=first, address=address, checked=True)
    plant.send_back(first)
    plant.type_in("farms", {"farm_diesel": "150", "manure_rate:source": "Another source"})
    plant.attach("burned_share")
    second = plant.submit()
    assert set(marks_of(second)) == {"cane_yield"}
    plant.send_back(second)
    plant.type_in("farms", {"farm_diesel": "140"})
    assert set(marks_of(plant.submit())) == {"cane_yield"}
    assert len(marks_of(first)) == 4


def test_opinions_come_in_period_order_and_name_their_tonnes(plant):
    first, second = plant.submit(1), plant.submit(2)
    for outcome in ("positive", "negative"):
        with pytest.raises(ValidationError, match="Period 1 needs its opinion first"):
            decide(by=plant.verifier, version=second, outcome=outcome, comment="Because.")
    assert (
        decide(
            by=plant.verifier, version=first, outcome="negative", comment="No records."
        ).certified
        == 0
    )
    assert plant.accept(second).certified == 34_339
    assert "Of which verified 34,339" in text_of(plant.get("viewer", "project"))
    assert plant.figures(1).creditable == 0


@pytest.mark.parametrize("entry", ["period", "fixed"])
def test_nobody_verifies_what_they_entered_whatever_their_role_is_now(plant, entry):
    change_role(by=plant.manager, member=plant.viewer, role="manager")
    if entry == "period":
        plant.type_in("farms", {"burned_share": "56"}, role="viewer")
    else:
        plant.form("viewer", "fixed", 1).submit(gwp_set="AR4")
    version = plant.submit()
    change_role(by=plant.manager, member=plant.viewer, role="verifier")
    assert "you cannot verify it" in text_of(plant.get("viewer", "review", 1))
    with pytest.raises(ValidationError, match="You entered data"):
        decide(by=plant.viewer, version=version, outcome="negative", comment="No.")


def test_data_in_another_period_does_not_bar_a_verifier(plant):
    change_role(by=plant.manager, member=plant.verifier, role="staff")
    plant.type_in("farms", {"burned_share": "56"}, number=2, role="verifier")
    change_role(by=plant.manager, member=plant.verifier, role="verifier")
    assert plant.accept(plant.submit()).certified == 32_091


def test_private_notes_reach_their_author_alone(plant):
    plant.submit()
    assert "a private doubt" in text_of(
        plant.form("verifier", "version", 1, 1, having="text").submit(text="a private doubt")
    )
    change_role(by=plant.manager, member=plant.viewer, role="verifier")
    for role in ("manager", "viewer"):
        for name, *arguments in (("version", 1, 1), ("versions", 1), ("history",)):
            assert b"private doubt" not in plant.get(role, name, *arguments).content
    assert b"private doubt" not in body_of(plant.get("manager", "export_project"))


def test_the_queue_holds_what_awaits_a_decision(plant):
    plant.accept(plant.submit(1))
    plant.submit(2)
    assert [
        version.period.number
        for version in client_of("verifier").get("/queue/").context["versions"]
    ] == [2]
    assert client_of("staff").get("/queue/").context["versions"] == []


def test_verified_figures_do_not_move_with_the_software(plant, monkeypatch):
    plant.accept(plant.submit())
    monkeypatch.setitem(vars(field.CARBON_IN_TRASH), "_term", Constant("0.9").outline())
    assert plant.figures(2).creditable < 34_339
    assert plant.figures(1).creditable == 32_091
    assert "× 0.45" in text_of(plant.get("viewer", "step", 1, "carbon_released"))


@pytest.fixture
def cleared_land(make_team):
    """Period 2 clears forest; its deficit lasts until period 6. All but the last are verified."""
    team = make_team(case("cane-leakage"))
    team.versions = {number: team.submit(number) for number in range(1, 7)}
    for version in team.versions.values():
        team.accept(version)
    return team


def test_reopening_flags_the_periods_that_depend_on_it_and_moves_none(cleared_land):
    team = cleared_land
    team.form("manager", "reopen", 2, 1).submit(reason="The area was wrong.")
    assert set(flags(team.results)) == {3, 4, 5, 6, 7}
    team.type_in("land", {"cane_area": "6,600"}, number=2)
    assert team.figures(6).creditable == 28_811
    team.accept(team.submit(2))
    assert {3, 4, 5, 6} == set(flags(team.results))
    with pytest.raises(ValidationError, match="Period 3 has to be submitted again"):
        team.accept(team.submit(7))


def test_reopening_a_period_that_hands_on_nothing_flags_none(cleared_land):
    reopen(by=cleared_land.verifier, version=cleared_land.versions[1], reason="A slip.")
    assert flags(cleared_land.results) == {}
    with pytest.raises(ValidationError, match="Only the version"):
        reopen(by=cleared_land.verifier, version=cleared_land.versions[1], reason="Again.")


def test_a_period_with_a_negative_opinion_pays_back_no_deficit(make_team):
    team = make_team(case("cane-leakage"))
    for number in (1, 2, 3, 4):
        team.accept(team.submit(number))
    fifth, sixth = team.submit(5), team.submit(6)
    decide(by=team.verifier, version=fifth, outcome="negative", comment="No records.")
    with pytest.raises(ValidationError, match="Period 6 has to be submitted again"):
        team.accept(sixth)
    team.send_back(sixth)
    assert round(team.figures(6).deficit_brought_forward) == 54_827
    assert (
        submit(
            by=team.staff, submittable=team.period(6), reason="The deficit changed."
        ).snapshot.figures.creditable
        == 0
    )
