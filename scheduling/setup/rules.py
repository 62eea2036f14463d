"""The standing rules of a roster, which each new month copies."""

from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.fields import FoldingForm
from common.web import form_page, posted
from people.audit.services import save_audited
from people.models import Area, Person, Role, Unit
from people.roles import Request, allow
from scheduling.models import Roster, Rules
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.rules import setting_fields
from scheduling.setup.asking import asks_first
from scheduling.setup.checklist import is_moving_in

USUAL_RULES = ("rest_days", "weekends_apart")
RARE_RULES = tuple(field.name for field in setting_fields() if field.name not in USUAL_RULES)


class RulesForm(FoldingForm, forms.ModelForm[Rules]):
    folded = RARE_RULES

    class Meta:
        model = Rules
        fields = [field.name for field in setting_fields()]
        help_texts = {
            field.name: _("Empty means no limit.")
            for field in setting_fields()
            if field.null and not field.help_text
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.leave_alone_if_not_sent("method", "least_rest_hours", "around_absences", "colours")


class NamedRosterRulesForm(RulesForm):
    """Among several rosters the method is no rare setting, and months are often open already."""

    folded = tuple(name for name in RARE_RULES if name != "method")
    in_open_months = forms.BooleanField(
        label=_("Make the same changes in its months that are not published yet"),
        required=False,
        initial=True,
    )


@transaction.atomic
def save_standing_rules(*, form: forms.ModelForm[Rules], actor: Person) -> None:
    """On request, what was changed is changed in the roster's unpublished months too."""
    Unit.lock()
    rules = save_audited(form=form, actor=actor, area=Area.RULES)
    if form.cleaned_data.get("in_open_months"):
        changed = [field.name for field in setting_fields() if field.name in form.changed_data]
        unpublished = Rules.objects.filter(month__roster=rules.roster, month__current=None)
        unpublished.update(**{name: getattr(rules, name) for name in changed})
    refresh_months()


@allow(Role.ADMIN)
@asks_first
def standing_rules(request: Request, roster_id: int | None = None) -> HttpResponse:
    roster = Roster.main() if roster_id is None else get_object_or_404(Roster, pk=roster_id)
    rules = roster.standing_rules()
    if roster.name:
        form_class: type[RulesForm] = NamedRosterRulesForm
        then = "rosters"
    else:
        form_class = RulesForm
        then = "checklist" if is_moving_in() else "rules"
    return form_page(
        request,
        form_class(posted(request), instance=rules),
        save=lambda form: save_standing_rules(form=form, actor=request.user),
        then=reverse(then),
        done=gettext("Saved."),
        title=str(rules),
        intro=gettext(
            "Each new month starts from these. A month already open has its own, in its settings."
        ),
    )
