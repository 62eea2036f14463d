"""Celery's entry points. With no broker, `roster_site.embedded` calls the same tasks."""

from celery import shared_task

from scheduling.notices import outbox
from scheduling.worker import housekeeping, jobs


@shared_task
def execute_run(run_id: int) -> None:
    jobs.execute(run_id)


@shared_task
def keep_house() -> None:
    housekeeping.keep_house()


@shared_task
def send_mail() -> None:
    outbox.send_due_mail()
