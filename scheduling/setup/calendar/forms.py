import datetime
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from common.dates import days_between
from common.fields import DayField, FoldingForm
from scheduling.models import DateDemand, Post, RedDay
from scheduling.models.demand import MAX_DEMAND

LONGEST_RANGE_IN_DAYS = 366


class PostField(forms.ModelChoiceField[Post]):
    def __init__(self, queryset: object = None, **options: Any) -> None:
        posts = Post.objects.select_related("roster").order_by("roster", "kind", "place", "id")
        super().__init__(posts, **options)
        self.empty_label = _("Choose…")

    def label_from_instance(self, obj: Post) -> str:
        return obj.label


class RedDayForm(FoldingForm, forms.ModelForm[RedDay]):
    folded = ("is_feast",)

    class Meta:
        model = RedDay
        fields = ["date", "name", "is_feast"]
        field_classes = {"date": DayField}
        error_messages = {"date": {"unique": _("That day is red already.")}}


class DateDemandForm(forms.ModelForm[DateDemand]):
    class Meta:
        model = DateDemand
        fields = ["date", "post", "demand"]
        field_classes = {"date": DayField, "post": PostField}

    def clean_post(self) -> Post:
        post: Post = self.cleaned_data["post"]
        day = self.cleaned_data.get("date")
        if day and not post.is_in_use_on(day):
            raise forms.ValidationError(_("That post is not in use."))
        return post


class DemandRangeForm(FoldingForm, forms.Form):
    """One date, or the chosen weekdays of a range of dates."""

    folded = ("last_day", "weekdays")
    post = PostField(label=_("Post"))
    date = DayField(label=_("Date"))
    last_day = DayField(
        label=_("Until"),
        required=False,
        help_text=_("For a run of days. With no number of people, they get the usual one back."),
    )
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Only on these days of the week"),
        choices=WEEKDAYS_ABBR,
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    demand = forms.IntegerField(
        label=_("People needed"),
        min_value=0,
        max_value=MAX_DEMAND,
        required=False,
        help_text=_("Use 0 to close the post on that day."),
    )

    def clean(self) -> None:
        if self.errors:
            return
        post, first_day, last_day = (self.cleaned_data[n] for n in ("post", "date", "last_day"))
        if last_day and last_day < first_day:
            self.add_error("last_day", _("The last day cannot come before the first."))
        elif last_day and (last_day - first_day).days >= LONGEST_RANGE_IN_DAYS:
            self.add_error("last_day", _("A range can be a year long at most."))
        elif not post.is_in_use_on(first_day):
            self.add_error("post", _("That post is not in use."))
        elif not self.days():
            self.add_error("weekdays", _("None of these dates falls on those days of the week."))
        elif last_day is None and self.cleaned_data["demand"] is None:
            self.add_error("demand", self.fields["demand"].error_messages["required"])
        elif last_day is None and post.dates.filter(date=first_day).exists():
            self.add_error("date", _("That post has a demand for that date already."))

    def days(self) -> list[datetime.date]:
        chosen = self.cleaned_data
        days = days_between(chosen["date"], chosen["last_day"] or chosen["date"])
        weekdays = chosen["weekdays"] or WEEKDAYS_ABBR
        return [d for d in days if d.weekday() in weekdays and chosen["post"].is_in_use_on(d)]
