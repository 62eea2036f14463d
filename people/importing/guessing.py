"""Tells a column by its cells, where its heading says nothing and it is the only one that fits."""

import re
from collections.abc import Sequence

from common.text import fold
from people.importing import contents
from people.importing.columns import Columns
from people.importing.ranks import RankReader
from people.importing.schema import MARK, NAMES, heading_key
from people.importing.spans import MONTH

STAND_IN = re.compile(r"substitu|troca|permuta|swap|replace")
PLACE_IN_ORDER = re.compile("(n|no|nr)?(ordem|ord|classificacao|class|precedencia|order|place)")
ONE_DAY = ("data", "dia", "date", "day")


def guess_columns(columns: Columns) -> None:
    if columns.schema.is_personnel:
        _guess_rank_and_number(columns)
        _guess_names(columns)
        _guess_seniority(columns)
        return
    _guess_who(columns)
    if "period" in columns.schema.by_name and not columns.places("period", MARK):
        _guess_period(columns)
    if "post" in columns.schema.by_name:
        _guess_day_and_post(columns)


def _give(columns: Columns, places: Sequence[int], *names: str) -> None:
    """Only where the columns are as many as the fields, so that there is no choice to make."""
    if len(places) == len(names):
        for place, name in zip(places, names, strict=True):
            columns.names[place] = name
            columns.guessed.add(place)


def _give_all(columns: Columns, places: Sequence[int], name: str) -> None:
    for place in places:
        _give(columns, [place], name)


def _naming_people(columns: Columns) -> list[int]:
    return columns.free(lambda cells: contents.mostly(cells, columns.names_people))


def _key(columns: Columns, place: int) -> str:
    return heading_key(columns.table.headings[place])


def _guess_who(columns: Columns) -> None:
    if columns.places("service_number", *NAMES):
        return
    title = columns.table.title
    naming = [at for at in _naming_people(columns) if not STAND_IN.search(fold(title(at)))]
    if columns.schema.names_field and not columns.places(MARK):
        _give_all(columns, naming, columns.schema.names_field)
        return
    numbers = [place for place in naming if columns.samples[place][0][-1].isdigit()]
    _give(columns, numbers, "service_number")
    _give(columns, [place for place in naming if place not in numbers], "full_name")


def _guess_day_and_post(columns: Columns) -> None:
    if not columns.places("day", MARK):
        _give(columns, columns.free(contents.are_dates), "day")
    if columns.places(MARK) and not columns.places("post", "service_number", *NAMES):
        worded = columns.free(lambda cells: not contents.are_counts(cells))
        _give(columns, worded[:1], "post")


def _guess_period(columns: Columns) -> None:
    dates = columns.free(contents.are_dates)
    has_periods = any(contents.have_periods(columns.samples[place]) for place in dates)
    if columns.places("first_day"):
        return  # One more column of dates may be the day of return, and not the last day.
    if columns.places("last_day"):
        if not has_periods:
            _give(columns, dates, "first_day")
        return
    months = [place for place in columns.free() if re.fullmatch(MONTH, _key(columns, place))]
    is_one_day = len(dates) == 1 and _key(columns, dates[0]) in ONE_DAY
    if any(contents.have_periods(columns.samples[place]) for place in months):
        _give_all(columns, months, "period")
    elif has_periods or is_one_day:
        _give(columns, dates, "period")
    elif len(dates) == 1 and columns.places("days"):
        _give(columns, dates, "first_day")
    else:
        _give(columns, dates, "first_day", "last_day")


def _guess_rank_and_number(columns: Columns) -> None:
    def are_ranks(cells: Sequence[str]) -> bool:
        return contents.mostly(cells, lambda text: _is_only_a_rank(text, columns.ranks))

    if not columns.places("rank"):
        _give(columns, columns.free(are_ranks), "rank")
    if not columns.places("service_number"):
        _give(columns, columns.free(contents.are_service_numbers), "service_number")


def _is_only_a_rank(text: str, ranks: RankReader) -> bool:
    name = ranks.split(text)[1]
    is_a_trade = name.isupper() and all(len(word) <= 4 for word in name.split())
    return ranks.is_rank(text) or (is_a_trade and ranks.find(text) is not None)


def _guess_names(columns: Columns) -> None:
    if columns.places(*NAMES):
        return
    places = _naming_people(columns) or columns.free(contents.are_names)
    places.sort(key=lambda place: sum(map(len, columns.samples[place])), reverse=True)
    samples = [columns.samples[place] for place in places]
    if len(places) == 2 and _share_words(longer=samples[0], shorter=samples[1]):
        _give(columns, places, "full_name", "war_name")
    else:
        _give(columns, places, "full_name")


def _share_words(*, longer: Sequence[str], shorter: Sequence[str]) -> bool:
    words = {word for name in longer for word in fold(name).split()}
    return contents.mostly(shorter, lambda name: fold(name).split()[-1] in words)


def _guess_seniority(columns: Columns) -> None:
    """Under a heading such as "Ordem", numbers that are out of order are no row count."""
    if columns.places("seniority", "promoted_on", "enlisted_on"):
        return
    shuffled = columns.free(lambda cells: not contents.are_in_order(contents.row_numbers(cells)))
    stated = [place for place in shuffled if PLACE_IN_ORDER.fullmatch(_key(columns, place))]
    _give(columns, stated, "seniority")
