from argparse import ArgumentParser
from typing import Any

from allauth.mfa.models import Authenticator
from django.core.management.base import BaseCommand, CommandError


class Command(BaseCommand):
    help = "Turn two-factor sign-in off for someone who lost both the app and the recovery codes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, **options: Any) -> str:
        email = options["email"].lower()
        deleted, _kinds = Authenticator.objects.filter(user__email=email).delete()
        if not deleted:
            raise CommandError(f"{email} has no account with two-factor sign-in.")
        return f"{email} can sign in with the password alone, and set it up again."
