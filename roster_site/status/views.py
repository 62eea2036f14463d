from contextlib import suppress

import segno
from django.conf import settings
from django.db import DatabaseError
from django.http import HttpResponse
from django.shortcuts import render

from common import address
from people.models import Person, Role
from people.roles import STAFF, Request, allow
from roster_site import release
from roster_site.backups import reporting as backups
from roster_site.configuration import settings_file
from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.mail import reporting as mail
from roster_site.status import health, parts, solver
from roster_site.status.warnings import troubles
from scheduling.roster.leaps import clock_is_in_doubt


@allow(Role.ADMIN)
def status(request: Request) -> HttpResponse:
    with suppress(DatabaseError):  # The page is needed most when nothing can be saved.
        solver.ask_for_proof()
    proof = findings.of(Part.SOLVER)
    broker = [parts.broker()] if settings.REDIS_URL else []
    context: dict[str, object] = {
        "reports": [
            parts.database(),
            parts.disk_space(),
            *broker,
            parts.worker(),
            solver.report(),
            parts.clock(),
            mail.report(),
            *backups.reports(),
        ],
        "awaits_proof": (proof.is_wanted or not proof.at) and health.worker_is_alive(),
        "clock_is_in_doubt": clock_is_in_doubt(),
        "settings_file": settings.DATA_DIR / settings_file.NAME,
        "log_file": settings.LOG_FILE,
        "release": release.version(),
    }
    return render(request, "status/status.html", context | _address(request))


@allow(Role.ADMIN)
def address_sheet(request: Request) -> HttpResponse:
    return render(request, "status/address_sheet.html", _address(request))


def _address(request: Request) -> dict[str, object]:
    if not (site := address.for_others(request)):
        return {}
    code = segno.make_qr(f"{site}/", error="m")
    return {
        "address": f"{site}/",
        "qr_code": code.svg_data_uri(scale=5, light="white"),
        "is_unproven": address.is_unproven(request),
    }


@allow(*STAFF)
def warnings(request: Request) -> HttpResponse:
    admins = Person.objects.filter(is_admin=True, is_active=True).select_related("rank")
    return render(request, "status/warnings.html", {"reports": troubles(), "admins": admins})
