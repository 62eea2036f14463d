"""Recognises a rank however it is spelt: "3º Sgt", "3° SGT." and "Terceiro-Sargento" are one."""

import re
from collections import defaultdict
from collections.abc import Iterable

from common.text import fold
from people.models import Rank

SHORT_FORMS = {
    "1": "primeiro primeira first",
    "2": "segundo segunda second",
    "3": "terceiro terceira third",
    "sd": "soldado sold sld",
    "cl": "classe class",
    "sgt": "sargento sergeant sarg sg",
    "asp": "aspirante",
    "of": "oficial",
    "ten": "tenente lieutenant lt",
    "cap": "capitao captain capt",
    "maj": "major",
    "cel": "coronel colonel col",
    "": "de do a",
}
SHORT = {word: short for short, words in SHORT_FORMS.items() for word in words.split()}
# After a rank, these make another rank of it: a "Maj Brig" is no major.
NEVER_A_SPECIALITY = {*SHORT_FORMS, "brig", "gen", "mor", "corv", "frag"}


def _words(spelling: str) -> list[str]:
    plain = fold(re.sub("[ºª°]", " ", spelling))
    plain = re.sub(r"(?<=\d)\.?(o|a|st|nd|rd)(?![a-z])|(?<=\d)o(?=s|t)", " ", plain)
    words = (SHORT.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+", plain))
    return [word for word in words if word]


def rank_key(spelling: str) -> str:
    return "".join(_words(spelling))


class RankNames:
    def __init__(self, ranks: Iterable[Rank]) -> None:
        self.ranks = list(ranks)
        self._by_key: dict[str, list[Rank]] = defaultdict(list)
        for rank in self.ranks:
            spellings = [rank.code, rank.name, *rank.spellings.split(",")]
            for key in set(map(rank_key, spellings)) - {""}:
                self._by_key[key].append(rank)

    def find(self, spelling: str) -> Rank | None:
        """The one rank that is meant, or None if there is any doubt."""
        found = [rank for rank in self.ranks if rank.code == spelling]
        words = _words(spelling)
        found = found or self._by_key.get("".join(words), [])
        if not found and words and self._is_speciality(words[-1]):
            found = self._by_key.get("".join(words[:-1]), [])
        return found[0] if len(found) == 1 else None

    def _is_speciality(self, word: str) -> bool:
        """As in "S1 SAD" or "Cap Inf"."""
        is_rank = word in NEVER_A_SPECIALITY or word in self._by_key
        return word.isalpha() and 2 <= len(word) <= 4 and not is_rank
