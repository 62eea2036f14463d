from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from scheduling.models import DateDemand, MonthDemand, Post, RedDay, Roster, Rules
from scheduling.roster.rules import setting_fields
from scheduling.solver.fields import MAX_POSTS


class PostForm(forms.ModelForm[Post]):
    class Meta:
        model = Post
        fields = [
            "name",
            "kind",
            "on_working_days",
            "on_red_days",
            "starts_at",
            "qualification",
            "ranks",
            "retired_from",
        ]
        field_classes = {"retired_from": DayField}
        widgets = {
            "ranks": forms.CheckboxSelectMultiple,
            "starts_at": forms.TimeInput(attrs={"type": "time"}, format="%H:%M"),
        }
        help_texts = {"on_red_days": _("Red days are weekends and holidays.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Changing it would rewrite what published rosters mean.
        in_use = self.instance.pk and MonthDemand.objects.filter(post=self.instance).exists()
        self.fields["kind"].disabled = bool(in_use)
        self.fields["qualification"].empty_label = _("No qualification")  # type: ignore[attr-defined]

    def clean_name(self) -> str:
        if self.instance.pk is None and Post.objects.count() >= MAX_POSTS:
            raise forms.ValidationError(
                _("A unit can have at most %(most)s posts.") % {"most": MAX_POSTS}
            )
        name = str(self.cleaned_data["name"])
        roster = self.instance.roster if self.instance.pk else Roster.main()
        if roster.posts.filter(name=name).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError(_("This roster has a post of that name already."))
        return name


class RedDayForm(forms.ModelForm[RedDay]):
    class Meta:
        model = RedDay
        fields = ["date", "name"]
        field_classes = {"date": DayField}
        error_messages = {"date": {"unique": _("That day is red already.")}}


class DateDemandForm(forms.ModelForm[DateDemand]):
    class Meta:
        model = DateDemand
        fields = ["date", "post", "demand"]
        field_classes = {"date": DayField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["post"].empty_label = _("Choose…")  # type: ignore[attr-defined]

    def clean_post(self) -> Post:
        post: Post = self.cleaned_data["post"]
        day = self.cleaned_data.get("date")
        if day and not post.is_in_use_on(day):
            raise forms.ValidationError(_("That post is not in use."))
        return post


class RulesForm(forms.ModelForm[Rules]):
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
        # A page or program older than a setting sends nothing for it, and leaves it as it is.
        for name in ("method", "around_absences"):
            if self.is_bound and name not in self.data:
                del self.fields[name]
