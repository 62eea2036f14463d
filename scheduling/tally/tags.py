from django import template
from django.utils.formats import number_format

from scheduling.tally.accounts import Account

register = template.Library()


register.filter("of_colour", Account.of_colour)


@register.filter
def signed(lead: float) -> str:
    """To one decimal place, with a sign unless that makes it zero."""
    size = round(abs(lead), 1)
    sign = "" if not size else "+" if lead > 0 else "−"
    return sign + number_format(f"{size:.1f}")
