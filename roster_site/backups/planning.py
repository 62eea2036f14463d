"""Changing where automatic backups go, and how many are kept."""

from pathlib import Path

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from roster_site.backups.automatic import SUBFOLDER
from roster_site.configuration import folders
from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.models import BackupPlan


def change_plan(*, second_folder: str, kept: int, actor: Person) -> None:
    """A worker writes to a new second folder in its next round."""
    if second_folder:
        _prepare(Path(second_folder, SUBFOLDER))
    with transaction.atomic():
        BackupPlan(pk=1, second_folder=second_folder, kept=kept).save()
        findings.forget(Part.SECOND_BACKUP)
        action = gettext_noop("Changed the automatic backups")
        audit(actor=actor, area=Area.ACCESS, action=action, subject=kept, detail=second_folder)


def _prepare(folder: Path) -> None:
    try:
        folders.create_private(folder)
    except OSError as error:
        words = _("Escala cannot write to that folder: %(cause)s.")
        raise ValidationError(words % {"cause": error.strerror}) from error
