"""Ways in which ordinary use of the pages could certify too much."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.test import Client
from django.utils import timezone
from django_scopes import scope

from apps.dashboard.portfolio import portfolio
from apps.monitoring.models import Citation, Instrument
from apps.monitoring.services.evidence import remove_file
from apps.monitoring.services.periods import move_period_end
from apps.projects.services import add_member, set_archived
from apps.verification.confirmations import standings
from apps.verification.misstatements import materiality
from apps.verification.models import Decision, Version
from apps.verification.services.buyers import ask_buyer
from apps.verification.services.decisions import decide
from apps.verification.services.findings import raise_finding, respond
from apps.verification.services.marks import marks_of, set_mark
from apps.verification.services.submissions import reopen

from ..cast import user
from ..files import DELIVERIES, case, meter, periods_of, variant, with_design
from ..pages import Form, text_of

MOLASSES = "cane-molasses"
pytestmark = pytest.mark.usefixtures("unpaged")


@pytest.fixture
def validated(make_team):
    team = make_team(with_design(variant(MOLASSES)))
    team.validate()
    return team


@pytest.fixture
def year(make_team):
    return make_team(variant(MOLASSES))


def again(version):
    return Version.objects.get(pk=version.pk)


def test_a_version_must_have_the_validated_designs_values(validated):
    reopen(
        by=validated.manager,
        version=validated.crediting(1).versions.last(),
        reason="A better figure.",
    )
    validated.set_fixed("ethanol_energy_content", "23.4")
    inflated = validated.submit()
    validated.set_fixed("ethanol_energy_content", 21)
    validated.validate()
    with pytest.raises(ValidationError, match=r"23\.4.+ here, and “21.+ in the validated"):
        validated.accept(inflated)
    validated.send_back(inflated)
    assert validated.accept(validated.submit()).certified == 32_091


def test_a_version_must_have_the_validated_designs_details(validated):
    reopen(by=validated.manager, version=validated.crediting(1).versions.last(), reason="Smaller.")
    validated.form("manager", "edit_project").submit(scale="micro")
    version = validated.submit()
    validated.form("manager", "edit_project").submit(scale="regular")
    validated.validate()
    assert "Scale is “Microscale” here" in text_of(validated.get("verifier", "decide", 1, 1))
    with pytest.raises(ValidationError, match="validated design"):
        validated.accept(version)


@pytest.mark.parametrize(
    "change", [{"scale": "micro"}, {"host_country": "VN"}, {"location": "Elsewhere"}]
)
def test_a_renewal_does_not_unlock_what_the_first_design_fixed(validated, change):
    validated.renew()
    page = validated.form("manager", "edit_project").submit(change)
    assert "Crediting period 1 has a submitted design" in text_of(page)
    project = validated.data.project
    assert (project.scale, project.host_country) == ("regular", "TH")


@pytest.mark.parametrize("key", ["ethanol_energy_content", "pre_project_cane_area"])
def test_evidence_on_validated_fixed_values_is_locked(make_team, key):
    team = make_team(with_design(variant(MOLASSES)))
    cited = team.attach(key)
    form = team.form("staff", "value", 1, key, having="detach")
    team.validate()
    assert "submitted design" in text_of(form.submit(detach=str(cited.pk)))
    with pytest.raises(ValidationError, match="submitted design"):
        team.attach(key, content=b"other")
    with pytest.raises(ValidationError, match="submitted version"):
        remove_file(by=team.staff, evidence=cited)
    assert Citation.objects.count() == 1
    assert b'name="detach"' not in team.get("staff", "value", 1, key).content


def test_a_renewals_page_cannot_touch_what_the_first_design_locks(validated):
    validated.renew()
    page = validated.get("manager", "design_value", 2, "pre_project_cane_area")
    assert "submitted design" in text_of(page)
    assert b'type="file"' not in page.content


def ending_on(make_team, last_day):
    document, first = variant(MOLASSES), str(last_day - timedelta(300))
    document["crediting_periods"][0]["start"] = first
    periods_of(document)[0].update(start=first, end=str(last_day))
    return make_team(document)


def test_a_period_is_submitted_only_once_its_last_day_is_over(make_team):
    today = timezone.localdate()
    with pytest.raises(ValidationError, match="until its last day"):
        ending_on(make_team, today).submit()
    team = ending_on(make_team, today - timedelta(1))
    assert team.accept(team.submit()).certified == 32_091


def test_a_version_that_was_submitted_early_is_not_certified(make_team, monkeypatch):
    last_day = timezone.localdate() + timedelta(1000)
    team = ending_on(make_team, last_day)
    with monkeypatch.context() as first_release:
        first_release.setattr(timezone, "localdate", lambda: last_day + timedelta(1))
        version = team.submit()
    with pytest.raises(ValidationError, match="before its last day was over"):
        team.accept(version)


def test_other_days_need_new_confirmations_and_new_marks(year):
    first = year.submit()
    year.confirm_buyers(first)
    set_mark(by=year.verifier, version=first, address="cane_yield", checked=True)
    year.send_back(first)
    second = year.submit()
    assert (standings(second)[0].unconfirmed, list(marks_of(second))) == (0, ["cane_yield"])
    year.send_back(second)
    move_period_end(by=year.staff, period=year.period(1), end=date(2008, 6, 30))
    third = year.submit()
    assert (standings(third)[0].unconfirmed, marks_of(third)) == (38_500_000, {})
    assert "was about other days" in text_of(year.get("verifier", "buyers", 1))


def test_a_link_asks_about_the_days_of_its_own_version(year):
    first = year.submit()
    url, _is_mailed = ask_buyer(
        by=year.verifier, version=first, buyer=standings(first)[0].buyer, email="", site=""
    )
    year.send_back(first)
    move_period_end(by=year.staff, period=year.period(1), end=date(2008, 6, 30))
    second = year.submit()
    form = Form.open(Client(), url)
    assert "to 31 December 2008" in text_of(form.response)
    form.submit(claims_no_credits="on", signatory="Buyer")
    assert standings(second)[0].confirmation is None
    assert standings(again(first))[0].confirmation is None  # it came after the decision


def test_marks_are_each_verifiers_own(year):
    other = add_member(by=year.manager, user=user("second"), role="verifier")
    version = year.submit()
    set_mark(by=other, version=version, address="cane_yield", checked=True)
    assert "1 of" in text_of(year.get("second", "review", 1))
    assert "0 of" in text_of(year.get("verifier", "review", 1))
    set_mark(by=year.verifier, version=version, address="cane_yield", checked=False)
    set_mark(by=year.verifier, version=version, address="electricity", checked=True)
    assert list(marks_of(version, other.user)) == ["cane_yield"]
    year.accept(version)
    assert list(marks_of(again(version), other.user)) == ["electricity"]


def test_unticking_leaves_the_certified_version_as_it_was(year):
    first = year.submit()
    set_mark(by=year.verifier, version=first, address="cane_yield", checked=True)
    year.accept(first)
    reopen(by=year.manager, version=first, reason="A slip.")
    second = year.submit()
    set_mark(by=year.verifier, version=second, address="cane_yield", checked=False)
    assert (list(marks_of(again(first))), list(marks_of(second))) == (["cane_yield"], [])
    set_mark(by=year.verifier, version=second, address="cane_yield", checked=True)
    assert list(marks_of(second)) == ["cane_yield"]


def closed_car(team, version, lignite):
    car = raise_finding(
        by=team.verifier,
        version=version,
        kind="CAR",
        text="The bills.",
        address="fuels.2.amount",
        correct=Decimal(lignite),
    )
    respond(by=team.verifier, finding=car, action="close", text="Discussed.")
    return car


def test_a_closed_car_counts_until_its_value_is_corrected(year):
    first = year.submit()
    closed_car(year, first, 1950)
    assert round(materiality(first).net, 2) == Decimal("-1201.90")  # 1,000 t × 1.2019
    with pytest.raises(ValidationError, match="material: CAR 1"):
        year.accept(first)
    year.send_back(first)
    year.set({"fuels.2.amount": 1950})
    second = year.submit()
    assert materiality(second).uncorrected == {}
    assert year.accept(second).certified == 30_889


def test_a_small_uncorrected_misstatement_is_in_the_report(year):
    version = year.submit()
    closed_car(year, version, 1050)
    year.accept(version)
    report = year.pdf("verification")
    assert "are not corrected. Together they change the reductions by −120.19" in report
    assert "within the threshold" in report


def test_dropping_the_row_does_not_correct_a_finding(year):
    first = year.submit()
    closed_car(year, first, 1000)
    year.send_back(first)
    year.remove_row("fuels.2")
    assert round(materiality(year.submit()).net, 2) == Decimal("-1201.90")


def test_a_wrong_finding_is_withdrawn_in_the_open(year):
    version = year.submit()
    car = closed_car(year, version, 1950)
    with pytest.raises(PermissionDenied):
        respond(by=year.staff, finding=car, action="withdraw", text="Please.")
    page = year.form("verifier", "finding", car.pk).submit(action="withdraw", text="I misread.")
    assert "Withdrawn" in text_of(page)
    year.accept(version)
    assert "withdrew the correct value that was stated in CAR 1" in year.pdf("verification")


def test_a_finding_that_changes_nothing_has_no_effect(make_team):
    document = variant(MOLASSES, ethanol_produced=38_500, molasses_used=140_000)
    team = make_team(
        {**document, "instruments": [meter(measures="molasses_per_ethanol", accuracy=5)]}
    )
    version = team.submit()
    raise_finding(
        by=team.verifier,
        version=version,
        kind="CL",
        text="?",
        address="burned_share",
        correct=Decimal(55),
    )
    tried = team.form("verifier", "what_if", 1).submit(burned_share="55")
    assert (materiality(version).net, {changed.change for changed in tried.context["changes"]}) == (
        0,
        {0},
    )


def test_an_instrument_that_corrects_a_period_cannot_be_deleted(make_team):
    spare = meter(("2008-01-01", "2008-12-31"), serial="M-2")
    team = make_team({**variant(MOLASSES), "instruments": [meter(accuracy=2), spare]})
    before, (gappy, spare) = team.figures(), Instrument.objects.all()
    page = Form.open(team.client("staff"), team.url("delete_instrument", gappy.pk)).submit()
    assert "Period 1 is corrected for the days" in text_of(page)
    team.form("staff", "delete_instrument", spare.pk).submit()
    assert (list(Instrument.objects.all()), team.figures()) == ([gappy], before)


def test_a_correction_without_a_late_result_needs_an_accepted_deviation(make_team):
    team = make_team({**variant(MOLASSES), "instruments": [meter(("2008-01-01", "2008-11-30"))]})
    team.confirm_buyers(team.submit())
    form = team.form("verifier", "decide", 1, 1)
    assert "no late calibration behind it" in text_of(form.submit(outcome="positive"))
    form.submit(outcome="positive", accepts_deviations="on")
    assert Decision.objects.get().accepts_deviations
    assert "the verifier accepts this as a deviation" in team.pdf("verification")


def test_instruments_are_lines_to_tick_and_to_raise_findings_on(make_team):
    team = make_team({**variant(MOLASSES), "instruments": [meter(("2008-01-01", "2008-12-31"))]})
    first = team.submit()
    page = text_of(team.get("verifier", "review", 1))
    assert "Meter (M-1) ±0.2% No evidence + Finding Measures: Ethanol used in transport." in page
    set_mark(by=team.verifier, version=first, address="instrument-1", checked=True)
    url = team.url("new_finding", 1, 1) + "?about=instrument-1"
    assert "Meter (M-1)" in text_of(
        Form.open(team.client("verifier"), url).submit(kind="CL", text="Seal?")
    )
    team.send_back(first)
    team.form("staff", "edit_instrument", Instrument.objects.get().pk).submit(accuracy="0.1")
    assert marks_of(team.submit()) == {}


def test_only_a_verifier_of_both_projects_hears_of_their_shared_invoices(make_team):
    document = variant(MOLASSES)
    periods_of(document)[0]["deliveries"] = DELIVERIES
    other = make_team({**document, "name": "The other plant"})
    set_archived(by=other.manager, archived=True)  # which must not hide it
    team = make_team(document)
    add_member(by=team.manager, user=user("second"), role="verifier")
    version = team.submit()
    said = "The other plant, Period 1 counts 3 invoice numbers that this version counts too"
    assert said in text_of(team.get("verifier", "review", 1))
    for role in ("second", "manager", "staff", "viewer"):
        assert "The other plant" not in text_of(team.get(role, "review", 1))
    assert "other plant" not in version.snapshot.statement_json


def test_rice_buyers_may_confirm_and_a_shortfall_counts(make_team):
    team = make_team(variant("rice-all-sources", buyers=[{"name": "Oil", "transport": 1000}]))
    version = team.submit()
    assert "A positive opinion has to wait" not in text_of(team.get("verifier", "decide", 1, 1))
    url, _is_mailed = ask_buyer(
        by=team.verifier, version=version, buyer=standings(version)[0].buyer, email="", site=""
    )
    Form.open(Client(), url).submit(litres="900", claims_no_credits="on", signatory="Buyer")
    with pytest.raises(ValidationError, match="has not confirmed 100 l"):
        decide(by=team.verifier, version=version, outcome="positive", comment="")


def test_the_home_pages_estimate_covers_the_periods_that_it_credits(make_team):
    document = case(MOLASSES)
    document["crediting_periods"][0]["fixed"]["expected_annual_reductions"] = 30_000
    team = make_team(document)
    team.accept(team.submit(1))
    decide(by=team.verifier, version=team.submit(2), outcome="negative", comment="No.")
    with scope(project=team.project.pk):
        (holding,) = portfolio([team.manager])
    assert (holding.estimated, holding.creditable) == (30_000, 32_091)


def test_a_correction_to_one_half_flags_the_other(make_team):
    team = make_team(case("cane-short-periods"))
    first = team.submit(1)
    team.accept(first)
    second = team.submit(2)
    reopen(by=team.manager, version=first, reason="More was made.")
    team.set({"ethanol_produced": 17_000})
    team.accept(team.submit(1))
    with pytest.raises(ValidationError, match="Area needed earlier in the project year"):
        team.accept(second)


def test_reports_say_whether_there_is_a_validated_design(make_team):
    for document, said in (
        (variant(MOLASSES), "No validated design is on record"),
        (with_design(variant(MOLASSES)), "are those of the"),
    ):
        team = make_team(document)
        if "details" in document:
            team.validate()
        team.submit()
        assert said in team.pdf("monitoring")
        assert said in team.pdf("verification")


@pytest.mark.parametrize("dodge", [{"buyers.1.name": "Oil Ltd"}, {"buyers.1.transport": 900}])
def test_a_short_answer_outlives_the_buyers_row(make_team, dodge):
    team = make_team(
        variant("rice-all-sources", ethanol_used=1, buyers=[{"name": "Oil", "transport": 1000}])
    )
    first = team.submit()
    url, _is_mailed = ask_buyer(
        by=team.verifier, version=first, buyer=standings(first)[0].buyer, email="", site=""
    )
    Form.open(Client(), url).submit(litres="900", claims_no_credits="on", signatory="Buyer")
    team.send_back(first)
    team.set(dodge)
    second = team.submit()
    with pytest.raises(ValidationError, match="would not confirm 100 l"):
        decide(by=team.verifier, version=second, outcome="positive", comment="")
    team.send_back(second)
    team.set({"ethanol_used": "0.9"})
    decide(by=team.verifier, version=team.submit(), outcome="positive", comment="")
    assert team.period().status == "verified"


def rejected_over(team, address, correct):
    version = team.submit(1)
    car = raise_finding(
        by=team.verifier,
        version=version,
        kind="CAR",
        text="No.",
        address=address,
        correct=Decimal(correct),
    )
    decide(by=team.verifier, version=version, outcome="negative", comment="Not corrected.")
    return car


def test_a_wrong_fixed_value_is_a_misstatement_in_the_next_period_too(plant):
    plant.set_fixed("ethanol_energy_content", "21.9")
    car = rejected_over(plant, "ethanol_energy_content", 21)
    second = plant.submit(2)
    assert "were not corrected, and bear on this one" in text_of(plant.get("verifier", "review", 2))
    with pytest.raises(ValidationError, match="material: CAR 1"):
        plant.accept(second)
    respond(by=plant.verifier, finding=car, action="withdraw", text="21.9 is right.")
    assert plant.accept(second).certified > 0


def test_a_land_charge_that_was_found_too_low_is_not_passed_on_in_silence(plant):
    for number in (1, 2):
        plant.set({"cane_area": 56_600, "forest_dry_matter": 29}, number)
    rejected_over(plant, "forest_dry_matter", 180)
    second = plant.submit(2)
    assert round(materiality(second).net) == -276_833  # 1,000 ha × 151 t/ha × 11/6
    with pytest.raises(ValidationError, match="material: CAR 1"):
        plant.accept(second)


def test_an_earlier_finding_that_hands_nothing_on_stays_with_its_period(plant):
    rejected_over(plant, "fuels.2.amount", 5000)
    assert materiality(plant.submit(2)).uncorrected == {}


def test_a_calibration_from_the_future_is_no_late_result(make_team):
    team = make_team({**variant(MOLASSES), "instruments": [meter(("2150-01-01", "2150-12-31", 0))]})
    with pytest.raises(ValidationError, match="yet to come"):
        team.submit()
