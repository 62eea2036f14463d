"""Setting up the bulletin's form, and writing in one day's."""

from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models import Unit
from scheduling.models import Bulletin, Stationery
from scheduling.papers import crests, stationery
from scheduling.papers.numbering import number_of

MOST_HEADER_LINES, MOST_SIGNATURES, MOST_LINES_A_SIGNATURE = 8, 3, 4
MOST_OPENING_LINES, MOST_FIXED_ROWS = 10, 20
HIGHEST_NUMBER = 99999


def _lines(rows: int) -> forms.Textarea:
    return forms.Textarea(attrs={"rows": rows})


class StationeryForm(forms.ModelForm[Stationery]):
    picture = forms.FileField(
        label=_("Crest"), required=False, widget=forms.FileInput(attrs={"accept": "image/*"})
    )
    drops_crest = forms.BooleanField(label=_("Remove the crest"), required=False)
    number = forms.IntegerField(required=False, min_value=1, max_value=HIGHEST_NUMBER)
    field_order = ["picture", "drops_crest", "header", "title", "number"]

    class Meta:
        model = Stationery
        fields = [
            "header",
            "title",
            "opening",
            "fixed_rows",
            "signatures",
            "has_full_names",
            "lists_changes",
        ]
        widgets = {
            "header": _lines(4),
            "opening": _lines(2),
            "fixed_rows": _lines(3),
            "signatures": _lines(5),
        }
        help_texts = {
            "header": _(
                "One a line, with the unit’s own name last. Blank: as in the unit’s settings."
            ),
            "opening": _(
                "Such as “For the unit’s information and action, I publish the following:”."
            ),
            "fixed_rows": _("One a line, under each day’s posts. Such as “Parade: 07:45”."),
            "signatures": _(
                "Name and office, with a blank line before the next signer. "
                "Blank: as in the unit’s settings."
            ),
        }

    def __init__(self, *args: Any, unit: Unit, numbered_day: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.numbered_day = numbered_day
        if not self.instance.crest:
            del self.fields["drops_crest"]
        if self.instance.is_numbered and (number := number_of(numbered_day)):
            self.initial["number"] = number.serial
        self._explain(unit)

    def _explain(self, unit: Unit) -> None:
        fields = self.fields
        limit = gettext("A picture of up to %(limit)s MB.")
        fields["picture"].help_text = limit % {"limit": crests.MOST_MEGABYTES}
        label = gettext("Number of the bulletin of %(day)s")
        fields["number"].label = label % {"day": date_format(self.numbered_day)}
        fields["number"].help_text = gettext(
            "It goes up by one each working day, and starts again each year. Blank: no numbers."
        )
        signers = ["\n".join(filter(None, lines)) for lines in stationery.usual_signatures(unit)]
        fields["signatures"].widget.attrs["placeholder"] = "\n\n".join(signers)
        fields["header"].widget.attrs["placeholder"] = f"{unit.parent_command}\n{unit.name}".strip()
        fields["title"].widget.attrs["placeholder"] = gettext("Daily bulletin")

    def clean_picture(self) -> Any:
        if upload := self.cleaned_data["picture"]:
            self.instance.crest = crests.crest_from(upload)
        return upload

    def clean_drops_crest(self) -> Any:
        if self.cleaned_data["drops_crest"] and not self.cleaned_data.get("picture"):
            self.instance.crest = b""
        return self.cleaned_data["drops_crest"]

    def clean_number(self) -> Any:
        self.instance.is_numbered = self.cleaned_data["number"] is not None
        return self.cleaned_data["number"]

    def clean_header(self) -> str:
        return self._within("header", MOST_HEADER_LINES)

    def clean_opening(self) -> str:
        return self._within("opening", MOST_OPENING_LINES)

    def clean_fixed_rows(self) -> str:
        return self._within("fixed_rows", MOST_FIXED_ROWS)

    def clean_signatures(self) -> str:
        text: str = self.cleaned_data["signatures"]
        groups = stationery.groups_of(text)
        longest = max(map(len, groups), default=0)
        if len(groups) > MOST_SIGNATURES or longest > MOST_LINES_A_SIGNATURE:
            message = gettext("There is room for %(signers)s signers, with %(lines)s lines each.")
            room = {"signers": MOST_SIGNATURES, "lines": MOST_LINES_A_SIGNATURE}
            raise ValidationError(message % room)
        return text

    def _within(self, field: str, most_lines: int) -> str:
        text: str = self.cleaned_data[field]
        if len(stationery.lines_of(text)) > most_lines:
            message = gettext("There is room for %(lines)s lines.")
            raise ValidationError(message % {"lines": most_lines})
        return text


class NotesForm(forms.ModelForm[Bulletin]):
    corrected_number = forms.IntegerField(
        label=_("Correct this bulletin’s number"),
        help_text=_("Those not yet printed go on from it."),
        required=False,
        min_value=1,
        max_value=HIGHEST_NUMBER,
    )

    class Meta:
        model = Bulletin
        fields = ["notes"]
        widgets = {"notes": _lines(8)}
        help_texts = {"notes": _("Everyone in the unit can read them.")}

    def __init__(self, *args: Any, has_number: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not has_number:
            del self.fields["corrected_number"]
