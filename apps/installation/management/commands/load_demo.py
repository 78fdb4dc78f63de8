from typing import Any

from django.core.management.base import BaseCommand

from ...demo import accounts
from ...demo.loader import load_demo


class Command(BaseCommand):
    help = "Load the demo projects, unless they are there, and print a sign-in for each role."

    def handle(self, *args: Any, **options: Any) -> str:
        outcome = "The demo is loaded." if load_demo() else "The demo was loaded before."
        return f"{outcome}\n{accounts.sign_ins()}"
