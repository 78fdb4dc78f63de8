"""What changed since the last opinion is put before the verifier, with its tonnes."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from apps.calculation.methodologies.cane_lca.survey import FARM_SURVEY
from apps.common.digests import digest
from apps.imports.services import commit, start_import, undo
from apps.imports.targets.base import Mode
from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.models import Calibration, Instrument
from apps.monitoring.services.instruments import add_calibration
from apps.monitoring.services.periods import add_period, delete_period, edit_crediting_period
from apps.monitoring.services.records import correct_row
from apps.projects.services import add_member, remove_member
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import reopen

from ..cast import draft_statement, user
from ..files import (
    DELIVERIES,
    SURVEY,
    case,
    meter,
    monthly,
    periods_of,
    variant,
    with_design,
)
from ..pages import text_of

MOLASSES = "cane-molasses"
# 38,500 kl × 2.48849315 t/kl, which is the baseline at a Q of 1.
GASOLINE = Decimal(38_500) * (Decimal("2.5") - Decimal("0.24") * 350 / 7300)


def listed(number=1):
    return [
        (c.topic, c.name, c.before, c.after, None if c.tonnes is None else round(c.tonnes))
        for c in draft_statement(number).changes
    ]


def same_years(**additions):
    """Two equal years."""
    document = {**case(MOLASSES), **additions}
    first, second, _third = periods_of(document)
    document["crediting_periods"][0]["monitoring_periods"] = [
        first,
        {**second, "values": first["values"]},
    ]
    return document


@pytest.fixture
def verified(make_team):
    team = make_team(same_years())
    team.accept(team.submit(1))
    return team


def test_setting_a_project_up_is_no_change(make_team):
    team = make_team(with_design(same_years(instruments=[meter(("2008-02-01", "2010-01-01"))])))
    team.validate()
    assert team.submit(1).snapshot.statement.changes == ()
    assert "Nothing that bears on this period" in text_of(team.get("verifier", "review", 1))


def test_a_fixed_value_is_listed_with_who_when_and_tonnes_on_the_page_and_in_b2(verified):
    verified.set_fixed("ethanol_energy_content", 22)
    assert listed(2) == [
        (
            "Fixed value",
            "Energy content of ethanol",
            "21\xa0MJ/l",
            "22\xa0MJ/l",
            round(GASOLINE / 32),
        )
    ]
    (change,) = verified.submit(2).snapshot.statement.changes
    when = f"{change.at:%-d %b %Y, %H:%M} UTC"
    row = f"Energy content of ethanol 21 MJ/l 22 MJ/l Test manager {when} +2,993.97"
    page = text_of(verified.get("verifier", "review", 2))
    assert page.index(row) < page.index("Baseline emissions")
    assert row in verified.pdf("monitoring", 2).partition("B.2 Deviations")[2].partition("B.3")[0]


def test_a_change_made_while_a_version_waited_is_not_covered_by_its_opinion(make_team):
    team = make_team(same_years())
    first = team.submit(1)
    team.set_fixed("ef1", "0.01")
    team.accept(first)
    assert [row[:4] for row in listed(2)] == [
        ("Fixed value", "N₂O-N from nitrogen applied", "0.0125 (default)", "0.01")
    ]


def test_what_an_opinion_has_covered_is_not_listed_again(make_team):
    team = make_team(same_years())
    team.set_fixed("ethanol_energy_content", 22)
    assert len(listed(1)) == 1
    team.accept(team.submit(1))
    assert listed(2) == []


def test_a_value_that_was_set_back_says_so(verified):
    for energy in (23, 21):
        verified.set_fixed("ethanol_energy_content", energy)
    (change,) = draft_statement(2).changes
    assert (change.before, change.note) == ("23\xa0MJ/l", "It was changed and then set back.")


def test_details_dates_and_people(verified):
    verified.form("manager", "edit_project").submit(scale="micro", location="Elsewhere")
    edit_crediting_period(
        by=verified.manager,
        crediting=verified.crediting(1),
        kind="renewable",
        start=date(2008, 1, 1),
        years=6,
    )
    remove_member(by=verified.manager, member=verified.verifier)
    add_member(by=verified.manager, user=user("friend"), role="verifier")
    assert listed(2) == [
        ("Details", "Scale", "Regular", "Microscale", None),
        ("Details", "Location", "Not entered", "Elsewhere", None),
        ("Dates", "Crediting period 1: Length in years", "7", "6", None),
        ("People", "Test verifier <verifier@test.example>", "Verifier", "Not a member", None),
        ("People", "Test friend <friend@test.example>", "Not a member", "Verifier", None),
    ]


def test_a_revision_of_the_design_and_its_answers(make_team):
    team = make_team(with_design(variant(MOLASSES), built_without_credits=True))
    team.form("manager", "design_page", 1, "baseline").submit(built_without_credits="no")
    assert listed() == [("Design", "The plant would be built without credits", "Yes", "No", 32_091)]
    team.validate()
    assert listed() == []
    reopen(by=team.manager, version=team.crediting(1).versions.last(), reason="More.")
    assert listed() == [("Design", "Crediting period 1", "Validated", "Revised", None)]


# 2% of the ethanol, each litre of which is worth its baseline less its field, mill and tanker.
def two_percent(team):
    steps = team.statement().steps
    return round(
        (steps["BE"].value - sum(steps[k].value for k in ("PE_field", "PE_mill", "TE"))) / 50
    )


def test_an_instrument_edited_out_of_the_period_and_then_deleted(make_team):
    team = make_team(same_years(instruments=[meter(accuracy=2)]))
    instrument = Instrument.objects.get()
    team.form("staff", "edit_instrument", instrument.pk).submit(in_service_from="2020-01-01")
    before, after = "First day in service: 1 January 2007", "First day in service: 1 January 2020"
    assert listed() == [("Instrument", "Meter (M-1)", before, after, two_percent(team))]
    team.form("staff", "delete_instrument", instrument.pk).submit()
    ((_topic, _name, _before, after, tonnes),) = listed()
    assert (after, tonnes) == ("Deleted", two_percent(team))
    team.accept(team.submit(1))
    assert [row[4] for row in listed(2)] == [two_percent(team)]


def test_calibrations_that_are_added_late_or_deleted(make_team):
    team = make_team(same_years(instruments=[meter(("2009-01-01", "2009-12-31", 4), accuracy=2)]))
    team.form("staff", "delete_calibration", Calibration.objects.get().pk).submit()
    ((topic, _name, before, after, tonnes),) = listed()
    assert (topic, after, "error found 4%" in before, tonnes > 0) == (
        "Calibration",
        "Deleted",
        True,
        True,
    )
    team.send_back(team.submit())
    add_calibration(
        by=team.staff,
        instrument=Instrument.objects.get(),
        day=date(2008, 1, 1),
        valid_until=date(2008, 12, 31),
    )
    assert listed()[-1][2:] == (
        "Not recorded",
        "Calibrated on 1 January 2008, valid until 31 December 2008",
        two_percent(team),
    )


def test_a_row_that_the_period_before_had(verified):
    verified.remove_row("fuels.2", 2)
    name, figures = (
        "Fossil fuels burned for heat: Lignite",
        "Amount burned 950\xa0t; Emission factor 1.2019\xa0tCO₂e/t",
    )
    assert listed(2) == [("Row dropped", name, figures, "Not listed", 1142)]  # 950 × 1.2019


def test_a_row_that_was_never_carried_over(make_team):
    team = make_team(variant(MOLASSES))
    add_period(by=team.staff, start=date(2009, 1, 1), end=date(2009, 12, 31))
    team.set(
        {
            at: e
            for at, e in team.data.inputs.crediting_periods[0].periods[0].values.items()
            if at[:2] != ("fuels", "2")
        },
        2,
    )
    (change,) = draft_statement(2).changes
    assert (change.who, change.note, round(change.tonnes)) == (
        "Test staff",
        "The period before has it; this one was set up without it.",
        1142,
    )


def test_a_row_entered_and_removed_in_a_first_period(make_team):
    team = make_team(variant(MOLASSES))
    team.remove_row("captive_power.3")
    team.set({"grid_share": 17})
    assert [(row[0], row[4]) for row in listed()] == [("Row dropped", 586)]  # 6.1 TJ × 96.1


@pytest.mark.parametrize("amount", ["200000 l", monthly(2008, [100, 100] + [0] * 10, "m3")])
def test_a_removed_fuel_that_was_given_by_volume_has_its_tonnes(make_team, amount):
    oil = {"name": "Oil", "amount": amount, "density": 950, "factor": 3}
    team = make_team(variant(MOLASSES, fuels=[{"name": "Coal", "amount": 1, "factor": 2}, oil]))
    team.remove_row("fuels.2")
    assert [(row[0], row[4]) for row in listed()] == [("Row dropped", 570)]  # 190 t × 3


def test_a_row_that_is_renamed_and_then_dropped_is_listed_once(verified):
    verified.set({"fuels.2.name": "Brown coal"}, 2)
    verified.remove_row("fuels.2", 2)
    assert [(row[0], row[4]) for row in listed(2)] == [("Row dropped", 1142)]  # 950 t × 1.2019


def test_a_renamed_row_is_not_called_dropped(verified):
    verified.set({"fuels.2.name": "Brown coal"}, 2)
    assert [row[::2] for row in listed(2)] == [("Row renamed", "Lignite", 0)]


def test_answers_that_differ_from_the_period_before_or_were_flipped(verified):
    verified.set(
        {"cane_area": 55_700, "forest_dry_matter": 120, "deforestation_ruled_out": True}, 2
    )
    for answer in (True, False):
        verified.set({"mandate_enforced": answer}, 2)
    assert listed(2) == [
        ("Answer", "An ethanol mandate is enforced", "Yes", "No", 32_091),
        ("Answer", "Deforestation can be ruled out", "No", "Yes", 22_000),  # 100 ha × 220
    ]


def test_a_deleted_draft_is_listed_with_its_result(verified):
    verified.set({"cane_area": 56_600, "forest_dry_matter": 120}, 2)
    delete_period(by=verified.manager, period=verified.period(2))
    add_period(by=verified.staff, start=date(2009, 1, 1), end=date(2009, 12, 31), carry=True)
    result = "Reductions −187,908.56 tCO₂e, with leakage of 220,000.00; creditable 0"
    name = "Period 2, from 1 January 2009 to 31 December 2009"
    assert ("Draft deleted", name, result, "Deleted", None) in listed(2)


def test_a_reopened_period_lists_its_own_values(verified):
    reopen(by=verified.manager, version=verified.period().snapshot.version, reason="A slip.")
    verified.set({"fuels.2.amount": 850})
    assert listed() == [("Value", "Lignite: Amount burned", "950\xa0t", "850\xa0t", 120)]


@pytest.fixture
def recorded(make_team):
    document = variant(MOLASSES)
    periods_of(document)[0].update(survey=SURVEY, deliveries=DELIVERIES)
    return make_team(document)


def edit(team, kind, row, **cells):
    form = team.form("staff", "correct_record", 1, kind, row)
    return form.submit({"reason": "Misread.", **cells})


def test_rows_edited_by_hand_are_listed_with_before_after_and_tonnes(recorded, unpaged):
    reductions = [recorded.figures().emission_reductions]
    edit(recorded, "survey", 1, cell_6="500000")
    reductions.append(recorded.figures().emission_reductions)
    assert listed() == [
        (
            "Row edited",
            "Farm survey: A",
            "Diesel 1,000,000\xa0l",
            "Diesel 500,000\xa0l",
            round(reductions[1] - reductions[0]),
        )
    ]
    edit(recorded, "deliveries", 2, remove="")
    reductions.append(recorded.figures().emission_reductions)
    assert listed()[1][3:] == ("Removed", round(reductions[2] - reductions[1]))
    recorded.submit()
    page = text_of(recorded.get("verifier", "review", 1))
    assert "Reason: Misread." in page
    assert "1 edit by hand since the file" in page
    assert "edited by hand once after their import" in recorded.pdf("monitoring")


def test_an_edit_needs_a_reason(recorded):
    cells = [str(cell) for cell in SURVEY["rows"][0]]
    with pytest.raises(ValidationError, match="Say why"):
        correct_row(
            by=recorded.staff,
            period=recorded.period(1),
            kind=FARM_SURVEY,
            position=0,
            seen=digest(tuple(cells)),
            cells=None,
            reason=" ",
        )


def test_an_import_replaces_edits_and_undoing_it_brings_them_back(recorded):
    edit(recorded, "survey", 1, cell_6="500000")
    edited = recorded.figures(1).emission_reductions
    file = ContentFile(b"farm,area (ha)\nA,55600\n", name="new.csv")
    upload = start_import(by=recorded.staff, period=recorded.period(1), kind="survey", file=file)
    run_waiting_jobs()
    commit(by=recorded.staff, upload=upload, mode=Mode.REPLACE)
    assert draft_statement(1).records["survey"].edited == 0
    moved = round(recorded.figures(1).emission_reductions - edited)
    assert [(row[0], row[4]) for row in listed()] == [("Row edited", None), ("Records", moved)]
    undo(by=recorded.staff, upload=upload)
    assert draft_statement(1).records["survey"].edited == 1


def test_a_negative_opinion_clears_nothing_from_the_list(verified):
    verified.set_fixed("ethanol_energy_content", 22)
    verified.remove_row("fuels.2", 2)
    version, before = verified.submit(2), listed(2)
    decide(by=verified.verifier, version=version, outcome="negative", comment="No.")
    reopen(by=verified.manager, version=version, reason="Once more.")
    assert (len(before), listed(2)) == (2, before)


def test_a_good_calibration_slipped_in_before_a_bad_one_is_shown_in_each_period(make_team):
    team = make_team(same_years(instruments=[meter(("2010-02-01", "2011-01-31", 8), accuracy=1)]))
    day = date(2010, 1, 31)
    add_calibration(
        by=team.staff,
        instrument=Instrument.objects.get(),
        day=day,
        valid_until=day,
        error_found=Decimal(0),
    )
    team.accept(team.submit(1))
    for number in (1, 2):
        statement = draft_statement(number)
        assert [change.tonnes > 2000 for change in statement.changes] == [True]
        assert any("off by 8%" in check.message for check in statement.warnings)


def test_a_calibration_can_be_edited_and_only_its_figures_are_a_change(make_team):
    team = make_team(same_years(instruments=[meter(("2009-01-01", "2009-12-31", 4), accuracy=2)]))
    form = team.form("staff", "edit_calibration", Calibration.objects.get().pk)
    form.submit(file=ContentFile(b"%PDF-1.4", name="certificate.pdf"))
    assert (listed(), Calibration.objects.get().evidence.name) == ([], "certificate.pdf")
    assert "no-certificate" not in {check.code for check in draft_statement(1).warnings}
    form.submit(error_found="1")
    ((_topic, _name, before, after, tonnes),) = listed()
    assert (before[-2:], after[-2:], tonnes > 0) == ("4%", "1%", True)


def test_clearing_a_value_does_not_hide_a_deleted_drafts_result(verified):
    verified.set({"cane_area": 56_600, "forest_dry_matter": 120}, 2)
    verified.type_in("land", {"cane_area": ""}, 2)
    delete_period(by=verified.manager, period=verified.period(2))
    add_period(by=verified.staff, start=date(2009, 1, 1), end=date(2009, 12, 31))
    assert any("leakage of 220,000.00" in row[2] for row in listed(2))


def imported(team, content):
    upload = start_import(
        by=team.staff,
        period=team.period(1),
        kind="survey",
        file=ContentFile(content, name="new.csv"),
    )
    run_waiting_jobs()
    commit(by=team.staff, upload=upload, mode=Mode.REPLACE)
    return upload


def test_an_import_that_was_undone_is_listed_with_its_tonnes(make_team):
    team = make_team(variant(MOLASSES, forest_dry_matter=120))
    undo(by=team.staff, upload=imported(team, b"farm,area (ha)\nA,56600\n"))
    assert listed() == [("Records", "Farm survey", "Rows: 1", "None", 220_000)]


def test_an_edit_keeps_its_tonnes_when_the_edited_rows_are_imported_again(make_team):
    team = make_team(variant(MOLASSES))
    imported(team, b"farm,area (ha),burned (%)\nA,55600,90\n")
    edit(team, "survey", 1, cell_2="20")
    (before,) = listed()
    imported(team, b"farm,area (ha),burned (%)\nA,55600,20\n")
    assert (listed()[0], before[4] > 0) == (before, True)


def test_a_new_name_with_a_new_factor_has_its_tonnes(verified):
    verified.set({"fuels.2.name": "Rice husk", "fuels.2.factor": 0}, 2)
    assert [row[3:] for row in listed(2)] == [("Rice husk; Emission factor 0\xa0tCO₂e/t", 1142)]


def test_a_new_name_that_frees_a_row_from_its_instrument_is_listed(make_team):
    team = make_team(
        {**variant(MOLASSES), "instruments": [meter(measures="fuels.amount:Lignite", accuracy=10)]}
    )
    team.set({"fuels.1.name": "Heavy oil", "fuels.2.name": "Brown coal"})
    assert [row[2:] for row in listed()] == [("Lignite", "Brown coal", 114)]


def test_a_dropped_row_counts_its_monthly_readings_and_names_its_successor(make_team):
    team = make_team(
        variant(
            MOLASSES, fuels=[{"name": "Coal", "factor": 3, "amount": monthly(2008, [1] * 12, "t")}]
        )
    )
    team.remove_row("fuels.1")
    team.set({"fuels.a.name": "Brown coal", "fuels.a.amount": 12, "fuels.a.factor": 3})
    (change,) = draft_statement(1).changes
    assert (round(change.tonnes), "Brown coal" in change.note) == (36, True)


def test_a_reopened_period_names_who_moved_a_value_and_lists_a_new_row_once(verified):
    reopen(by=verified.manager, version=verified.period().snapshot.version, reason="A slip.")
    verified.set(
        {"burned_share": 40, "fuels.a.name": "Coal", "fuels.a.amount": 10, "fuels.a.factor": 3}
    )
    verified.type_in("farms", {"burned_share:comment": "Seen."})
    value, row = draft_statement(1).changes
    assert (value.who, row.topic, round(row.tonnes)) == ("Test manager", "Row added", -30)
