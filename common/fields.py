"""Form fields that the whole site uses."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

EARLIEST_DAY = date(1950, 1, 1)
LATEST_DAY = date(2199, 12, 31)
WRONG_YEAR = _("Check the year of this date.")


class DayField(forms.DateField):
    """A date with the browser's own picker. The range catches a mistyped year."""

    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")
    default_validators = [
        MinValueValidator(EARLIEST_DAY, WRONG_YEAR),
        MaxValueValidator(LATEST_DAY, WRONG_YEAR),
    ]


class TimeOfDayField(forms.TimeField):
    widget = forms.TimeInput(attrs={"type": "time"}, format="%H:%M")


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
    default_validators = [MaxValueValidator(datetime.combine(LATEST_DAY, time(), UTC), WRONG_YEAR)]


class FoldingForm(forms.BaseForm):
    """`form.html` keeps the `folded` fields behind "More settings"."""

    folded: tuple[str, ...] = ()

    def plain_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.folded]

    def folded_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.folded]

    def has_folded_errors(self) -> bool:
        return any(name in self.errors for name in self.folded)

    def leave_alone_if_not_sent(self, *names: str) -> None:
        """A page or program older than a setting sends nothing for it, and leaves it as it is."""
        for name in names:
            if self.is_bound and name not in self.data:
                self.fields.pop(name, None)


class LongSelect(forms.Widget):
    """A select drawn without a template per option, which is too slow for a thousand people."""

    choices: Iterable[tuple[object, str]] = ()

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        options = format_html_join(
            "",
            '<option value="{}"{}>{}</option>',
            (
                (key, " selected" if str(key) == str(value) else "", text)
                for key, text in self.choices
            ),
        )
        attrs = self.build_attrs(self.attrs, attrs) | {"name": name, "class": "form-select"}
        return format_html("<select{}>{}</select>", flatatt(attrs), options)
