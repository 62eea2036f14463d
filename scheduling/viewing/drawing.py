"""The cells of the grid. A page has thousands, too many to draw through a template one by one."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from common.dates import short_day
from scheduling.models import Post
from scheduling.viewing.grid import PostCell, Row, Square

WISH_MARKS = {True: "+", False: "−", None: ""}
AWAY, ELSEWHERE, EXCUSED = "×", "•", "/"


@dataclass(frozen=True)
class Pen:
    codes: dict[int, str]  # By post id.
    is_editable: bool
    only_post: Post | None = None  # The other posts are drawn faint.

    def squares(self, row: Row) -> SafeString:
        return mark_safe("".join(self._square(square) for square in row.cells))

    def names(self, cell: PostCell) -> SafeString:
        names = []
        for person, is_absent in cell.holders:
            text = f"{person} {AWAY}" if is_absent else str(person)
            look = "unable" if is_absent else ""
            names.append(self._place(cell.day, cell.post, person.pk, text, look))
        return mark_safe("".join(names))

    def _square(self, square: Square) -> str:
        shade = "away" if square.absent else "red" if square.red else ""
        mark = AWAY if square.absent else WISH_MARKS[square.wanted]
        if square.duty and square.post:
            code, look = self.codes[square.post.pk], self._look(square)
            mark = self._place(square.day, square.post, square.duty.person_id, code + mark, look)
        elif square.elsewhere:
            mark = (
                f'<span class="faint" title="{escape(square.elsewhere)}">{ELSEWHERE}{mark}</span>'
            )
        elif square.is_excused and not square.absent:
            mark = EXCUSED
        return f'<td class="{shade}">{mark}</td>'

    def _look(self, square: Square) -> str:
        assert square.duty
        assert square.post
        if self.only_post not in (None, square.post):
            return "faint"
        looks = ["on-call" if square.post.is_on_call else "duty"]
        if square.wanted is False:
            looks.append("unwanted")
        if square.duty.pinned:
            looks.append("pinned")
        return " ".join(looks)

    def _place(self, day: date, post: Post, person_id: int, text: str, look: str) -> str:
        attributes = f'class="{look}" title="{escape(post.name)}, {short_day(day)}"'
        if not self.is_editable:
            return f"<span {attributes}>{escape(text)}</span>"
        return f'<a {attributes} href="{_day_url(day)}{post.pk}/{person_id}/">{escape(text)}</a>'


@lru_cache(maxsize=128)
def _day_url(day: date) -> str:
    return reverse("day", args=[day])
