"""Ranks as lists give them: with corps and trade, before a name, or as a group's heading."""

import re
from functools import cache, lru_cache

from common.text import fold
from people.models import Force, Rank
from people.unit.rank_names import NEVER_A_SPECIALITY, RankNames, rank_key
from people.unit.rank_tables import ranks_of

WORD = re.compile(r"[^\s/(),.–-]+")
LONGEST_RANK = 6  # In words.
VAGUE = {"sd", "sgt", "ten"}  # Each fits several ranks.
OF_ANOTHER_RANK = NEVER_A_SPECIALITY - {""} | {"corveta", "fragata", "mar", "brigadeiro", "general"}
TRADE = re.compile(
    r"q(?!u)[a-z]{1,5}|r[12]|rm[12]|inf|art|cav|eng|com|int|av|med|dent|farm|mb|fn|ne|tt|e[pv]"
    r"|b(ma|mb|mt|ct|co|et|ei|ep|ev|ft|sp)|s(ad|gs|ef|el|em|de|ai|bo|in|ob|pv|ml|tp|mu|cf)"
)
PLURALS = (("aes", "ao"), ("ais", "al"), ("eis", "el"), ("res", "r"), ("s", ""))


class RankReader(RankNames):
    def find(self, spelling: str) -> Rank | None:
        """The one rank that is meant, whatever corps and trade follow it: "3S QSS BMA"."""
        if rank := super().find(spelling):
            return rank
        words = list(WORD.finditer(spelling))
        if not (length := self._words_of_rank(spelling, words)) or length == len(words):
            return None
        rank = self._only(spelling[: words[length - 1].end()])
        rest = spelling[words[length].start() :]
        if self._only(rest):  # As in "SSG/E-6".
            return rank if self._only(rest) == rank else None
        following = next(filter(None, (rank_key(word[0]) for word in words[length:])), "")
        is_another = following in OF_ANOTHER_RANK or following in self._by_key
        return None if is_another or following.isdecimal() else rank

    def split(self, text: str) -> tuple[str, str]:
        """The rank and the name in "3º Sgt Inf Prado". With no rank, all of it is the name."""
        if (after := re.fullmatch(r"([^(]+) \((.+)\)", text)) and self.is_rank(after[2]):
            return after[2], after[1]
        words = list(WORD.finditer(text))
        length = self._words_of_rank(text, words)
        if length in (0, len(words)):
            return "", text
        rank = text[: words[length - 1].end()]
        while length < len(words) - 1:
            link = text[words[length - 1].end() : words[length].start()]
            if link not in ("-", "/", "(", " (") and not TRADE.fullmatch(fold(words[length][0])):
                break
            length += 1
        return rank, text[words[length].start() :]

    def of_group(self, heading: str) -> str:
        """The rank in a heading such as "TERCEIROS-SARGENTOS (12)", as a list would spell it."""
        plain = re.sub(
            r"\(.*\)|[-–:] *(\d+( militar(es)?)?)?$|^\d+[.)] ", "", fold(heading)
        ).strip()
        plain = re.sub(r"^(relacao|lista|efetivo|graduacao|posto|rank)( d[eo]s?|:)? ", "", plain)
        singular = re.sub(r"[a-z]{2,}", lambda word: _singular(word[0]), plain)
        code = re.sub(r"^(soldado|sargento|tenente)\W+(?=\w\w$)", "", singular)  # "SOLDADOS S1"
        known = (each for each in (plain, singular, code) if self.is_rank(each))
        return next(known, "")

    def is_rank(self, text: str) -> bool:
        """Also true of one that needs asking about, such as "Soldado"."""
        key = rank_key(text)
        return key in self._by_key or key in VAGUE

    def may_mean(self, spelling: str, rank: Rank) -> bool:
        if (key := rank_key(spelling)) in VAGUE and key not in self._by_key:
            return key in rank_key(rank.name)
        return self.find(spelling) == rank

    def _only(self, spelling: str) -> Rank | None:
        found = self._by_key.get(rank_key(spelling), [])
        return found[0] if len(found) == 1 else None

    def _words_of_rank(self, text: str, words: list[re.Match[str]]) -> int:
        for length in range(min(len(words), LONGEST_RANK), 0, -1):
            last = words[length - 1]
            if rank_key(last[0]) and self.is_rank(text[: last.end()]):
                return length
        return 0


def _singular(word: str) -> str:
    for plural, singular in PLURALS:
        if word.endswith(plural) and not word.endswith("ss"):
            return word.removesuffix(plural) + singular
    return word


@cache
def _of_any_force() -> RankReader:
    return RankReader(rank for force in Force.values for rank in ranks_of(force))


def is_just_a_rank(text: str) -> bool:
    """Of any force."""
    return _of_any_force().is_rank(text)


@lru_cache(maxsize=1024)
def starts_with_a_rank(text: str) -> bool:
    """Of any force: a table's shape is found before the unit's ranks are at hand."""
    ranks = _of_any_force()
    return len(text) < 150 and (ranks.is_rank(text) or bool(ranks.split(text)[0]))
