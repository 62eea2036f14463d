import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from people.models.person import MAX_WEIGHT
from scheduling.models import Run
from scheduling.models.demand import MAX_DEMAND
from scheduling.models.rules import scale_name
from scheduling.solver.advice.scenarios import Plan, Scenario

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
        scales, demands, top_weights = _choices_of(last) if last else (offered, near, USUAL_WEIGHTS)
        initial = {"scales": scales, "demands": demands, "top_weights": top_weights}
        super().__init__(data, initial=initial)
        self.fields["scales"].choices = [(n, scale_name(n)) for n in offered]  # type: ignore[attr-defined]


def _choices_of(run: Run) -> tuple[list[int], list[int], list[int]]:
    """The scales, demands and top weights that a comparison tried."""
    plan = Plan.model_validate(run.options["plan"])
    base, *others = plan.scenarios
    # A scale is tried both ways, so one of the two differs from the month in its weekends.
    return (
        [each.rest_days for each in others if each.weekends_apart != base.weekends_apart],
        [each.demand for each in others if each.demand != base.demand],
        sorted(plan.weights),
    )
