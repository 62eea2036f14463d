"""The list of people, and the qualifications that they may hold."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.web import form_page, page_of, posted
from people.audit.services import save_audited
from people.models import Area, Person, Qualification, Role
from people.personnel.forms import QualificationForm
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit.turns import one_at_a_time


@allow(*STAFF)
def people_list(request: Request) -> HttpResponse:
    inactive = "inactive" in request.GET
    people = Person.objects.filter(is_active=not inactive).by_seniority()
    page = page_of(request, matching(people, request.GET.get("q", "")))
    return render(request, "personnel/list.html", {"page": page, "inactive": inactive})


@allow(Role.ADMIN)
@one_at_a_time
def edit_qualification(request: Request, qualification_id: int | None = None) -> HttpResponse:
    known = qualification_id is not None
    qualification = get_object_or_404(Qualification, pk=qualification_id) if known else None
    return form_page(
        request,
        QualificationForm(posted(request), instance=qualification),
        save=lambda form: save_audited(form=form, actor=request.user, area=Area.RULES),
        then=reverse("posts"),
        done=_("Saved."),
        title=_("Qualification"),
        intro=_("A post can require one, such as driver. Tick it on each person who holds it."),
    )
