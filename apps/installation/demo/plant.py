"""Takes the invented plant through its first two years, with the same services as the pages."""

from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from django.core.files import File
from django.utils import timezone

from apps.calculation.language.entries import Address
from apps.imports import services as imports
from apps.imports.tasks import read_upload
from apps.monitoring.models import Instrument, MonitoringPeriod
from apps.monitoring.services.evidence import attach
from apps.monitoring.services.instruments import add_calibration, add_instrument
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import Member
from apps.verification.checklist import checklist
from apps.verification.models import AnyVersion, Finding, Outcome, Version
from apps.verification.services import buyers, findings, marks
from apps.verification.services.decisions import decide
from apps.verification.services.findings import Action
from apps.verification.services.samples import draw_sample
from apps.verification.services.submissions import explain, submit

from .invented import deliveries, farm_survey, paper


class Team(NamedTuple):
    staff: Member
    verifier: Member


def live_through(team: Team) -> None:
    flow_meter = _instruments(team.staff)
    first, second, *_later = team.staff.project.periods.all()
    _first_year(team, first)
    # 40 days late.
    _calibrate(team.staff, flow_meter, date(2009, 4, 10), date(2010, 12, 31), "0.35")
    _second_year(team, second)


def _calibrate(staff: Member, instrument: Instrument, day: date, until: date, found: str) -> None:
    number = f"CAL-{instrument.serial}-{day.year}"
    lines = (instrument.name, f"Valid {day} to {until}", f"Error found: {found}%")
    add_calibration(
        by=staff,
        instrument=instrument,
        day=day,
        valid_until=until,
        error_found=Decimal(found),
        certificate=number,
        file=paper(f"Certificate {number}", *lines),
    )


def _instruments(staff: Member) -> Instrument:
    """Fill the register, and return the first flow meter."""

    def register(
        name: str, serial: str, first: date, last: date | None, measures: str
    ) -> Instrument:
        return add_instrument(
            by=staff,
            name=name,
            kind="meter",
            serial=serial,
            accuracy=Decimal("0.2"),
            in_service_from=first,
            in_service_until=last,
            measures=[measures],
        )

    start, end = date(2008, 1, 1), date(2010, 12, 31)
    flow = register("Loading bay flow meter", "FM-01", start, end, "ethanol_used")
    _calibrate(staff, flow, date(2007, 12, 15), date(2009, 2, 28), "0.05")
    power = register("Main switchboard meter", "EM-01", start, end, "electricity")
    _calibrate(staff, power, date(2007, 12, 31), end, "0.1")
    today = timezone.localdate()
    bought = today - timedelta(days=330)
    new = register("Loading bay flow meter", "FM-02", bought, None, "ethanol_used")
    _calibrate(staff, new, bought, today + timedelta(days=35), "0.02")
    return flow


def _papers(staff: Member, period: MonitoringPeriod, litres: str) -> None:
    def cite(file: "File[Any]", keys: str) -> None:
        attach(by=staff, submittable=period, uploads=[file], addresses=map(Address, keys.split()))

    year = period.start.year
    produced, lignite = ("39,500", 995) if year == 2009 else ("39,000", 950)
    ledger = paper(f"Sales ledger {year}", f"For transport in Thailand: {litres} l", "Blend: E10")
    cite(ledger, "ethanol_used gasoline_share buyers")
    mill = ("Cane crushed: 3,450,000 t", "Raw sugar: 10.5%", "Molasses: 4.5%")
    plant = ("Molasses used: 3.9 t/kl", f"Ethanol produced: {produced} kl")
    cite(
        paper(f"Production report {year}", *mill, *plant),
        "feedstock mill_cane_crushed sugar_recovery molasses_recovery "
        "molasses_yield molasses_per_ethanol mill_emissions ethanol_produced",
    )
    power = "Electricity: 9,400 MWh, 12% from the grid"
    fuels = ("Residual fuel oil: 180 t", f"Lignite: {lignite} t")
    bill = paper(f"Energy statement {year}", power, *fuels, kind="png")
    cite(bill, "electricity grid_share fuels captive_power")


def confirm_by_letter(verifier: Member, version: AnyVersion, position: int) -> None:
    assert isinstance(version, Version)
    buyer = [listed for listed in version.snapshot.statement.buyers if listed.transport][position]
    title = f"Letter {position + 1} for {version.period.start.year}"
    used = f"We used {buyer.transport:,} l in transport."
    buyers.file_letter(
        by=verifier,
        version=version,
        buyer=buyer,
        file=paper(title, buyer.name, used, "We claim no credits for it."),
        litres=buyer.transport,
        claims_no_credits=True,
        signatory="Supply manager (invented)",
    )


def _first_year(team: Team, period: MonitoringPeriod) -> None:
    staff, verifier = team
    _papers(staff, period, "38,500,000")
    version = submit(by=staff, submittable=period)
    for item in checklist(version.snapshot.statement):
        marks.set_mark(by=verifier, version=version, address=item.value.address, checked=True)
    raise_finding = partial(findings.raise_finding, by=verifier, version=version)
    text = "Invented: how often was the molasses sampled?"
    question = raise_finding(kind=Finding.Kind.CL, address="molasses_sugars", text=text)
    log = paper("Laboratory log 2008", "312 daily samples", "Mean total reducing sugars: 50.0%")
    respond = partial(findings.respond, finding=question)
    respond(by=staff, action=Action.REPLY, text="Invented: daily. The log is attached.", file=log)
    respond(by=verifier, action=Action.CLOSE, text="Invented: the log agrees.")
    text = "Invented: the farm values are typed averages. Next time, list each farm."
    raise_finding(kind=Finding.Kind.FAR, text=text)
    for position in (0, 1):
        confirm_by_letter(verifier, version, position)
    comment = "Invented: the values agree with the plant's records."
    decide(by=verifier, version=version, outcome=Outcome.POSITIVE, comment=comment)


def _import(staff: Member, period: MonitoringPeriod, kind: str, file: "File[Any]") -> None:
    upload = imports.start_import(by=staff, period=period, kind=kind, file=file)
    assert upload.job_id
    read_upload(staff.project_id, upload.job_id)
    imports.commit(by=staff, upload=upload)


def _second_year(team: Team, period: MonitoringPeriod) -> None:
    staff, verifier = team
    _papers(staff, period, "39,400,000")
    _import(staff, period, "survey", farm_survey())
    _import(staff, period, "deliveries", deliveries(39_400_000))
    why = "Invented: the laboratory was booked out, so the meter was calibrated 40 days late."
    warnings = statement_for_submission(period).warnings
    explain(by=staff, period=period, explanations=dict.fromkeys(warnings, why))
    version = submit(by=staff, submittable=period)
    for address in ("ethanol_used", "gasoline_share", "feedstock"):
        marks.set_mark(by=verifier, version=version, address=address, checked=True)
    assert isinstance(version, Version)
    draw_sample(by=verifier, version=version, kind="survey", seed="demo", size=20)
    findings.raise_finding(
        by=verifier,
        version=version,
        kind=Finding.Kind.CAR,
        address="fuels.2.amount",
        correct=Decimal(995),
        text="Invented: the energy statement shows 995 t of lignite, not 950 t.",
    )
    confirm_by_letter(verifier, version, 0)
