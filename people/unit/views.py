"""The unit's settings and its ranks."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted, reporting
from people.audit.services import save_audited
from people.models import Area, Rank, Role, Unit
from people.roles import Request, allow
from people.unit import ranks
from people.unit.forms import RankForm, UnitForm
from people.unit.regions import is_foreign_zone
from people.unit.turns import one_at_a_time


@allow(Role.ADMIN)
def unit_settings(request: Request) -> HttpResponse:
    def save(form: UnitForm) -> None:
        ranks.save_unit(form=form, actor=request.user)
        unit = form.instance
        has_moved = {"region", "time_zone"}.intersection(form.changed_data)
        if has_moved and is_foreign_zone(unit.time_zone, unit.region):
            words = _(
                "The time zone %s is not in the country that you chose. "
                "Check it under Unit settings: duties start and end by it."
            )
            messages.error(request, words % unit.time_zone)

    return form_page(
        request,
        UnitForm(posted(request), instance=Unit.load()),
        save=save,
        then=reverse("unit" if request.unit.name else "checklist"),
        done=_("Saved."),
        template="unit/settings.html",
        title=_("Unit settings"),
    )


@allow(Role.ADMIN)
def rank_list(request: Request) -> HttpResponse:
    table = Rank.objects.annotate(holders=Count("people")).order_by("-level", "code")
    return render(request, "unit/ranks.html", {"ranks": table})


@allow(Role.ADMIN)
@one_at_a_time
def edit_rank(request: Request, rank_id: int | None = None) -> HttpResponse:
    rank = get_object_or_404(Rank, pk=rank_id) if rank_id is not None else None
    return form_page(
        request,
        RankForm(posted(request), instance=rank),
        save=lambda form: save_audited(form=form, actor=request.user, area=Area.RULES),
        then=reverse("ranks"),
        done=_("Saved."),
        title=rank.name if rank else _("Add a rank"),
        delete_url=rank and reverse("remove_rank", args=[rank.pk]),
    )


@require_POST
@allow(Role.ADMIN)
@one_at_a_time
def remove_rank(request: Request, rank_id: int) -> HttpResponse:
    with reporting(request, _("Removed.")):
        if rank := Rank.objects.filter(pk=rank_id).first():
            ranks.remove_rank(rank=rank, actor=request.user)
    return redirect("ranks")
