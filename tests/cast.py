"""One cast for every test: a member in each role, and an outsider."""

import hashlib
from dataclasses import replace

from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from django_scopes import scope

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.inputs import Address, Entry, Month
from apps.calculation.methodology import Level
from apps.calculation.project_file import read_project
from apps.monitoring.book import Book
from apps.monitoring.freezing import record_statement
from apps.monitoring.models import Evidence, Owner
from apps.monitoring.services.evidence import attach
from apps.monitoring.services.importing import import_project
from apps.monitoring.services.values import editing, store
from apps.projects.models import Project
from apps.projects.services import add_member
from apps.verification.services.buyers import file_letter, standings
from apps.verification.services.deciding import decide
from apps.verification.services.submitting import explain, submit

from .files import encoded
from .pages import Form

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


class Team:
    def __init__(self, document):
        self.manager = import_project(user=user("manager"), inputs=read_project(encoded(document)))
        self.project = self.manager.project
        self.staff, self.verifier, self.viewer = (
            add_member(by=self.manager, user=user(role), role=role)
            for role in ("staff", "verifier", "viewer")
        )

    def url(self, name, *arguments):
        return reverse(name, args=[self.project.pk, *arguments])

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
        return book.result(book.period(number)).scope.entry(Address.parse(address)).value

    def type_in(self, section, values, number=1, role="staff"):
        return self.form(role, "section", number, section).submit(values)

    def make_ready(self, number=1):
        """What a case file lacks for submitting: a buyer or monthly readings, and explanations."""
        with scope(project=self.project.pk):
            book = self.book
            draft = book.result(book.period(number))
            entries = {}
            for check in draft.at(Level.TO_SUBMIT):
                entry = draft.entered.get(check.address)
                if check.address.key == "buyers":
                    litres = draft.scope.entry(Address("ethanol_used")).value
                    entries[Address("buyers", "1", "name")] = Entry(BUYER)
                    entries[Address("buyers", "1", "transport")] = Entry(litres, litres, "l")
                elif "monthly" in check.message:
                    parts = enumerate(draft.period.span.months())
                    months = (
                        Month(f"{m.start:%Y-%m}", entry.unit, entry.given * (not i))
                        for i, m in parts
                    )
                    entries[check.address] = replace(entry, months=tuple(months))
            with editing(self.staff, number) as (book, period):
                store(by=self.staff, book=book, owner=Owner(period_id=period.pk), entries=entries)
                period.excess_explanation = "A good harvest."
                log.save(self.staff.user, period)
            warnings = map(str, record_statement(number).warnings)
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
        return decide(by=self.verifier, version=version, outcome="positive", comment="")

    def send_back(self, version):
        return decide(by=self.verifier, version=version, outcome="returned", comment="Check it.")

    def attach(self, *addresses, content=b"%PDF-1.4 ledger", name="ledger.pdf", number=1):
        files = [ContentFile(content, name=name)]
        attach(by=self.staff, number=number, addresses=map(Address.parse, addresses), uploads=files)
        return Evidence.objects.get(sha256=hashlib.sha256(content).hexdigest())

    def renew(self):
        form = self.form("manager", "new_crediting")
        return form.submit({name: "Looked at." for name in form.data if name.endswith("_review")})
