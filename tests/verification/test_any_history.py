"""Random edits, submissions and decisions through the services. All that froze must pack."""

from collections import Counter
from datetime import timedelta
from decimal import Decimal
from io import BytesIO
from random import Random
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError

from apps.audit.integrity import check_log
from apps.calculation.language.entries import Entry, row_ids
from apps.calculation.methodologies.cane_lca.survey import FARM_SURVEY
from apps.common.digests import digest
from apps.monitoring.models import Calibration, Instrument, Owner
from apps.monitoring.services import instruments
from apps.monitoring.services.periods import move_period_end
from apps.monitoring.services.records import correct_row
from apps.reports.pack_check import PackCheck
from apps.verification.integrity import check_versions
from apps.verification.models import Version
from apps.verification.services.decisions import decide
from apps.verification.services.findings import raise_finding, respond
from apps.verification.services.marks import set_mark
from apps.verification.services.submissions import recall, reopen

from ..cast import by_days
from ..files import periods_of, with_records

NAMES = ("Coal", "ถ่าน\u200bหิน", "Oil: heavy (2)", "a.b", "=1+1", "Gas\u00ad")
STEPS = 50


class Machine:
    """Each `do_` method is one thing that a person might try. A refusal is a fine outcome."""

    def __init__(self, team, seed):
        self.team, self.random, self.done, self.refusals = team, Random(seed), Counter(), []

    def run(self):
        edits = [name for name in dir(self) if name.startswith("do_")]
        for _step in range(STEPS):
            name = self.random.choice([*edits, *["do_submit", "do_decide"] * 3])
            drafts = [period for period in self.team.data.periods if not period.is_frozen]
            self.period = (drafts or self.team.data.periods)[0]
            try:
                getattr(self, name)()
                self.done[name] += 1
            except ValidationError as refusal:
                self.refusals += refusal.messages

    def amount(self, low, high):
        return Decimal(self.random.randint(low * 100, high * 100)) / 100

    def rows(self):
        return row_ids(self.team.data.entries[Owner(period_id=self.period.pk)], "fuels")

    def pick(self, things):
        if not (things := list(things)):
            raise ValidationError("There is none.")
        return self.random.choice(things)

    def do_type_a_value(self):
        key, low, high = self.pick(
            [
                ("electricity", 10, 20_000),
                ("ethanol_produced", 5000, 42_000),
                ("opening_stock", 0, 900),
                ("cane_area", 50_000, 56_000),
                ("ethanol_energy_content", 19, 24),
                ("molasses_used", 100_000, 160_000),
            ]
        )
        self.team.set({key: self.amount(low, high)}, self.period.number)

    def do_flip_an_answer(self):
        key = self.pick(["deforestation_ruled_out", "delivery_counts", "mandate_enforced"])
        self.team.set({key: self.random.random() < 0.4}, self.period.number)

    def do_add_a_fuel_with_readings(self):
        row, tonnes = f"fuels.{self.random.getrandbits(32):x}", self.amount(1, 900)
        amount = Entry(months=by_days(Entry(given=tonnes, unit="t"), self.period.span))
        cells = {"name": self.pick(NAMES), "amount": amount, "factor": self.amount(0, 4)}
        self.team.set({f"{row}.{key}": cell for key, cell in cells.items()}, self.period.number)

    def do_remove_a_fuel(self):
        self.team.remove_row(f"fuels.{self.pick(self.rows()[:-1])}", self.period.number)

    def do_shorten_the_period(self):
        end = self.period.end - timedelta(self.random.randint(1, 9))
        move_period_end(by=self.team.staff, period=self.team.period(self.period.number), end=end)

    def do_edit_a_farm(self):
        records = self.pick(filter(None, [self.team.data.records.get((self.period.pk, "survey"))]))
        old = {key: cells[0] for key, cells in records.load().columns.items()}
        correct_row(
            by=self.team.staff,
            period=self.team.period(self.period.number),
            kind=FARM_SURVEY,
            position=0,
            seen=digest(*old.values()),
            cells={**old, "cane": str(self.random.randint(400_000, 700_000))},
            reason="Misread.",
        )

    def do_add_an_instrument(self):
        measures = self.pick(
            [
                "ethanol_produced",
                "cane_yield",
                "molasses_per_ethanol",
                f"fuels.amount:{self.pick(NAMES)}",
            ]
        )
        instruments.add_instrument(
            by=self.team.staff,
            name=self.pick(NAMES),
            kind="meter",
            serial=str(self.random.random()),
            accuracy=self.amount(1, 3),
            in_service_from=self.period.start,
            measures=[measures],
        )

    def do_calibrate(self):
        day = self.period.start + timedelta(self.random.randint(0, 400))
        instruments.add_calibration(
            by=self.team.staff,
            instrument=self.pick(Instrument.objects.all()),
            day=day,
            valid_until=day + timedelta(300),
            error_found=self.amount(-4, 4),
        )

    def do_delete_a_calibration(self):
        instruments.remove(by=self.team.staff, row=self.pick(Calibration.objects.all()))

    def do_submit(self):
        self.team.submit(self.period.number)

    def waiting(self):
        return self.pick(Version.objects.filter(decision=None).order_by("period__number")[:1])

    def do_recall(self):
        recall(by=self.team.staff, version=self.waiting())

    def do_review(self):
        version, verifier = self.waiting(), self.team.verifier
        address = self.pick(
            at for at in version.snapshot.statement.named_values() if "amount" in at
        )
        set_mark(by=verifier, version=version, address=address, checked=True)
        finding = raise_finding(
            by=verifier,
            version=version,
            kind="CAR",
            text="No.",
            address=address,
            correct=self.amount(0, 99),
        )
        respond(by=verifier, finding=finding, action=self.pick(["close", "withdraw"]), text="So.")

    def do_decide(self):
        version, outcome = (
            self.waiting(),
            self.pick(["positive", "positive", "returned", "negative"]),
        )
        self.team.confirm_buyers(version)
        decide(
            by=self.team.verifier,
            version=version,
            outcome=outcome,
            comment="So.",
            accepts_deviations=True,
        )

    def do_reopen(self):
        period = self.pick(period for period in self.team.data.periods if period.has_opinion)
        reopen(by=self.team.manager, version=period.snapshot.version, reason="A slip.")


@pytest.mark.parametrize("seed", range(2))
def test_whatever_was_submitted_recomputes_and_packs(make_team, unpaged, seed):
    document = with_records()
    for period in periods_of(document):
        period["values"]["forest_dry_matter"] = 127
    machine = Machine(make_team(document), seed)
    machine.run()
    assert machine.done["do_submit"] >= 3
    assert machine.done["do_decide"] >= 2
    assert [refusal for refusal in machine.refusals if "frozen copy" in refusal] == []
    assert [*check_log(), *check_versions()] == []
    for version in Version.objects.all():
        pack = machine.team.document("pack", version.period.number, version)
        assert list(PackCheck(ZipFile(BytesIO(pack))).faults()) == []
