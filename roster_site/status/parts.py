"""The report of each part of the installation."""

from django.conf import settings
from django.db import connection
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from roster_site.diagnosis import disk
from roster_site.diagnosis.reports import Report, State, moment
from roster_site.status import health
from scheduling.models import Pulse, Run
from scheduling.roster.leaps import clock_is_in_doubt


def _working(title: str, facts: str) -> Report:
    return Report(title, State.GOOD, pgettext("status", "Working"), facts)


def _stopped(title: str, facts: str, remedy: str, detail: str = "") -> Report:
    return Report(title, State.BAD, pgettext("status", "Stopped"), facts, remedy, detail)


def database() -> Report:
    if cause := health.why_unwritable():
        remedy = _("Check that its disk has free space and is not read-only.")
        return _stopped(_("Database"), _("Nothing can be saved."), remedy, cause)
    return _working(_("Database"), connection.display_name)


def disk_space() -> Report:
    title = _("Disk space")
    facts = _("Free on Escala's disk: %(size)s.") % {"size": filesizeformat(disk.free_bytes())}
    if disk.is_full():
        remedy = _("Nothing can be saved until you delete or move other files on that computer.")
        return Report(title, State.BAD, pgettext("disk", "Full"), facts, remedy)
    if disk.is_filling():
        remedy = _("Delete or move other files on that computer before the disk fills.")
        return Report(title, State.WARNING, _("Running out"), facts, remedy)
    return Report(title, State.GOOD, pgettext("disk", "Enough"), facts)


def broker() -> Report:
    if health.broker_answers():
        return _working(_("Job queue"), "Redis")
    remedy = _("Start Redis again. Nothing is lost: waiting jobs go on by themselves.")
    return _stopped(_("Job queue"), "", remedy)


def worker() -> Report:
    title = _("Background work")
    states = list(Run.objects.active().values_list("state", flat=True))
    jobs = {"running": states.count(Run.State.RUNNING), "queued": states.count(Run.State.QUEUED)}
    facts = _("Jobs under way: %(running)s. Waiting: %(queued)s.") % jobs
    if health.worker_is_alive():
        return _working(title, facts)
    if pulse := Pulse.objects.first():
        facts += " " + _("Last sign of life: %(moment)s.") % {"moment": moment(pulse.at)}
    if settings.REDIS_URL:
        remedy = _("Start “escala worker”. Until then, no roster is made and no reminder goes out.")
    else:
        remedy = _("Stop Escala and start it again.")
    return _stopped(title, facts, remedy)


def clock() -> Report:
    if clock_is_in_doubt():
        facts = _("The clock has leapt, so reminders, mail and backups are paused.")
        remedy = _("Set the computer's date and time right, or confirm them above.")
        return Report(_("Clock"), State.WARNING, _("In doubt"), facts, remedy)
    return _working(_("Clock"), moment(timezone.now()))
