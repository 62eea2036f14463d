"""The page that shows any change as before and after, and then makes it."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from common.web import form_page, posted
from people.roles import Request
from scheduling.edits import services as edits
from scheduling.edits.forms import ChangeForm
from scheduling.models import Month, Version
from scheduling.roster.comparisons import compare
from scheduling.roster.duties import Change
from scheduling.roster.legality import referee_of, waive


def confirm_change(
    request: Request,
    month: Month,
    change: Change,
    *,
    kind: Version.Kind,
    title: str,
    then: str,
    intro: str = "",
    reason: str = "",
) -> HttpResponse:
    version = month.current or month.draft
    assert version
    found = referee_of(month, version, change.person_ids).breaches(change)
    breaches = [breach for breach in found if not breach.waiver]

    def save(form: ChangeForm) -> None:
        given = form.cleaned_data["reason"]
        edits.apply_change(
            month=month,
            base_id=form.cleaned_data["base"],
            change=waive(change, breaches, given),
            kind=kind,
            reason=given,
            actor=request.user,
        )

    initial = {"base": version.pk, "reason": "" if breaches else reason}
    return form_page(
        request,
        ChangeForm(
            posted(request) if change else None, needs_waiver=bool(breaches), initial=initial
        ),
        save=save,
        then=then,
        done=_("Published. Everyone concerned has a notice.") if month.current_id else _("Saved."),
        template="edits/confirm.html",
        month=month,
        title=title,
        intro=intro,
        comparisons=compare(version, change),
        breaches=breaches,
        possible=bool(change) and all(breach.waivable for breach in breaches),
    )
