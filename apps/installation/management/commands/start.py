import socket
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.servers.basehttp import get_internal_wsgi_application

from apps.jobs.embedded import requeue_interrupted_jobs

from ...upgrade import copy_before_migrating

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Migrate the database and serve Stillbook on this machine."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load the demo projects")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        # First, so that a second start changes nothing under a server that is running.
        listener = _listen(options["port"])
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        if copy := copy_before_migrating():
            self.stdout.write(f"The database is about to be upgraded. A copy is in {copy}")
        call_command("migrate", verbosity=0)
        if options["demo"]:
            call_command("load_demo", stdout=self.stdout)
        public = settings.SITE_URL if settings.IS_BEHIND_PROXY else address
        call_command("setup_link", address=public, stdout=self.stdout)
        if not settings.CELERY_BROKER_URL:
            requeue_interrupted_jobs()
        application = get_internal_wsgi_application()
        self.stdout.write(f"Data is kept in {settings.DATA_DIR}")
        self.stdout.write(f"Stillbook is running at {address}/ (Ctrl+C stops it)")
        self.stdout.flush()
        is_direct = not settings.IS_BEHIND_PROXY
        waitress.serve(
            application, sockets=[listener], threads=8, clear_untrusted_proxy_headers=is_direct
        )


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot use port {port}: {error}. Choose one with --port.") from None
