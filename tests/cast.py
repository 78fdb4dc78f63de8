"""One cast for every test: a member in each role, and an outsider."""

import hashlib
from dataclasses import replace
from decimal import Decimal

from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from django_scopes import scope

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.language.checks import Level
from apps.calculation.language.entries import Address, Entry, Month
from apps.calculation.language.parameters import Number, YesNo
from apps.calculation.project_file import parse_project
from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.data import ProjectData
from apps.monitoring.models import Evidence, MonitoringPeriod, Owner
from apps.monitoring.owners import owner_of
from apps.monitoring.results import ProjectResults
from apps.monitoring.services.evidence import attach
from apps.monitoring.services.project_import import import_project
from apps.monitoring.services.values import editing, remove_row, store
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import Member, Project
from apps.projects.services import add_member
from apps.reports.models import DocumentKind
from apps.reports.services import request_document
from apps.verification.confirmations import standings
from apps.verification.services.buyers import file_letter
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import explain, submit

from .files import encoded
from .pages import Form, body_of, pdf_text, words_in

PASSWORD = "a long test password"
BUYER = "Oil company"


def user(name):
    email = f"{name}@test.example"
    return User.objects.filter(email=email).first() or User.objects.create_user(
        email, f"Test {name}", PASSWORD
    )


def client_of(name, **options):
    client = Client(**options)
    client.force_login(user(name))
    return client


def owed_entries(draft):
    methodology, entries = draft.project.methodology, {}
    sold = draft.context.entry(Address("ethanol_used"))
    litres = sold.measured or sold.value
    for check in draft.at(Level.TO_SUBMIT):
        entry, parameter = draft.entered.get(check.address), methodology.parameter_at(check.address)
        if check.code == "buyers":
            entries[Address("buyers", "1", "name")] = Entry(BUYER)
            entries[Address("buyers", "1", "transport")] = Entry(litres, litres, "l")
        elif check.code == "readings":
            entries[check.address] = replace(entry, months=by_days(entry, draft.period.span))
        elif check.code == "source":
            entries[check.address] = replace(entry, source="A source.")
        elif check.code == "nothing-new":
            entries[Address("nothing_new")] = Entry("Nothing new.")
        elif parameter.key == "ethanol_produced":
            entries[check.address] = parameter.entry(litres, "l")
        elif check.code == "missing" and parameter.is_declaration:
            entries[check.address] = Entry(isinstance(parameter, YesNo) or "By the tanker's seal.")
    return entries


def by_days(entry, span):
    """Monthly readings that spread a total evenly, and add up to it exactly."""
    months, so_far = [], 0
    for part in span.months():
        days = (part.end - span.start).days + 1
        total = entry.given if part.end == span.end else round(entry.given * days / span.days, 6)
        months.append(Month(f"{part.start:%Y-%m}", entry.unit, total - so_far))
        so_far = total
    return tuple(months)


