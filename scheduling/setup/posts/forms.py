from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField, FoldingForm, TimeOfDayField
from common.text import fold
from people.models import Qualification
from people.unit import clock
from scheduling.models import Post, Roster
from scheduling.setup.posts.services import has_been_published, require_room_for


class PostForm(FoldingForm, forms.ModelForm[Post]):
    folded = ("hours", "rest_hours", "hours_from", "code")
    hours_from = DayField(
        label=_("New hours hold from"),
        required=False,
        help_text=_("Empty means from the next duty. Earlier days keep their hours."),
    )

    class Meta:
        model = Post
        fields = [
            "roster",
            "name",
            "kind",
            "on_working_days",
            "on_red_days",
            "starts_at",
            "qualification",
            "ranks",
            "hours",
            "rest_hours",
            "hours_from",
            "code",
        ]
        field_classes = {"starts_at": TimeOfDayField}
        widgets = {"ranks": forms.CheckboxSelectMultiple}
        help_texts = {"on_red_days": _("Red days are weekends and holidays.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        post = self.instance
        self.fields["qualification"].empty_label = _("No qualification")  # type: ignore[attr-defined]
        if not Qualification.objects.exists():
            del self.fields["qualification"]
        is_published = bool(post.pk) and has_been_published(post)
        # Another kind or roster would rewrite what published rosters mean.
        self.fields["kind"].disabled = is_published
        if is_published or not post.roster.name:
            del self.fields["roster"]
        else:
            own = Roster.objects.filter(pk=post.roster_id)
            rosters = Roster.objects.serving(clock.today()) | own
            self.fields["roster"].queryset = rosters  # type: ignore[attr-defined]
            self.fields["roster"].empty_label = None  # type: ignore[attr-defined]
        if not is_published:
            del self.fields["hours_from"]
        self.leave_alone_if_not_sent("roster", "hours", "rest_hours", "code")

    def clean_name(self) -> str:
        if self.instance.pk is None:
            require_room_for(posts=1)
        name = str(self.cleaned_data["name"])
        is_new_here = "name" in self.changed_data or "roster" in self.changed_data
        if is_new_here and any(fold(post.name) == fold(name) for post in self._others()):
            raise forms.ValidationError(_("This roster has a post of that name already."))
        return name

    def clean_code(self) -> str:
        code = str(self.cleaned_data["code"])
        for post in self._others():
            if code and fold(post.short_code) == fold(code) and post.is_in_use_on(clock.today()):
                raise forms.ValidationError(_("%(post)s has that code already.") % {"post": post})
        return code

    def _others(self) -> list[Post]:
        roster = self.cleaned_data.get("roster", self.instance.roster)
        return list(roster.posts.exclude(pk=self.instance.pk))
