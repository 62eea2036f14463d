"""Tells in which roster, and as what, a duty from before Escala counts."""

import re
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.text import fold
from people.importing.naming import name_words
from people.importing.records import Record
from people.importing.schema import MARK
from people.models import Person
from scheduling.models import Post, Roster
from scheduling.roster.members import parts_by_roster

ON_CALL_WORDS = r"\b(sobreaviso|reservas?|retem|on.?call|stand.?by|backup|reserve|supernumerary)\b"


class Crediting:
    """`usual` is the roster for which the file was sent. `notes` say what was assumed."""

    def __init__(self, usual: Roster) -> None:
        self.usual = usual
        self.rosters = list(Roster.objects.all())
        self.named = {fold(roster.name): roster for roster in self.rosters if roster.name}
        self.posts = list(Post.objects.select_related("roster"))
        self.posts.sort(key=lambda post: (-len(post.name), post.roster != usual))
        self.members = parts_by_roster(list(Person.objects.all()))
        self.notes: list[str] = []

    def post_of(self, record: Record) -> Post | None:
        texts = _post_names(record)
        for text in map(fold, texts):
            for post in self.posts:
                if _names(text, post):
                    return post
        if MARK in record.cells:  # A letter or two would abbreviate too much.
            return None
        fitting = [post for post in self.posts if _abbreviates(texts[0], post.name)]
        if len(fitting) != 1:
            return None
        note = _("“%(text)s” was taken for the post %(post)s.")
        self.notes.append(note % {"text": texts[0], "post": fitting[0].label})
        return fitting[0]

    def roster_of(self, record: Record, post: Post | None, person: Person) -> Roster:
        """The one that the file names, else the post's, else one that the person is in."""
        for text in (record.values.get("roster", ""), *record.captions):
            if roster := self.named.get(fold(text)):
                return roster
        if post:
            return post.roster
        own = [roster for roster in self.rosters if person.pk in self.members[roster.pk]]
        if self.usual in own or not own:
            return self.usual
        words = {"person": person, "usual": self.usual, "own": ", ".join(map(str, own))}
        if len(own) > 1:
            cause = _("%(person)s is not in %(usual)s, but in %(own)s. Write the post’s name.")
            raise ValidationError(f"{record.place}: {cause % words}")
        note = _("%(person)s is not in %(usual)s, so their duties count in %(own)s.")
        self.notes.append(note % words)
        return own[0]


def is_on_call(record: Record, post: Post | None) -> bool:
    if MARK in record.values:
        return bool(record.values[MARK] == Post.Kind.ON_CALL)
    if post:
        return post.is_on_call
    texts = [fold(text) for text in _post_names(record)]
    # A title such as "Duty and on-call roster" says nothing of one row.
    return bool(re.search(ON_CALL_WORDS, texts[0]) or re.match(ON_CALL_WORDS, texts[-1]))


def _post_names(record: Record) -> Sequence[str]:
    """Whatever may name a record's post, the likeliest first."""
    if MARK in record.cells:
        return [record.cells[MARK].text]
    if "post" in record.values:
        return [record.values["post"]]
    heading = record.cells["server"].column if "server" in record.cells else ""
    return [heading, next(filter(None, record.captions), "")]


def _names(text: str, post: Post) -> bool:
    """Hours or a number may follow the name, but no other word."""
    name = fold(post.name)
    is_named = text.startswith(name) and not re.match(r" ?[a-z]", text[len(name) :])
    return is_named or (bool(post.code) and text == fold(post.code))


def _abbreviates(text: str, name: str) -> bool:
    """Word for word, as "SGT DIA" does "Sargento de dia". The name's last words may be missing."""
    short, full = name_words(text), name_words(name)
    if not 0 < len(short) <= len(full) or len("".join(short)) < 3:
        return False
    return all(map(_shortens, short, full))


def _shortens(short: str, word: str) -> bool:
    letters = iter(word)
    return short[0] == word[0] and all(letter in letters for letter in short)
