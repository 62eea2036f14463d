"""Logging in, and a person's own account."""

from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views import i18n
from django.views.decorators.http import require_POST

from people.forms import FirstAdminForm, LoginForm
from people.models import Person
from people.services import accounts
from people.web import Request, form_page, posted

login = auth_views.LoginView.as_view(template_name="people/login.html", form_class=LoginForm)
logout = auth_views.LogoutView.as_view()


@login_not_required
def first_admin(request: Request, token: str) -> HttpResponse:
    if not accounts.may_create_first_admin(token):
        raise Http404

    def save(form: FirstAdminForm) -> None:
        auth.login(request, accounts.create_first_admin(person=form.save(commit=False)))

    return form_page(
        request,
        FirstAdminForm(posted(request)),
        save=save,
        then=reverse("home"),
        template="people/first_admin.html",
    )


def account(request: Request) -> HttpResponse:
    return render(request, "people/account.html", {"absences": request.user.absences.all()[:10]})


def change_password(request: Request) -> HttpResponse:
    return form_page(
        request,
        PasswordChangeForm(request.user, posted(request)),
        save=lambda form: auth.update_session_auth_hash(request, form.save()),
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
