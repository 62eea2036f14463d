"""The page for days on which a guard stood that Escala did not roster."""

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from common.web import form_page, posted
from people.models import Role
from people.roles import Request, allow
from scheduling.models import MonthKey
from scheduling.months import services as months
from scheduling.roster.addresses import (
    kept_month,
    month_url,
    to_month,
)
from scheduling.roster.gaps import gaps_past


class StartForm(forms.Form):
    starts_on = DayField(label=_("The roster starts on"))


@allow(Role.SERGEANT)
def past_days(request: Request, key: MonthKey) -> HttpResponse:
    month = kept_month(request, key)
    if month.current_id is None:
        return to_month(month)
    return form_page(
        request,
        StartForm(posted(request), initial={"starts_on": month.first_day}),
        save=lambda form: months.move_start(
            month=month, day=form.cleaned_data["starts_on"], actor=request.user
        ),
        then=month_url("past_days", month),
        template="months/past_days.html",
        month=month,
        gaps=gaps_past(month),
    )
