"""Services refuse what no form would have sent, with a code, and store nothing of it."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from apps.audit.models import LogEntry
from apps.calculation.language.entries import BLANK, Address, Entry, Month
from apps.common.digests import digest
from apps.common.stale import Edit
from apps.design.services import renew
from apps.imports.services import start_import
from apps.monitoring.merge import Edits, ValueEdit, editable_part, merge
from apps.monitoring.months.merge import MonthEdit, Place
from apps.monitoring.services import evidence, instruments, notes, periods, records, values
from apps.projects import services as projects
from apps.reports.services import request_document
from apps.team.invitations import invite
from apps.verification.services import buyers, decisions, findings, marks, samples, submissions

from .files import with_records

METER = {
    "name": "Meter",
    "kind": "meter",
    "serial": "9",
    "accuracy": Decimal(1),
    "in_service_from": date(2008, 1, 1),
    "in_service_until": None,
    "measures": ["electricity"],
}
CALIBRATION = {
    "day": date(2001, 1, 1),
    "valid_until": date(2002, 1, 1),
    "error_found": None,
    "certificate": "",
}
PROJECT = {
    "name": "New",
    "methodology_key": "rice",
    "host_country": "VN",
    "kind": "fixed",
    "start": date(2008, 1, 1),
    "years": 7,
}
ANSWER = {"litres": Decimal(1), "claims_no_credits": True, "signatory": "Buyer"}


def save(t, address, entry):
    edits = Edits({Address.parse(address): ValueEdit(None, entry)})
    return values.save_values(by=t.staff, submittable=t.period(2), edits=edits)


def months(t, *given, address="electricity"):
    edits = {Place(Address(address), month.month): MonthEdit(None, month) for month in given}
    values.save_months(by=t.staff, period=t.period(2), edits=edits)


def calibrate(t, **changes):
    instrument = t.project.instruments.first()
    instruments.add_calibration(by=t.staff, instrument=instrument, **CALIBRATION | changes)


def find(t, **changes):
    return findings.raise_finding(
        **{"by": t.verifier, "version": t.version, "kind": "CAR", "text": "Why?"} | changes
    )


def letter(t, **changes):
    buyer, file = t.version.snapshot.statement.buyers[0], ContentFile(b"letter", name="a.txt")
    buyers.file_letter(
        **{"by": t.verifier, "version": t.version, "buyer": buyer, "file": file} | ANSWER | changes
    )


def decide(t, outcome, comment="Why."):
    decisions.decide(by=t.verifier, version=t.version, outcome=outcome, comment=comment)


def create(t, **changes):
    projects.create_project(user=t.staff.user, **PROJECT | changes)


def meter(t, **changes):
    instruments.add_instrument(by=t.staff, **METER | changes)


def respond(t, action, text="So."):
    findings.respond(by=t.verifier, finding=t.finding, action=action, text=text)


def note(t, name, value):
    notes.edit_notes(by=t.staff, period=t.period(2), edits={name: Edit(None, value)})


REFUSED = {
    "invalid_choice": [
        lambda t: respond(t, "typo"),
        lambda t: decide(t, "Positive"),
        lambda t: decide(t, "recalled"),
        lambda t: find(t, kind="car"),
        lambda t: projects.change_role(by=t.manager, member=t.viewer, role="boss"),
        lambda t: create(t, methodology_key="maize"),
        lambda t: create(t, host_country="XX"),
        lambda t: create(t, kind="endless"),
        lambda t: meter(t, kind="clock"),
        lambda t: meter(t, measures=["weather"]),
        lambda t: request_document(by=t.viewer, submittable=t.period(2), kind="pack"),
        lambda t: start_import(by=t.staff, period=t.period(2), kind="x", file=ContentFile(b"a")),
    ],
    "invalid": [
        lambda t: save(t, "electricity", Entry(Decimal(-1), Decimal(-1), "MWh")),
        lambda t: save(t, "electricity", Entry(Decimal(1), Decimal(9), "MWh")),
        lambda t: save(t, "electricity", Entry("many")),
        lambda t: save(t, "feedstock", Entry("beet")),
        lambda t: save(t, "feedstock", Entry("juice", source="\x00")),
        lambda t: months(t, Month("2009-13", "MWh", Decimal(1))),
        lambda t: months(t, Month("2009-01", "kg", Decimal(1))),
        lambda t: months(t, Month("2009-01", "MWh", Decimal(-1))),
        lambda t: months(t, Month("2009-01", "%", Decimal(1)), address="gasoline_share"),
        lambda t: find(t, address="electricity", correct=True),
        lambda t: find(t, correct=Decimal(1)),
        lambda t: meter(t, accuracy=Decimal(20)),
        lambda t: meter(t, in_service_until=date(2007, 1, 1)),
        lambda t: calibrate(t, valid_until=date(2000, 1, 1)),
        lambda t: calibrate(t, error_found=Decimal(99)),
        lambda t: create(t, start=date(208, 1, 1)),
        lambda t: note(t, "roles", "x" * 5001),
        lambda t: letter(t, litres=Decimal(-1)),
        lambda t: letter(t, litres=Decimal("1e30")),
        lambda t: create(t, years=7.5),
        lambda t: create(t, years=True),
        lambda t: instruments.remove(by=t.staff, row=t.manager),
        lambda t: invite(by=t.manager, email="nobody", role="staff"),
        lambda t: samples.draw_sample(
            by=t.verifier, version=t.version, kind="survey", seed="a", size=0
        ),
    ],
    "blank": [
        lambda t: find(t, text="\u200b"),
        lambda t: respond(t, "close", text=" "),
        lambda t: create(t, name=""),
    ],
    "required": [
        lambda t: decide(t, "negative", comment=" "),
        lambda t: letter(t, claims_no_credits=False),
        lambda t: evidence.attach(by=t.staff, submittable=t.period(2), addresses=[]),
        lambda t: renew(by=t.manager, years=7, reviews={}),
    ],
    "unknown_value": [
        lambda t: save(t, "weather", BLANK),
        lambda t: save(t, "gwp_set", Entry("AR5")),  # a fixed value, which is a manager's
        lambda t: save(t, "fuels.../.name", Entry("Coal")),
        lambda t: find(t, address="weather"),
        lambda t: marks.set_mark(by=t.verifier, version=t.version, address="x", checked=True),
    ],
    "unknown_field": [
        lambda t: note(t, "status", "verified"),
        lambda t: create(t, details={"name": "Other"}),
    ],
    "calendar": [
        lambda t: create(t, kind="renewable", years=9),
        lambda t: create(t, years=30000),
        lambda t: periods.move_period_end(by=t.staff, period=t.period(2), end=date(2020, 1, 1)),
    ],
    "in_future": [lambda t: calibrate(t, day=date(2190, 1, 1), valid_until=date(2191, 1, 1))],
    "locked": [lambda t: records.remove_records(by=t.staff, period=t.period(1), kind=None)],
    "stale": [lambda t: submissions.submit(by=t.staff, submittable=t.period(2), seen="other")],
    "no_opinion": [lambda t: submissions.reopen(by=t.manager, version=t.version, reason="Why.")],
}


def codes(error):
    errors = (
        [e for found in error.error_dict.values() for e in found]
        if hasattr(error, "error_dict")
        else error.error_list
    )
    return {e.code for e in errors}


@pytest.mark.parametrize("code", REFUSED)
def test_a_service_refuses_with_a_code(make_team, code):
    document = with_records()
    (crediting,) = document["crediting_periods"]
    del crediting["monitoring_periods"][1:]
    team = make_team(document)
    team.form("staff", "new_period").submit()
    team.version = team.submit()
    team.finding = find(team)
    entries = LogEntry.objects.count()
    for position, call in enumerate(REFUSED[code]):
        with pytest.raises(ValidationError) as refusal:
            call(team)
        assert codes(refusal.value) == {code}, position
    assert LogEntry.objects.count() == entries


A, B, C = (Entry(text) for text in "ABC")
VALUE, CELL, OTHER = Address("note"), Address("fuels", "1", "name"), Address("fuels", "1", "note")


def seen(entry):
    return digest(editable_part(entry))


@pytest.mark.parametrize(
    ("stored", "sent", "replaces", "result", "is_conflict"),
    [
        (A, A, "", A, False),
        (A, B, "", B, False),
        (B, A, "", B, False),
        (B, B, "", B, False),
        (B, C, "", B, True),
        (B, C, seen(B), C, False),
        (B, C, seen(A), B, True),
    ],
)
def test_the_merge_of_a_value_follows_its_table(stored, sent, replaces, result, is_conflict):
    merged = merge(Edits({VALUE: ValueEdit(seen(A), sent, replaces)}), {VALUE: stored})
    assert (merged.applied_to({VALUE: stored}), bool(merged.conflicts)) == (
        {VALUE: result},
        is_conflict,
    )


def test_the_merge_of_a_row_follows_its_table():
    row, removal = {CELL.whole_row}, Edits(removals={CELL: seen(A), OTHER: seen(A)})
    assert merge(removal, {CELL: A, OTHER: A}).removed == row
    assert merge(removal, {CELL: A, OTHER: B}).kept_rows == row
    edited = Edits({CELL: ValueEdit(seen(A), A), OTHER: ValueEdit(seen(A), B)})
    assert merge(edited, {}).conflicts == {CELL, OTHER}
    assert merge(Edits({CELL: ValueEdit(seen(A), BLANK)}), {CELL: A}).removed == row
