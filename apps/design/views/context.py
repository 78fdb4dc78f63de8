from typing import Any

from apps.monitoring.book import Book
from apps.projects.models import Member
from apps.projects.roles import Permission
from apps.verification.services.validation import missing_details

from ..contents import progress, standing_statement


def design_context(book: Book, number: int, member: Member) -> dict[str, Any]:
    crediting = book.crediting_period(number)
    statement = standing_statement(book, crediting)
    return {
        "member": member,
        "crediting": crediting,
        "statement": statement,
        "progress": progress(book, crediting, statement),
        "missing_details": missing_details(book.project),
        "editable": member.may(Permission.MANAGE) and not crediting.is_locked,
    }
