"""Printing access slips, and setting a password with one."""

import segno
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from common import address
from common.web import form_page, posted, reporting
from people.access import activation
from people.access.forms import ActivationForm
from people.models import Person, Role
from people.roles import Request, allow


@allow(Role.ADMIN)
def slips(request: Request) -> HttpResponse:
    if request.method == "POST":
        everyone = "again" in request.POST
        people = activation.without_password() if everyone else activation.awaiting_slip()
        return _print(request, list(people), back=reverse("slips"))
    awaiting = activation.awaiting_slip().count()
    context = {
        "awaiting": awaiting,
        "unused": activation.without_password().count() - awaiting,
        "days": activation.SLIP_LIFE.days,
        "is_local": not address.for_others(request),
    }
    return render(request, "access/slips.html", context)


@require_POST
@allow(Role.ADMIN)
def slip(request: Request, person_id: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=person_id, is_active=True)
    return _print(request, [person], back=reverse("person", args=[person.pk]))


@never_cache
def _print(request: Request, people: list[Person], back: str) -> HttpResponse:
    with reporting(request):
        issued = activation.issue_slips(people=people, actor=request.user)
        link = request.build_absolute_uri(address.for_others(request) + reverse("activate"))
        # After "#", the code never leaves the browser: it reaches no log and no Referer header.
        sheet = [(each, _qr_code(f"{link}#{each.code}")) for each in issued]
        context = {"sheet": sheet, "address": link, "back": back, "end": issued[0].expires_at}
        return render(request, "access/slip_sheet.html", context)
    return redirect(back)


def _qr_code(link: str) -> SafeString:
    # Any mask is valid, and trying all eight would take most of the time.
    code = segno.make_qr(link, error="m", mask=2)
    return mark_safe(code.svg_inline(omitsize=True, light="#fff", svgclass=None, lineclass=None))


@login_not_required
@never_cache
@sensitive_post_parameters()
def activate(request: Request) -> HttpResponse:
    def save(form: ActivationForm) -> None:
        typed = form.cleaned_data
        person = activation.activate(code=typed["code"], password=typed["password"])
        done = _("Your password is set. Log in with it and your number, %(number)s.")
        messages.success(request, done % {"number": person.service_number})

    return form_page(
        request,
        ActivationForm(posted(request)),
        save=save,
        then=reverse("login"),
        template="access/activate.html",
    )
