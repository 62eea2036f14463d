"""A month's versions, and the two ways back: undoing one, and restoring one."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from common.web import page_of
from people.models import Person, Role
from people.roles import STAFF, Request, allow
from scheduling.edits.confirming import confirm_change, unless_sole_keeper
from scheduling.edits.undoing import (
    UNDOABLE,
    Obstacle,
    is_worth_undoing,
    plan_undo,
    still_in_force,
    undoes_own_swap,
)
from scheduling.models import Month, MonthKey, Notice, Version
from scheduling.roster.addresses import kept_month, month_url, overseen_month
from scheduling.roster.comparisons import change_made_by, change_to_restore, compare
from scheduling.roster.duties import Change
from scheduling.roster.keepers import keeps


@allow(*STAFF)
def history(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    versions = month.versions.exclude(number=None).select_related("published_by__rank")
    page = page_of(request, versions.defer("loads").order_by("-number"))
    undoable = still_in_force(month, list(page)) if keeps(request.user, month.roster_id) else []
    context = {"month": month, "page": page, "undoable": undoable}
    return render(request, "edits/history.html", context)


@allow(*STAFF)
def one_version(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = overseen_month(request, key)
    version = get_object_or_404(month.versions, number=number)
    told = Notice.objects.filter(kind=Notice.Kind.CHANGED, key=str(version.pk))
    made = change_made_by(version) if version.parent_id else Change()
    context = {
        "month": month,
        "version": version,
        "is_keeper": keeps(request.user, month.roster_id),
        "is_undoable": is_worth_undoing(month, version, made),
        "comparisons": compare(version.parent, made),
        "notices": told.select_related("person__rank"),
    }
    return render(request, "edits/version.html", context)


@allow(Role.SERGEANT)
def undo(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = kept_month(request, key)
    version = get_object_or_404(month.versions, number=number, kind__in=UNDOABLE)
    plan = plan_undo(version)
    return confirm_change(
        request,
        plan.changes,
        kind=Version.Kind.UNDO,
        title=_("Undo version %(number)s") % {"number": number},
        intro=f"{version.get_kind_display()}: {version.reason}".rstrip(": "),
        reason=_("Undoes version %(number)s") % {"number": number},
        submit=_("Undo"),
        obstacles=plan.obstacles or _unless_impartial(month, plan.changes, request.user),
        then=month_url("history", month),
    )


@allow(Role.SERGEANT)
def restore(request: Request, key: MonthKey, number: int) -> HttpResponse:
    month = kept_month(request, key)
    version = get_object_or_404(month.versions, number=number)
    changes = {month: change_to_restore(version)}
    return confirm_change(
        request,
        changes,
        kind=Version.Kind.RESTORE,
        title=_("Restore version %(number)s") % {"number": number},
        intro=_("The days to come go back to that version. Days that have begun stay as they are."),
        reason=str(version),
        obstacles=_unless_impartial(month, changes, request.user),
        then=month_url("history", month),
    )


def _unless_impartial(month: Month, changes: dict[Month, Change], keeper: Person) -> list[Obstacle]:
    return unless_sole_keeper(month, keeper) if undoes_own_swap(changes.values(), keeper) else []
