from datetime import date
from functools import lru_cache

from django import template
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import pgettext

from common.dates import short_day
from scheduling.viewing.grid import Row, Square

register = template.Library()
register.filter(short_day)


@register.simple_tag
def weekday_names() -> list[object]:
    """From Sunday, like `weeks_of`."""
    return [WEEKDAYS_ABBR[(number - 1) % 7] for number in range(7)]


@register.simple_tag
def grid_cells(row: Row, editable: bool) -> SafeString:
    """A page of the grid has 3,000 cells, too many to draw through a template one by one."""
    letters = (pgettext("letter for duty", "D"), pgettext("letter for on call", "C"))
    return mark_safe("".join(_grid_cell(cell, letters, editable) for cell in row.cells))


def _grid_cell(cell: Square, letters: tuple[str, str], editable: bool) -> str:
    wish = {True: "+", False: "−", None: ""}[cell.wanted]
    shade = "away" if cell.absent else "red" if cell.red else ""
    if cell.duty is None or cell.post is None:
        return f'<td class="{shade}">{"×" if cell.absent else wish}</td>'
    look = [
        "on-call" if cell.post.is_on_call else "duty",
        "unwanted" if cell.wanted is False else "",
        "pinned" if cell.duty.pinned else "",
    ]
    mark = letters[cell.post.is_on_call] + ("×" if cell.absent else wish)
    tag, link = "span", ""
    if editable:
        tag, link = "a", f' href="{_day_url(cell.day)}{cell.post.pk}/{cell.duty.person_id}/"'
    title = escape(f"{cell.post}, {short_day(cell.day)}")
    badge = f'<{tag} class="{" ".join(look)}" title="{title}"{link}>{mark}</{tag}>'
    return f'<td class="{shade}">{badge}</td>'


@lru_cache(maxsize=128)
def _day_url(day: date) -> str:
    return reverse("day", args=[day])
