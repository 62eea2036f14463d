import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from scheduling import tasks


class Command(BaseCommand):
    help = "Internal: run one queued job in this process."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("run_id", type=int)

    def handle(self, *args: Any, run_id: int, **options: Any) -> None:
        if tasks.execute_run.apply((run_id,)).failed():  # Celery has logged why.
            sys.exit(1)
