"""What is wrong with the installation, for the Home of every sergeant and admin."""

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from people.models import Person
from roster_site.backups import reporting as backups
from roster_site.diagnosis.reports import Report, State
from roster_site.mail import reporting as mail
from roster_site.status import parts, solver
from scheduling.home import needs
from scheduling.home.needs import Need, Urgency


def troubles() -> list[Report]:
    """Only what can be told without a write or a wait. Home asks about the clock itself."""
    reports = [parts.disk_space(), solver.report(), mail.report(), *backups.reports()]
    if settings.REDIS_URL:  # Otherwise the worker lives as long as the server.
        reports.append(parts.worker())
    return [report for report in reports if report.is_trouble]


@needs.source
def needs_of(person: Person) -> list[Need]:
    return [_need(report, person) for report in troubles()]


def _need(report: Report, person: Person) -> Need:
    return Need(
        urgency=Urgency.NOW if report.state is State.BAD else Urgency.SOON,
        icon="exclamation-triangle",
        title=f"{report.title}: {report.tag.lower()}",
        detail=f"{report.facts} {report.remedy}",
        action=_("Put it right") if person.is_admin else _("Who can fix it"),
        url=reverse((report.page or "status") if person.is_admin else "warnings"),
    )
