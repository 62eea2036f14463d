"""People's names: the rank that comes with one, the war name within one, and a user name."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import count, product
from string import ascii_lowercase

from django.utils.translation import gettext as _

from common.text import fold
from people.importing.ranks import RankReader
from people.importing.records import Cell, Record

ENDINGS = {"filho", "junior", "jr", "neto", "sobrinho", "sr", "ii", "iii", "iv"}
PARTICLES = {"de", "da", "do", "das", "dos", "del", "la", "van", "von", "di", "e", "y", "st", "mc"}
SURNAME_FIRST = re.compile(r"(last|sobrenome|apellidos?)\W+(name\W+|y |e )?(first|nom)")
ALIKE = 0.85
SOUNDS = str.maketrans("zyw", "siv", "h")  # Souza and Sousa, Thiago and Tiago.
LONGEST_LOGIN = 28  # Leaves room for what tells namesakes apart.


def complete_names(
    records: Sequence[Record], ranks: RankReader, default_rank: str, has_ranked_names: bool
) -> Record | None:
    """Give each record the rank that its name, its group or the default gives.

    Returns the first record that depends on the default.
    """
    rankless = None
    for record in records:
        if has_ranked_names:
            _part_rank_from_name(record, ranks)
        if "rank" in record.cells and record.cells["rank"].text:
            continue
        rank = _rank_of_group(record, ranks)
        # The default also stands in for a group's heading that names no one rank.
        needs_default = not rank or (default_rank and not ranks.find(rank))
        if needs_default and "rank" not in record.cells:
            rankless = rankless or record
            rank = default_rank
        if rank:
            record.cells["rank"] = Cell(_("rank"), rank)
    return rankless


def _part_rank_from_name(record: Record, ranks: RankReader) -> None:
    for field in ("war_name", "full_name"):
        if not (cell := record.cells.get(field)):
            continue
        rank, name = ranks.split(cell.text)
        if not rank:
            continue
        if not record.cells.get("rank", Cell("", "")).text:
            record.cells["rank"] = cell._replace(text=rank)
        record.cells[field] = cell._replace(text=name)
        # After a rank, a word or two is most likely what the unit calls them: "Cb João Pedro".
        if len(name_words(name)) <= 2 and not re.search("compl|full", fold(cell.column)):
            record.likely_war_name = name


def _rank_of_group(record: Record, ranks: RankReader) -> str:
    """A group that names no rank ends the one before it, and is then asked about."""
    if record.group:
        return ranks.of_group(record.group) or ("" if "rank" in record.cells else record.group)
    return next(filter(None, map(ranks.of_group, record.captions)), "")


@lru_cache(maxsize=4096)
def name_words(name: str) -> tuple[str, ...]:
    words = re.findall(r"\w+", fold(name).replace("'", ""))
    return tuple([word for word in words if word not in PARTICLES] or words)


def is_within(shorter: str, longer: str) -> bool:
    """Every word of one name is in the other, but for initials and slips of the finger."""
    words = name_words(longer)
    own = name_words(shorter)
    found = all(any(are_alike(one, other) for other in words) for one in own)
    return found and any(are_alike(one, other) for one in own for other in words if other[1:])


def are_alike(one: str, other: str) -> bool:
    if one == other or (min(len(one), len(other)) == 1 and one[0] == other[0]):
        return True
    if one.translate(SOUNDS) == other.translate(SOUNDS):
        return True
    if len(set(one) ^ set(other)) > 2:  # More than one slip, and far quicker to tell.
        return False
    return SequenceMatcher(None, one, other).ratio() >= ALIKE


def puts_surname_first(names: Sequence[Cell]) -> bool:
    """As in "DOE JANE Q": the list's initials come last, or its heading says so."""
    last = sum(bool(re.search(r"\w \w+ (\w\.?|NMI|NMN)$", cell.text)) for cell in names)
    middle = sum(bool(re.search(r"\w \w\.? \w\w", cell.text)) for cell in names)
    is_announced = any(SURNAME_FIRST.search(fold(cell.column)) for cell in names[:1])
    return is_announced or (last > middle and 4 * last >= len(names))


def guess_war_name(full_name: str, *, is_surname_first: bool) -> str:
    words = re.split("[,(]", full_name)[0].split() or [full_name]
    proper = [word for word in words if fold(word).strip(".") not in ENDINGS] or words
    capitals = [word for word in proper if word.isupper() and len(word.strip(".")) > 1]
    if capitals and not " ".join(words).isupper():  # Units write it so: "João PRADO Lima".
        return " ".join(capitals)
    if is_surname_first and "," not in full_name:
        end = next((at for at, word in enumerate(proper) if fold(word) not in PARTICLES), 0)
        return " ".join(proper[: end + 1])
    return proper[-1]


def user_name_for(war_name: str, full_name: str, is_taken: Callable[[str], bool]) -> str:
    """It has no digit, which is how it is told from a service number."""

    def plain(words: Sequence[str]) -> str:
        letters = (re.sub("[^a-z]", "", word) for word in dict.fromkeys(words))
        return ".".join(filter(None, letters))[:LONGEST_LOGIN].strip(".")

    short = plain(name_words(war_name)) or "user"
    longer = plain(name_words(full_name)[:1] + name_words(war_name)) or short
    endings = (
        "".join(each) for size in count(1) for each in product(ascii_lowercase[1:], repeat=size)
    )
    name = longer if is_taken(short) else short
    while is_taken(name):
        name = f"{longer}.{next(endings)}"
    return name
