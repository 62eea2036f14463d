"""Backups that happen by themselves: each day, and after a month is published.

Each folder gets its own, straight from the database, so a fault in one spares the other.
"""

import logging
import os
import shutil
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from django.db.models import QuerySet, Sum
from django.utils import timezone

from people.models import Person, Unit
from roster_site import logs
from roster_site.backups import saving
from roster_site.configuration import folders
from roster_site.diagnosis import disk, findings
from roster_site.diagnosis.findings import Part
from roster_site.models import BackupPlan, SavedBackup
from scheduling.models import Version
from scheduling.roster.leaps import clock_is_in_doubt

RETRY_AFTER = timedelta(minutes=5)
LONGEST_WRITE_SECONDS = 3600
# An unplugged disk leaves an empty mount point, or its letter to another disk. Neither has this.
SUBFOLDER = "escala-backups"

Occasion = SavedBackup.Occasion
log = logging.getLogger(__name__)


class Destination(NamedTuple):
    part: Part
    folder: Path

    def backups(self) -> QuerySet[SavedBackup]:
        """Newest first. Those of a folder that cannot be read are taken to be there still."""
        written = SavedBackup.objects.filter(folder=str(self.folder))
        try:
            return written.filter(name__in=[path.name for path in self.folder.iterdir()])
        except OSError:
            return written.none() if self.part == Part.BACKUP else written


def destinations(plan: BackupPlan) -> list[Destination]:
    found = [Destination(Part.BACKUP, saving.own_folder())]
    if plan.second_folder:
        found.append(Destination(Part.SECOND_BACKUP, Path(plan.second_folder, SUBFOLDER)))
    return found


def back_up_if_due() -> None:
    """By a wrong clock, a day's worth of leaps would push out every good backup."""
    if clock_is_in_doubt() or not Person.objects.exists():
        return
    plan = BackupPlan.load()
    for destination in destinations(plan):
        # Asked again once claimed, since another worker may have just finished.
        if _due(destination) and findings.claim(destination.part, pause=RETRY_AFTER):
            if occasion := _due(destination):
                _back_up(destination, occasion, plan.kept)
            else:
                findings.note_success(destination.part)


def back_up_now() -> bool:
    """Write to every folder, and say whether all of them took it."""
    plan = BackupPlan.load()
    went_well = [_back_up(each, Occasion.ASKED, plan.kept) for each in destinations(plan)]
    return all(went_well)


def _due(destination: Destination) -> Occasion | None:
    backups = destination.backups()
    last, daily = backups.first(), backups.filter(occasion=Occasion.DAILY).first()
    if last and last.publication != _publication():
        return Occasion.PUBLISHED
    zone = Unit.load().zone
    if not daily or timezone.localdate(daily.made_at, zone) != timezone.localdate(None, zone):
        return Occasion.DAILY
    return Occasion.ASKED if findings.of(destination.part).has_failed else None


def _publication() -> int:
    """A number that changes when a whole roster is published. Swaps and repairs leave it."""
    published = Version.objects.exclude(number=None)
    whole = published.filter(number=1) | published.filter(kind=Version.Kind.AFRESH)
    return whole.aggregate(total=Sum("pk"))["total"] or 0


def _back_up(destination: Destination, occasion: Occasion, kept: int) -> bool:
    folder, publication = destination.folder, _publication()
    try:
        if destination.part == Part.BACKUP:
            folders.create_private(folder)
        _sweep_drafts(folder)
        path = saving.unused_path(folder, occasion)
        saving.save(path)
    except Exception as error:  # noqa: BLE001 - whatever it is, staff must hear of it
        _note_failure(destination, error)
        return False
    SavedBackup.objects.create(
        folder=str(folder),
        is_second=destination.part == Part.SECOND_BACKUP,
        name=path.name,
        occasion=occasion,
        made_at=timezone.now(),
        publication=publication,
    )
    findings.note_success(destination.part)
    if not clock_is_in_doubt():
        _prune(destination, occasion, kept)
    return True


def _note_failure(destination: Destination, error: Exception) -> None:
    """It is logged once, since a disk may stay unplugged for weeks of retries."""
    cause, detail = _cause(error, destination), logs.name_of(error.__cause__ or error)
    last = findings.of(destination.part)
    if not last.has_failed or last.cause != cause:
        unexplained = error if cause == "other" else None
        log.error("A backup to %s failed: %s", destination.folder, detail, exc_info=unexplained)
    findings.note_failure(destination.part, cause, detail)


def _cause(error: Exception, destination: Destination) -> str:
    if isinstance(error, saving.NotReadBackError):
        return "damaged"
    root = error.__cause__ or error
    if disk.is_out_of_room(root):
        return "full"
    if destination.part == Part.SECOND_BACKUP and not os.path.isdir(destination.folder):  # noqa: PTH112
        return "missing"
    return "refused" if isinstance(root, OSError) else "other"


def _prune(destination: Destination, occasion: Occasion, kept: int) -> None:
    """Only after a newer one was read back, so that failures never use up the good ones."""
    for old in destination.backups().filter(occasion=occasion)[kept:]:
        with suppress(OSError):  # Windows refuses while it is open. It goes next time.
            (destination.folder / old.name).unlink()
            old.delete()


def _sweep_drafts(folder: Path) -> None:
    """A process that was killed halfway leaves one behind."""
    for draft in folder.glob(f"{saving.DRAFT_PREFIX}*"):
        if time.time() - draft.stat().st_mtime > LONGEST_WRITE_SECONDS:
            shutil.rmtree(draft, ignore_errors=True)
