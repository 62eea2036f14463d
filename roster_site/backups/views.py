import tempfile
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted
from people.access.forms import OwnPasswordForm
from people.models import Role
from people.roles import Request, allow
from roster_site.backups import automatic, planning, reporting, saving
from roster_site.backups.forms import PlanForm
from roster_site.models import BackupPlan


@allow(Role.ADMIN)
def overview(request: Request) -> HttpResponse:
    plan = BackupPlan.load()

    def save(form: PlanForm) -> None:
        second_folder, kept = form.cleaned_data["second_folder"], form.cleaned_data["kept"]
        planning.change_plan(second_folder=second_folder, kept=kept, actor=request.user)

    return form_page(
        request,
        PlanForm(request, posted(request), plan=plan),
        save=save,
        then=reverse("backups"),
        done=_("Saved."),
        template="backups/backups.html",
        plan=plan,
        reports=reporting.reports(),
        folders=[(each.folder, each.backups()) for each in automatic.destinations(plan)],
    )


@require_POST
@allow(Role.ADMIN)
def back_up_now(request: Request) -> HttpResponse:
    if automatic.back_up_now():
        messages.success(request, _("The backup was written and read back."))
    else:
        messages.error(request, _("A backup failed. The cause is below."))
    return redirect("backups")


@allow(Role.ADMIN)
def download_backup(request: Request) -> Any:
    """The file holds every secret of every account, so a session left open is not enough."""
    form = OwnPasswordForm(request, posted(request))
    if form.is_valid():
        file = tempfile.TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115 - the response closes it
        saving.write(file)
        file.seek(0)
        name = saving.file_name()
        saving.record(name, actor=request.user)
        return FileResponse(file, as_attachment=True, filename=name)
    context = {
        "form": form,
        "title": _("Download a backup"),
        "intro": _("The file holds all of the unit's data, unencrypted. Keep it locked away."),
        "submit": _("Download"),
        "back": reverse("status"),
    }
    return render(request, "form.html", context)
