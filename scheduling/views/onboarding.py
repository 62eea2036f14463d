"""The first-run checklist, and suggested holidays."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from people.models import Role
from people.roles import Request, allow
from scheduling.selectors.checklist import steps
from scheduling.services import holidays


@allow(Role.ADMIN)
def checklist(request: Request) -> HttpResponse:
    listed = steps()
    to_do = next((step for step in listed if not step.is_done), None)
    return render(request, "onboarding/checklist.html", {"steps": listed, "next": to_do})


@require_POST
@allow(Role.ADMIN)
def add_holidays(request: Request) -> HttpResponse:
    count = holidays.add_holidays(ticked=request.POST.getlist("day"), actor=request.user)
    messages.success(request, _("Red days added: %(count)s.") % {"count": count})
    return redirect("calendar")
