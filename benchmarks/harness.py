"""Starts Django on a throw-away database, and times things."""

import atexit
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parent.parent
SCRATCH = Path(tempfile.mkdtemp(prefix="stillbook-benchmark-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)
missed: list[str] = []


def start_django() -> None:
    import django

    os.environ.update(DJANGO_SETTINGS_MODULE="config.settings", STILLBOOK_DATA_DIR=str(SCRATCH))
    os.environ.pop("CELERY_BROKER_URL", None)
    django.setup()


def make_database() -> None:
    """Beside the one in DATABASE_URL, which is not touched."""
    from django.conf import settings
    from django.db import connection

    settings.ALLOWED_HOSTS = ["*"]
    original = connection.settings_dict["NAME"]
    is_sqlite = connection.vendor == "sqlite"
    name = str(SCRATCH / "benchmark.sqlite3") if is_sqlite else f"stillbook_benchmark_{os.getpid()}"
    connection.settings_dict["TEST"]["NAME"] = name
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    atexit.register(connection.creation.destroy_test_db, original, verbosity=0)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], runs: int = 5) -> list[float]:
    """Taking turns, so that a busy moment hits all alike, and after one run to warm up."""
    rounds = [[seconds(work) for work in works] for _run in range(runs + 1)][1:]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def libreoffice(path: Path) -> Callable[[], object]:
    profile = f"-env:UserInstallation={(SCRATCH / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "csv",
        "--outdir",
        str(SCRATCH / "out"),
        str(path),
    ]
    return lambda: subprocess.run(command, check=True, capture_output=True)


def report(name: str, ours: float, baseline: float, limit: float, unit: str = "s") -> None:
    ratio = ours / baseline
    verdict = "met" if ratio <= limit else "MISSED"
    print(
        f"{name:<52} {ours:8.4g} / {baseline:8.4g} {unit:<7} = {ratio:6.3g}",
        f" (limit {limit:g}) {verdict}",
        flush=True,
    )
    if ratio > limit:
        missed.append(name)


def finish() -> None:
    raise SystemExit(f"Missed: {'; '.join(missed)}" if missed else 0)