class Team:
    def __init__(self, document):
        self.manager = import_project(user=user("manager"), inputs=parse_project(encoded(document)))
        self.project = self.manager.project
        self.staff, self.verifier, self.viewer = (
            add_member(by=self.manager, user=user(role), role=role)
            for role in ("staff", "verifier", "viewer")
        )

    @classmethod
    def stored(cls, project_id):
        """The cast of a project that is in the database already, and in scope."""
        team = cls.__new__(cls)
        team.project = Project.objects.get(pk=project_id)
        for member in Member.objects.all():
            setattr(team, member.role, member)
        return team

    def url(self, name, *arguments):
        return reverse(name, args=[self.project.pk, *arguments])

    client = staticmethod(client_of)

    def get(self, role, name, *arguments):
        return client_of(role).get(self.url(name, *arguments), follow=True)

    def form(self, role, name, *arguments, having=None):
        return Form.open(client_of(role), self.url(name, *arguments), having)

    @property
    def data(self):
        with scope(project=self.project.pk):
            return ProjectData()

    @property
    def results(self):
        return ProjectResults(self.data)

    def crediting(self, number=1):
        with scope(project=self.project.pk):
            return self.data.crediting_periods[number - 1]

    def result(self, number=1):
        return self.results.result(self.period(number))

    def statement(self, number=1):
        return self.results.statement(self.period(number))

    def period(self, number=1):
        with scope(project=self.project.pk):
            return self.data.periods[number - 1]

    def figures(self, number=1):
        return self.results.figures(self.period(number))

    def entries(self, number=1):
        entries = self.result(number).entered
        return {str(address): entry for address, entry in entries.items()}

    def used(self, address, number=1):
        """The value as it enters the equations."""
        return self.result(number).context.entry(Address.parse(address)).value

    def type_in(self, section, values, number=1, role="staff"):
        return self.form(role, "section", number, section).submit(values)

    def set(self, values, number=1):
        """Stores values by their address, wherever they belong. A number is in its own unit."""
        with editing(self.manager, self.period(number)) as (data, period):
            for text, value in values.items():
                address = Address.parse(text) if isinstance(text, str) else text
                parameter = data.methodology.parameter_at(address)
                if not isinstance(value, Entry):
                    is_number = isinstance(parameter, Number)
                    value = parameter.entry(Decimal(value)) if is_number else Entry(value)
                owner = owner_of(data, address.key, period)
                store(by=self.manager, data=data, owner=owner, entries={address: value})

    def set_fixed(self, key, text):
        return self.form("manager", "fixed", 1).submit({key: str(text)})

    def remove_row(self, row, number=1):
        with editing(self.staff, self.period(number)) as (data, period):
            remove_row(
                by=self.staff, data=data, owner=Owner(period_id=period.pk), row=Address.parse(row)
            )

    def validate(self, number=1):
        version = submit(by=self.manager, submittable=self.crediting(number), reason="Revised.")
        decide(by=self.verifier, version=version, outcome="positive", comment="")

    def document(self, kind, number=1, version=None):
        report = request_document(
            by=self.viewer,
            submittable=self.period(number),
            kind=DocumentKind(kind),
            version=version,
        )
        run_waiting_jobs()
        return body_of(self.get("viewer", "download_report", report.pk))

    def pdf(self, kind, number=1):
        """A report's text. With the `unpaged` fixture, the report is still HTML."""
        content = self.document(kind, number)
        return pdf_text(content) if content.startswith(b"%PDF") else words_in(content.decode())

    def make_ready(self, number=1):
        """Gives what a case file lacks for submitting, without moving its figures."""
        with scope(project=self.project.pk):
            for _round in range(2):  # one answer may bring up another question
                self.set(owed_entries(self.result(number)), number)
            with editing(self.staff, self.period(number)) as (_data, period):
                period.excess_explanation = "A good harvest."
                log.save(self.staff.user, period)
            warnings = statement_for_submission(self.period(number)).warnings
            explain(
                by=self.staff,
                period=self.period(number),
                explanations=dict.fromkeys(warnings, "Checked."),
            )

    def submit(self, number=1):
        self.make_ready(number)
        return submit(by=self.staff, submittable=self.period(number), reason="Corrected.")

    def confirm_buyers(self, version):
        for standing in standings(version):
            if standing.unconfirmed:
                letter = ContentFile(b"%PDF-1.4 letter", name="letter.pdf")
                answer = {
                    "litres": standing.buyer.transport,
                    "claims_no_credits": True,
                    "signatory": "Buyer",
                }
                file_letter(
                    by=self.verifier, version=version, buyer=standing.buyer, file=letter, **answer
                )

    def accept(self, version):
        self.confirm_buyers(version)
        opinion = {"outcome": "positive", "comment": "", "accepts_deviations": True}
        return decide(by=self.verifier, version=version, **opinion)

    def send_back(self, version):
        return decide(by=self.verifier, version=version, outcome="returned", comment="Check it.")

    def attach(self, *addresses, content=b"%PDF-1.4 ledger", name="ledger.pdf", number=1):
        files = [ContentFile(content, name=name)]
        attach(
            by=self.staff,
            submittable=self.period(number),
            addresses=map(Address.parse, addresses),
            uploads=files,
        )
        return Evidence.objects.get(sha256=hashlib.sha256(content).hexdigest())

    def renew(self):
        form = self.form("manager", "new_crediting")
        return form.submit({name: "Looked at." for name in form.data if name.endswith("_review")})


def draft_statement(number):
    """What submitting would freeze of a period of the project in scope."""
    return statement_for_submission(MonitoringPeriod.objects.get(number=number))
