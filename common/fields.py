"""Form fields that the whole site uses."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

EARLIEST_DAY = date(1950, 1, 1)
LATEST_DAY = date(2199, 12, 31)


class DayField(forms.DateField):
    """A date with the browser's own picker. The range catches a mistyped year."""

    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")
    default_validators = [MinValueValidator(EARLIEST_DAY), MaxValueValidator(LATEST_DAY)]


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
    default_validators = [MaxValueValidator(datetime.combine(LATEST_DAY, time(), UTC))]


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
