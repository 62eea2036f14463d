"""The installation's timed work. With no broker, `jobs.embedded` calls the same tasks."""

from celery import shared_task

from roster_site.backups import automatic
from roster_site.status import solver


@shared_task
def back_up() -> None:
    automatic.back_up_if_due()


@shared_task
def prove_solver() -> None:
    solver.prove_if_due()
