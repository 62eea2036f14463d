"""The authenticator app of sergeants and admins. `GateMiddleware` sends people here."""

from base64 import b32encode
from textwrap import wrap

import segno
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from common.web import form_page, posted, reporting
from people.access import second_factor
from people.access.forms import CodeForm
from people.access.middleware import GAVE_CODE
from people.models import Person, Role
from people.roles import STAFF, Request, allow

NEW_KEY = "new_app_key"  # Waits in the session until the app has proved that it has it.


@allow(*STAFF)
def give_code(request: Request) -> HttpResponse:
    if request.session.get(GAVE_CODE) or not second_factor.has_app(request.user):
        return redirect(_next(request, "home"))

    def save(form: CodeForm) -> None:
        second_factor.check_code(person=request.user, code=form.cleaned_data["code"])
        _let_through(request)

    form, then = CodeForm(posted(request)), _next(request, "home")
    return form_page(request, form, save=save, then=then, template="access/code.html")


@allow(*STAFF)
def add(request: Request) -> HttpResponse:
    if second_factor.has_app(request.user):
        return redirect("account")
    key = request.session.setdefault(NEW_KEY, default_key())
    device = TOTPDevice(user_id=request.user.pk, key=key)

    def save(form: CodeForm) -> None:
        second_factor.add_app(person=request.user, key=key, code=form.cleaned_data["code"])
        del request.session[NEW_KEY]
        _let_through(request)

    return form_page(
        request,
        CodeForm(posted(request), autofocus=False),
        save=save,
        then=_next(request, "account"),
        done=_("From now on, logging in asks for the app's code."),
        template="access/add_app.html",
        qr_code=segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        key=" ".join(wrap(b32encode(device.bin_key).decode(), 4)),
    )


@allow(*STAFF)
def remove(request: Request) -> HttpResponse:
    if not second_factor.has_app(request.user):
        return redirect("account")

    def save(form: CodeForm) -> None:
        second_factor.check_code(person=request.user, code=form.cleaned_data["code"])
        _forget_app(request, request.user)

    return form_page(
        request,
        CodeForm(posted(request)),
        save=save,
        then=reverse("account"),
        done=_("The authenticator app was removed."),
        title=_("Remove the authenticator app"),
        intro=_("To move to a new phone, remove the old one first. Type its code to confirm."),
        submit=_("Remove"),
    )


@require_POST
@allow(Role.ADMIN)
def clear(request: Request, person_id: int) -> HttpResponse:
    """For a lost phone."""
    person = get_object_or_404(Person, pk=person_id)
    with reporting(request, _("The authenticator app was removed.")):
        _forget_app(request, person)
    return redirect("person", person.pk)


def _forget_app(request: Request, person: Person) -> None:
    second_factor.remove_app(person=person, actor=request.user)
    if person == request.user:
        request.session.pop(GAVE_CODE, None)


def _let_through(request: Request) -> None:
    request.session.cycle_key()
    request.session[GAVE_CODE] = True


def _next(request: Request, otherwise: str) -> str:
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_ours else reverse(otherwise)
