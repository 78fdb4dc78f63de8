"""A database with many projects that have lived through their 21 years."""

from django.apps import apps
from django.core.files.base import ContentFile
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django_scopes import scope

from apps.accounts.models import User
from apps.audit import log
from apps.calculation.project_file import parse_project
from apps.monitoring.services.project_import import import_project
from apps.monitoring.services.values import editing
from apps.monitoring.snapshots import statement_for_submission
from apps.projects.models import Member, Project
from apps.projects.services import add_member
from apps.verification.services.buyers import file_letter
from apps.verification.services.decisions import decide
from apps.verification.services.submissions import explain, submit

from .material import project

PERIODS = 21
_STRIDE = 100_000  # between the ids of one copy and the next


def person(name: str) -> User:
    return User.objects.create_user(f"{name}@benchmark.example", name.title())


def drafts(user: User, periods: int = PERIODS) -> Member:
    return import_project(user=user, inputs=parse_project(project(periods)))


def lived_through(user: User) -> Member:
    """19 verified periods, one submitted and one draft."""
    manager = drafts(user)
    verifier = add_member(by=manager, user=person("verifier"), role="verifier")
    with scope(project=manager.project_id):
        for number in range(1, PERIODS):
            with editing(manager, manager.project.periods.get(number=number)) as (_data, period):
                period.excess_explanation = "Invented."
                log.save(user, period)
            warnings = statement_for_submission(period).warnings
            explain(by=manager, period=period, explanations=dict.fromkeys(warnings, "Invented."))
            version = submit(by=manager, submittable=period)
            if number < PERIODS - 1:
                (buyer,) = version.snapshot.statement.buyers
                answer = {"litres": buyer.transport, "claims_no_credits": True, "signatory": "-"}
                letter = ContentFile(b"Invented", name="letter.txt")
                file_letter(by=verifier, version=version, buyer=buyer, file=letter, **answer)
                decide(by=verifier, version=version, outcome="positive", comment="")
    return manager


def _is_projects(model: type[models.Model]) -> bool:
    return model is Project or any(f.related_model in (Project, Member) for f in model._meta.fields)


@transaction.atomic
def multiply(copies: int, owner: User) -> None:
    """Copies the one project's rows in SQL: living through each would take an hour."""
    quote, tables = connection.ops.quote_name, list(filter(_is_projects, apps.get_models()))
    with connection.cursor() as cursor:
        for model in tables:
            fields = model._meta.concrete_fields
            cells = [
                f"{quote(f.column)} + copy * {_STRIDE}"
                if f.primary_key or f.related_model in tables
                else f"CASE role WHEN 'manager' THEN {owner.pk} ELSE user_id END"
                if model is Member and f.name == "user"
                else quote(f.column)
                for f in fields
            ]
            cursor.execute(
                f"WITH RECURSIVE n(copy) AS (SELECT 1 UNION SELECT copy + 1 FROM n "
                f"WHERE copy < {copies}) INSERT INTO {model._meta.db_table} "
                f"({', '.join(quote(f.column) for f in fields)}) "
                f"SELECT {', '.join(cells)} FROM {model._meta.db_table}, n"
            )
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)
        cursor.execute("ANALYZE")
