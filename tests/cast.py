"""One cast for every test: a member in each role, and an outsider."""

from django.test import Client
from django.urls import reverse
from django_scopes import scope

from apps.accounts.models import User
from apps.calculation.project_file import read_project
from apps.monitoring.book import Book
from apps.monitoring.services.importing import import_project
from apps.projects.models import Project
from apps.projects.services import add_member
from apps.verification.deciding import decide
from apps.verification.submitting import submit

from .files import encoded
from .pages import Form

PASSWORD = "a long test password"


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
        entries = book.result(book.period(number)).scope.entries
        return {str(address): entry for address, entry in entries.items()}

    def type_in(self, section, values, number=1, role="staff"):
        return self.form(role, "section", number, section).submit(values)

    def submit(self, number=1):
        with scope(project=self.project.pk):
            type(self.period(number)).objects.filter(number=number).update(
                excess_explanation="A good harvest."
            )
            return submit(by=self.staff, number=number)

    def accept(self, version):
        return decide(by=self.verifier, version=version, outcome="positive", comment="")

    def send_back(self, version):
        return decide(by=self.verifier, version=version, outcome="returned", comment="Check it.")
