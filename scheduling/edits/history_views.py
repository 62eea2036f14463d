"""A month's versions, and the changes that concern a whole month."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from common.web import page_of
from people.models import Role
from people.roles import STAFF, Request, allow
from scheduling.edits.call_ups import cover_from_on_call
from scheduling.edits.confirming import confirm_change, unless_sole_keeper
from scheduling.edits.undoing import KEEPERS_OWN, UNDOABLE, plan_undo
from scheduling.models import Month, MonthKey, Notice, Version
from scheduling.roster.addresses import kept_month, month_url, overseen_month
from scheduling.roster.comparisons import change_made_by, change_to_restore, compare
from scheduling.roster.keepers import keeps


@allow(*STAFF)
def history(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    versions = month.versions.exclude(number=None).select_related("published_by__rank")
    page = page_of(request, versions.defer("loads").order_by("-number"))
    context = {"month": month, "page": page} | _powers(request, month)
    return render(request, "edits/history.html", context)


@allow(*STAFF)
def one_version(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = overseen_month(request, key)
    version = get_object_or_404(month.versions, number=number)
    told = Notice.objects.filter(kind=Notice.Kind.CHANGED, key=str(version.pk))
    context = {
        "month": month,
        "version": version,
        "comparisons": version.parent and compare(version.parent, change_made_by(version)),
        "notices": told.select_related("person__rank"),
    }
    return render(request, "edits/version.html", context | _powers(request, month))


def _powers(request: Request, month: Month) -> dict[str, object]:
    is_keeper = keeps(request.user, month.roster_id)
    return {"is_keeper": is_keeper, "undoable": KEEPERS_OWN if is_keeper else ()}


@allow(Role.SERGEANT)
def undo(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = kept_month(request, key)
    version = get_object_or_404(month.versions, number=number, kind__in=UNDOABLE)
    plan = plan_undo(version)
    obstacles = plan.obstacles
    if version.swap and request.user in version.swap.parties:
        obstacles = obstacles or unless_sole_keeper(month, request.user)
    return confirm_change(
        request,
        plan.changes,
        kind=Version.Kind.UNDO,
        title=_("Undo version %(number)s") % {"number": number},
        intro=f"{version.get_kind_display()}: {version.reason}".rstrip(": "),
        reason=_("Undoes version %(number)s") % {"number": number},
        submit=_("Undo"),
        obstacles=obstacles,
        then=month_url("history", month),
    )


@allow(Role.SERGEANT)
def restore(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = kept_month(request, key)
    version = get_object_or_404(month.versions, number=number)
    return confirm_change(
        request,
        {month: change_to_restore(version)},
        kind=Version.Kind.RESTORE,
        title=_("Restore version %(number)s") % {"number": number},
        intro=_("The days to come go back to that version. Days that have begun stay as they are."),
        reason=str(version),
        then=month_url("history", month),
    )


@allow(Role.SERGEANT)
def cover_with_on_call(request: Request, key: MonthKey) -> HttpResponse:
    month = kept_month(request, key)
    if month.current is None:
        raise Http404
    return confirm_change(
        request,
        {month: cover_from_on_call(month)},
        kind=Version.Kind.CALL_UP,
        title=_("Cover with those on call"),
        intro=_("On each uncovered day, the most junior soldier on call steps in."),
        then=month_url("month", month),
    )
