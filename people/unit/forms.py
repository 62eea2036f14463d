from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import FoldingForm, LongSelect
from people.models import Rank, Unit
from people.unit.regions import region_choices


@cache
def _time_zones() -> list[tuple[str, str]]:
    places = (zone for zone in available_timezones() if "/" in zone and zone[:4] != "Etc/")
    return [(zone, zone.replace("_", " ")) for zone in [*sorted(places), "UTC"]]


class UnitForm(FoldingForm, forms.ModelForm[Unit]):
    folded = ("idle_minutes", "requires_second_factor")

    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones, widget=LongSelect)
    region = forms.ChoiceField(
        label=_("Country and state"),
        help_text=_("Used to suggest holidays."),
        choices=region_choices,
        required=False,
        widget=LongSelect,
    )

    class Meta:
        model = Unit
        fields = [
            "name",
            "parent_command",
            "force",
            "language",
            "region",
            "time_zone",
            "roster_signer",
            "commander",
            "idle_minutes",
            "requires_second_factor",
        ]
        help_texts = {
            "force": _("It chooses the table of ranks."),
            "language": _(
                "For the wall screen, and the e-mail of people who have not chosen their own."
            ),
            "roster_signer": _("Name, rank and office, as printed under the signature."),
            "commander": _("Name, rank and office, as printed under the signature."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].required = True


class RankForm(forms.ModelForm[Rank]):
    class Meta:
        model = Rank
        fields = ["code", "name", "level", "spellings"]
