from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from roster_site.celery import app


class Command(BaseCommand):
    help = "Run the Celery worker, with the clock (beat) for timed notices and recovery."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--concurrency", type=int, default=3, help="default: 3")

    def handle(self, *args: Any, concurrency: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("Set REDIS_URL. Without it, `escala serve` runs the jobs itself.")
        app.worker_main(
            [
                "worker",
                f"--concurrency={concurrency}",
                # Timed tasks are safe to repeat, so every worker may keep a clock.
                "--beat",
                "--scheduler=celery.beat:Scheduler",
                "--without-gossip",
                "--without-mingle",
            ]
        )
