import os
from pathlib import Path
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from people.access.forms import OwnPasswordForm
from people.roles import Request
from roster_site.configuration import folders
from roster_site.models import BackupPlan


class PlanForm(OwnPasswordForm):
    """It asks for the admin's password, as a download does: it says where every secret goes."""

    second_folder = BackupPlan._meta.get_field("second_folder").formfield(
        help_text=_(
            "On the computer that runs Escala, such as E:\\ or /media/usb. Backups are not "
            "encrypted: whoever holds that disk can read them."
        )
    )
    kept = BackupPlan._meta.get_field("kept").formfield(min_value=2, max_value=365)
    field_order = ["second_folder", "kept", "password"]

    def __init__(self, request: Request, *args: Any, plan: BackupPlan) -> None:
        super().__init__(request, *args)
        self.initial = {"second_folder": plan.second_folder, "kept": plan.kept}

    def clean_second_folder(self) -> str:
        typed: str = self.cleaned_data["second_folder"].strip('"')  # Explorer copies with quotes.
        if not typed:
            return ""
        folder = Path(typed + os.sep)  # To Windows, a bare "E:" is not the top of that disk.
        if not folder.is_absolute() or not os.path.isdir(folder):  # noqa: PTH112 - it never raises
            raise forms.ValidationError(
                _("There is no such folder. Plug the disk in, and type the whole path.")
            )
        own = (settings.DATA_DIR, folders.ASSETS)  # Static files are served to anyone.
        if any(folder.resolve().is_relative_to(each) for each in own):
            raise forms.ValidationError(_("Choose a folder outside Escala's own."))
        return str(folder)
