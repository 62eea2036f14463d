"""The admin's pages about the installation itself."""

import tempfile
from typing import Any

from django.conf import settings
from django.db import connection
from django.db.models import Count, Min, Q
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.web import posted
from people.access.forms import OwnPasswordForm
from people.models import AuditEntry, Role
from people.roles import Request, allow
from roster_site import backups, health, release
from scheduling.models import Notice, Pulse, Run


@allow(Role.ADMIN)
def status(request: Request) -> HttpResponse:
    context = {
        "up": health.parts(),
        "database": connection.display_name,
        "has_broker": bool(settings.REDIS_URL),
        "pulse": Pulse.objects.first(),
        "jobs": Run.objects.active().aggregate(
            queued=Count("pk", filter=Q(state=Run.State.QUEUED)),
            running=Count("pk", filter=Q(state=Run.State.RUNNING)),
        ),
        "sends_mail": settings.SENDS_MAIL,
        "outbox": Notice.objects.filter(
            mail_due_at__isnull=False, person__is_active=True
        ).aggregate(
            waiting=Count("pk"),
            failed=Count("pk", filter=Q(mail_attempts__gt=0)),
            oldest=Min("created_at"),
        ),
        "last_backup": AuditEntry.objects.filter(action=backups.MADE).first(),
        "release": release.version(),
    }
    return render(request, "status.html", context)


@allow(Role.ADMIN)
def download_backup(request: Request) -> Any:
    """The file holds every secret of every account, so a session left open is not enough."""
    form = OwnPasswordForm(request, posted(request))
    if form.is_valid():
        file = tempfile.TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115 - the response closes it
        backups.write(file)
        file.seek(0)
        name = backups.file_name()
        backups.record(name, actor=request.user)
        return FileResponse(file, as_attachment=True, filename=name)
    context = {
        "form": form,
        "title": _("Download a backup"),
        "intro": _("The file holds all of the unit's data, unencrypted. Keep it locked away."),
        "submit": _("Download"),
        "back": reverse("status"),
    }
    return render(request, "form.html", context)
