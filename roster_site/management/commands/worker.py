import logging
import os
import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.checks import Tags
from django.core.management.base import CommandError
from django.db import OperationalError, connection

from roster_site.backups import schema
from roster_site.celery import app
from roster_site.management.terminal import TranslatedCommand

RETRY_SECONDS = 1

log = logging.getLogger(__name__)


class Command(TranslatedCommand):
    help = "Run the Celery worker, with the clock (beat) for timed notices and recovery."
    requires_system_checks = [Tags.security]  # The others would load every page's code.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=3, help="jobs at once; default: 3")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("Set REDIS_URL. Without it, `escala serve` runs the jobs itself.")
        if concurrency < 1:
            raise CommandError("--concurrency must be at least 1.")
        _wait_for_database()
        os.environ["CELERY_SKIP_CHECKS"] = "true"
        app.worker_main(
            [
                "worker",
                f"--concurrency={concurrency}",
                # Timed tasks are safe to repeat, so every worker may keep a clock.
                "--beat",
                "--scheduler=roster_site.jobs.beat:InPlaceScheduler",
                "--without-gossip",
                "--without-mingle",
            ]
        )


def _wait_for_database() -> None:
    told = ""
    while obstacle := _obstacle():
        if obstacle != told:
            log.warning("Waiting: %s", obstacle)
            told = obstacle
        time.sleep(RETRY_SECONDS)


def _obstacle() -> str:
    try:
        return "" if schema.is_current() else "`escala serve` has yet to migrate the database."
    except OperationalError as error:
        return f"the database does not answer. Check DATABASE_URL. {error}"
    finally:
        connection.close()  # Forked children must not share it.
