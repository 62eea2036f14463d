from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from common import address
from common.web import form_page, posted, reporting
from people.models import Person, Role
from people.roles import Request, allow
from roster_site.mail import carrier, services
from roster_site.mail.forms import AccountForm, TestForm
from roster_site.mail.reporting import report
from roster_site.models import MailAccount
from scheduling.notices import outbox

MOST_NAMED = 10


@sensitive_post_parameters("password")
@allow(Role.ADMIN)
def mail(request: Request) -> HttpResponse:
    account = carrier.account()

    def save(form: AccountForm) -> None:
        form.instance.site_address = address.for_others(request)
        services.save_account(account=form.instance, actor=request.user)

    sent = None if settings.SENDS_MAIL else posted(request)
    missed = Person.objects.filter(pk__in=outbox.abandoned().values("person"))
    return form_page(
        request,
        AccountForm(sent, instance=account or MailAccount(pk=1)),
        save=save,
        then=reverse("mail"),
        done=_("Saved. Now send a test."),
        template="mail/mail.html",
        reports=[report()],
        is_set_up=carrier.is_set_up(),
        has_account=account is not None,
        variable_host=settings.EMAIL_HOST if settings.SENDS_MAIL else "",
        missed=missed.select_related("rank")[:MOST_NAMED],
        test_form=TestForm(initial={"to": request.user.email}),
    )


@require_POST
@allow(Role.ADMIN)
def test_mail(request: Request) -> HttpResponse:
    form = TestForm(request.POST)
    if form.is_valid():
        to = form.cleaned_data["to"]
        with reporting(request, _("The mail server took the test. Look for it at %s.") % to):
            services.send_test(to=to)
    else:
        messages.error(request, _("Type the e-mail address to send the test to."))
    return redirect("mail")


@require_POST
@allow(Role.ADMIN)
def turn_off_mail(request: Request) -> HttpResponse:
    services.remove_account(actor=request.user)
    return redirect("mail")
