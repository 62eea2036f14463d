"""The page that shows any change as before and after, says what it costs, and then makes it."""

from collections.abc import Mapping, Sequence

from django.http import HttpResponse
from django.utils.translation import gettext as _

from common.web import form_page, posted
from people.models import Person
from people.roles import Request
from scheduling.edits import costs
from scheduling.edits import services as edits
from scheduling.edits.forms import ChangeForm
from scheduling.edits.undoing import Obstacle
from scheduling.models import Month, Version
from scheduling.publishing.exchanges import breaches_across, waive_across
from scheduling.publishing.feasts import feast_warnings
from scheduling.publishing.swap_checks import swap_warnings
from scheduling.roster.comparisons import compare
from scheduling.roster.consent import other_keepers
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change


def confirm_change(
    request: Request,
    changes: Mapping[Month, Change],
    *,
    kind: Version.Kind,
    title: str,
    then: str,
    intro: str = "",
    reason: str = "",
    submit: str = "",
    obstacles: Sequence[Obstacle] = (),
) -> HttpResponse:
    """The page belongs to the first of the months. With `obstacles` it only says why not."""
    month = next(iter(changes))
    can_be_tried = any(changes.values()) and not obstacles
    found = breaches_across(changes) if can_be_tried else []
    breaches = [breach for breach in found if not breach.waiver]
    possible = can_be_tried and all(breach.waivable for breach in breaches)

    def save(form: ChangeForm) -> None:
        given = form.cleaned_data["reason"]
        edits.apply_changes(
            changes=waive_across(changes, breaches, given),
            base_id=form.cleaned_data["base"],
            kind=kind,
            reason=given,
            actor=request.user,
        )

    comparisons = []
    if not obstacles:
        for each, change in changes.items():
            comparisons += compare(each.current or each.draft, change)
    # Any reason will do to foresee what a waiver lets stand.
    warnings = _warnings(waive_across(changes, breaches, title)) if possible else []
    initial = {"base": month.current_id or month.draft_id, "reason": "" if breaches else reason}
    return form_page(
        request,
        ChangeForm(
            posted(request) if can_be_tried else None, needs_waiver=bool(breaches), initial=initial
        ),
        save=save,
        then=then,
        done=_("Published. Everyone concerned has a notice.") if month.current_id else _("Saved."),
        template="edits/confirm.html",
        month=month,
        title=title,
        intro=intro,
        submit=submit,
        comparisons=comparisons,
        obstacles=obstacles,
        breaches=breaches,
        warnings=warnings,
        possible=possible,
    )


def unless_sole_keeper(month: Month, keeper: Person) -> list[Obstacle]:
    """Stands in the way of a keeper who would trade his own duties by order."""
    if not other_keepers(month.roster_id, [keeper.pk]).exists():
        return []
    return [Obstacle(_("This duty is your own. Ask for a swap, or ask another sergeant."))]


def _warnings(changes: Mapping[Month, Change]) -> list[str]:
    first, whole = next(iter(changes)), sum(changes.values(), Change())
    warnings = feast_warnings(first, whole)
    if first.current_id is None:
        return warnings
    warnings += swap_warnings(first, whole)
    for month, change in changes.items():
        crew = Crew(month, only=change.person_ids)
        warnings += costs.lost_credit(crew, change)
        warnings += costs.lost_duties(crew, Change(whole.removed, change.added))
    return warnings
