"""Approving a draft, after asking about whatever is unusual in it, or sending it back."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common.web import form_page, posted, reporting, whole_number
from people.models import Role
from people.roles import Request, allow
from scheduling.models import Month, MonthKey
from scheduling.months import services as months
from scheduling.months.forms import ApprovalForm, SendBackForm
from scheduling.months.queries import left_empty_by_draft, next_to_review
from scheduling.publishing.publish import publish_draft
from scheduling.roster.addresses import kept_month, month_url, to_month
from scheduling.roster.duties import Duty
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of


@allow(Role.SERGEANT)
def publish(request: Request, key: MonthKey) -> HttpResponse:
    month, draft_id = kept_month(request, key), whole_number(request.POST.get("draft"))
    if request.method != "POST":  # Its question was opened again, as after logging in.
        return to_month(month)
    without_the_past = False
    if month.draft_id == draft_id:
        left_empty, begun = left_empty_by_draft(month), _begun_in_first_draft(month)
        answers = request.POST if "asked" in request.POST else None
        form = ApprovalForm(answers, empty_places=len(left_empty), begun=begun)
        if form.fields and not form.is_valid():
            context = {"month": month, "form": form, "left_empty": left_empty}
            context["clock_is_in_doubt"] = clock_is_in_doubt()
            return render(request, "months/approve.html", context)
        without_the_past = form.leaves_out_the_past
    following, done = None, _("Published. Everyone concerned has a notice.")
    with reporting(request):
        publish_draft(
            month=month, draft_id=draft_id, actor=request.user, without_the_past=without_the_past
        )
        if following := next_to_review(request.user, after=month):
            words = {"published": month, "month": following}
            done = _("Published: %(published)s. This is your next draft: %(month)s.") % words
        messages.success(request, done)
    return to_month(following or month)


def _begun_in_first_draft(month: Month) -> list[Duty]:
    if month.current_id:
        return []
    staffing = staffing_of(month)
    until_today = duties_of(month.draft, date__lte=staffing.snapshot.now.date())
    return [duty for duty in until_today if staffing.has_begun(duty.post_id, duty.date)]


@allow(Role.SERGEANT)
def send_back(request: Request, key: MonthKey) -> HttpResponse:
    month = kept_month(request, key)

    def save(form: SendBackForm) -> None:
        draft_id, note = form.cleaned_data["draft"], form.cleaned_data["note"]
        months.send_back(month=month, draft_id=draft_id, note=note, actor=request.user)

    if month.remedies:
        intro = _("The draft is dropped, and its remedies are taken back. Wishes are kept.")
    else:
        intro = _("The draft is dropped. Wishes and pins are kept.")
    return form_page(
        request,
        SendBackForm(posted(request), initial={"draft": month.draft_id or 0}),
        save=save,
        then=month_url("month", month),
        title=_("Send the draft back"),
        intro=intro,
        submit=_("Send back"),
    )
