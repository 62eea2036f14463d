import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from people.models.person import MAX_WEIGHT
from scheduling.models import Run
from scheduling.models.demand import MAX_DEMAND
from scheduling.models.rules import scale_name
from scheduling.solver.advice.scenarios import Scenario

USUAL_SCALES = (1, 2, 3, 4)
USUAL_WEIGHTS = [1, 120]
MOST_NUMBERS = 5


class NumbersField(forms.CharField):
    """A few whole numbers, with commas or spaces between them."""

    def __init__(self, *, most: int, **options: Any) -> None:
        super().__init__(required=False, max_length=60, **options)
        self.most = most

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> set[int]:
        words = re.findall(r"[^\s,;]+", super().clean(value))
        if len(words) > MOST_NUMBERS or not all(
            word.isdecimal() and 1 <= int(word) <= self.most for word in words
        ):
            raise forms.ValidationError(
                _("Give up to %(count)s whole numbers from 1 to %(most)s, separated by commas."),
                params={"count": MOST_NUMBERS, "most": self.most},
            )
        return set(map(int, words))


class WhatIfForm(forms.Form):
    other_method = forms.BooleanField(
        label=_("Compare with the queue"),
        required=False,
        help_text=_("The most rested goes next, whatever the wishes."),
    )
    scales = forms.TypedMultipleChoiceField(
        label=_("Rest scales"),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Each is tried with weekends apart, and with weekends free."),
    )
    demands = NumbersField(
        label=_("People on duty a day"),
        most=MAX_DEMAND,
        help_text=_("On the busiest day. Other days and each post follow in proportion."),
    )
    top_weights = NumbersField(
        label=_("Weights of the most senior"),
        most=MAX_WEIGHT,
        help_text=_("The most junior weighs 1. Separate the numbers to try with commas."),
    )

    def __init__(self, data: QueryDict | None, *, now: Scenario, last: Run | None) -> None:
        """It starts from the choices of the last comparison, or else from a usual set."""
        offered, step = sorted({*USUAL_SCALES, now.rest_days}), max(1, now.demand // 10)
        near = [n for n in (now.demand - step, now.demand + step) if 1 <= n <= MAX_DEMAND]
        usual = {
            "other_method": True,
            "scales": offered,
            "demands": near,
            "top_weights": USUAL_WEIGHTS,
        }
        super().__init__(data, initial=last.options.get("asked", usual) if last else usual)
        self.fields["scales"].choices = [(n, scale_name(n)) for n in offered]  # type: ignore[attr-defined]
        if now.method == "queue":
            del self.fields["top_weights"]
            self.fields["scales"].help_text = ""
            self.fields["other_method"].label = _("Compare with a roster by wishes")
            self.fields["other_method"].help_text = ""
