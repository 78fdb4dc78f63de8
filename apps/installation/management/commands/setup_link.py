from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from apps.accounts import setup


class Command(BaseCommand):
    help = "Print the link that creates the first administrator, while there is none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--address", default=settings.SITE_URL, help="of the site")

    def handle(self, *args: Any, **options: Any) -> str:
        if not setup.is_pending():
            return ""
        link = options["address"].rstrip("/") + setup.path()
        return f"Create the first administrator with this link. It works once:\n  {link}"
