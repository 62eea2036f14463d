"""Logging in, and a person's own account."""

from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views import i18n
from django.views.decorators.http import require_POST

from common.web import form_page, posted
from people.access.first_admin import create_first_admin, may_create_first_admin
from people.access.forms import FirstAdminForm, LoginForm, NewPasswordForm
from people.access.second_factor import has_app
from people.audit.services import audit
from people.models import Area, Person
from people.roles import Request


class LoginView(auth_views.LoginView):
    template_name = "access/login.html"
    form_class = LoginForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        self.request.session.flush()  # Nothing of an earlier login carries over.
        self.request.session.clear_expired()
        person = form.get_user()
        if person.is_staff:
            action = gettext_noop("Gave the right password")
            address = self.request.META["REMOTE_ADDR"]
            audit(actor=person, area=Area.ACCESS, action=action, subject=person, detail=address)
        return super().form_valid(form)


login = LoginView.as_view()
logout = auth_views.LogoutView.as_view()


@login_not_required
def first_admin(request: Request, token: str) -> HttpResponse:
    if not may_create_first_admin(token):
        raise Http404

    def save(form: FirstAdminForm) -> None:
        auth.login(request, create_first_admin(person=form.save(commit=False)))

    return form_page(
        request,
        FirstAdminForm(posted(request)),
        save=save,
        then=reverse("home"),
        template="access/first_admin.html",
    )


def account(request: Request) -> HttpResponse:
    context = {"absences": request.user.absences.all()[:10], "has_app": has_app(request.user)}
    return render(request, "access/account.html", context)


def change_password(request: Request) -> HttpResponse:
    def save(form: NewPasswordForm) -> None:
        person = request.user
        person.set_password(form.cleaned_data["new_password1"])
        person.save(update_fields=["password"])
        auth.update_session_auth_hash(request, person)
        audit(
            actor=person, area=Area.ACCESS, action=gettext_noop("Changed password"), subject=person
        )

    return form_page(
        request,
        NewPasswordForm(request, posted(request)),
        save=save,
        then=reverse("account"),
        done=_("Password changed."),
        title=_("Change password"),
    )


@login_not_required
@require_POST
def set_language(request: Request) -> HttpResponse:
    language = request.POST.get("language")
    if request.user.is_authenticated and language in dict(settings.LANGUAGES):
        Person.objects.filter(pk=request.user.pk).update(language=language)
    return i18n.set_language(request)
