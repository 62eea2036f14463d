"""How backups are doing, in each folder."""

from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from people.models import Area, AuditEntry
from roster_site.backups import automatic, saving
from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.diagnosis.reports import Report, State, moment
from roster_site.models import BackupPlan, SavedBackup

OLD_AFTER = timedelta(days=2)
REMEDIES = {
    "missing": gettext_lazy(
        "Its folder is not there. Plug the disk in. If it is another disk, save the second "
        "folder again."
    ),
    "full": gettext_lazy("Its disk is full. Free some space, or keep fewer backups."),
    "refused": gettext_lazy("Its folder cannot be written. Check that it is not read-only."),
    "damaged": gettext_lazy("The file was damaged when read back. Replace that disk."),
    "other": gettext_lazy("The unit could not be read. Check the database, and the log."),
}


def reports() -> list[Report]:
    """These read no folder, since a failing disk would make Home wait."""
    return [_report(each.part) for each in automatic.destinations(BackupPlan.load())]


def _report(part: Part) -> Report:
    title = _("Backup") if part == Part.BACKUP else _("Backup in the second folder")
    finding, last = findings.of(part), _last_made(part)
    if last:
        facts = _("The last one was made on %(moment)s.") % {"moment": moment(last)}
    else:
        facts = _("None has been made yet.")
    if finding.has_failed:
        remedy = str(REMEDIES[finding.cause])
        return Report(title, State.BAD, _("Failing"), facts, remedy, finding.detail, "backups")
    if last is None:
        return Report(title, State.IDLE, _("None yet"), facts, page="backups")
    if not findings.is_within(last, OLD_AFTER):
        remedy = _("Make one now, and check on Status that background work is running.")
        return Report(title, State.WARNING, _("Overdue"), facts, remedy, page="backups")
    return Report(title, State.GOOD, _("Up to date"), facts, page="backups")


def _last_made(part: Part) -> datetime | None:
    """A worker on another computer may have its data folder elsewhere, so no path is compared."""
    is_second = part == Part.SECOND_BACKUP
    saved = SavedBackup.objects.filter(is_second=is_second).values_list("made_at", flat=True)
    last = saved.first()
    if is_second:
        return last
    by_hand = AuditEntry.objects.filter(area=Area.ACCESS, action=saving.MADE)
    later = by_hand.filter(at__range=(last, timezone.now())) if last else by_hand
    return later.values_list("at", flat=True).first() or last
