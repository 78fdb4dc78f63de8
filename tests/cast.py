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
from apps.monitoring.book import Book
from apps.monitoring.models import Evidence, Owner
from apps.monitoring.services.evidence import attach
from apps.monitoring.services.project_import import import_project
from apps.monitoring.services.values import editing, remove_row, store
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import Member, Project
from apps.projects.services import add_member
from apps.reports.models import DocumentKind
from apps.reports.services import request_report
from apps.verification.services.buyers import file_letter, standings
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import explain, submit
from apps.verification.services.validation import decide_on_design, submit_design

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
    def book(self):
        with scope(project=self.project.pk):
            return Book(Project.objects.get())

    def period(self, number=1):
        return self.book.period(number)

    def figures(self, number=1):
        book = self.book
        return book.figures(book.period(number))

    def entries(self, number=1):
        book = self.book
        entries = book.result(book.period(number)).entered
        return {str(address): entry for address, entry in entries.items()}

    def used(self, address, number=1):
        """The value as it enters the equations."""
        book = self.book
        return book.result(book.period(number)).context.entry(Address.parse(address)).value

    def type_in(self, section, values, number=1, role="staff"):
        return self.form(role, "section", number, section).submit(values)

    def set(self, values, number=1):
        """Stores values by their address, wherever they belong. A number is in its own unit."""
        with editing(self.manager, number) as (book, period):
            for text, value in values.items():
                address = Address.parse(text) if isinstance(text, str) else text
                parameter = book.methodology.parameter_at(address)
                if not isinstance(value, Entry):
                    is_number = isinstance(parameter, Number)
                    value = parameter.entry(Decimal(value)) if is_number else Entry(value)
                owner = book.owner_of(address.key, period)
                store(by=self.manager, book=book, owner=owner, entries={address: value})

    def set_fixed(self, key, text):
        return self.form("manager", "fixed", 1).submit({key: str(text)})

    def remove_row(self, row, number=1):
        with editing(self.staff, number) as (_book, period):
            remove_row(by=self.staff, owner=Owner(period_id=period.pk), row=Address.parse(row))

    def validate(self, number=1):
        version = submit_design(by=self.manager, number=number, reason="Revised.")
        decide_on_design(by=self.verifier, version=version, outcome="positive", comment="")

    def document(self, kind, number=1, version=None):
        report = request_report(
            by=self.viewer, number=number, kind=DocumentKind(kind), version=version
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
                book = self.book
                self.set(owed_entries(book.result(book.period(number))), number)
            with editing(self.staff, number) as (book, period):
                period.excess_explanation = "A good harvest."
                log.save(self.staff.user, period)
            warnings = statement_for_submission(number).warnings
            explain(by=self.staff, number=number, explanations=dict.fromkeys(warnings, "Checked."))

    def submit(self, number=1):
        self.make_ready(number)
        return submit(by=self.staff, number=number, reason="Corrected.")

    def confirm_buyers(self, version):
        for each in standings(version):
            if each.unconfirmed:
                letter = ContentFile(b"%PDF-1.4 letter", name="letter.pdf")
                answer = {
                    "litres": each.buyer.transport,
                    "claims_no_credits": True,
                    "signatory": "Buyer",
                }
                file_letter(
                    by=self.verifier, version=version, buyer=each.buyer, file=letter, **answer
                )

    def accept(self, version):
        self.confirm_buyers(version)
        opinion = {"outcome": "positive", "comment": "", "accepts_deviations": True}
        return decide(by=self.verifier, version=version, **opinion)

    def send_back(self, version):
        return decide(by=self.verifier, version=version, outcome="returned", comment="Check it.")

    def attach(self, *addresses, content=b"%PDF-1.4 ledger", name="ledger.pdf", number=1):
        files = [ContentFile(content, name=name)]
        attach(by=self.staff, number=number, addresses=map(Address.parse, addresses), uploads=files)
        return Evidence.objects.get(sha256=hashlib.sha256(content).hexdigest())

    def renew(self):
        form = self.form("manager", "new_crediting")
        return form.submit({name: "Looked at." for name in form.data if name.endswith("_review")})
