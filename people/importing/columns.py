"""Tells what each column of a table holds: by its heading, by its cells, or by asking."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.text import fold
from people.importing import contents
from people.importing.headings import day_places
from people.importing.ranks import RankReader
from people.importing.records import Known
from people.importing.schema import (
    DATED,
    MARK,
    ORDINAL,
    PART,
    QUALIFIER,
    TOTAL,
    Kind,
    Many,
    Schema,
    heading_key,
    words_of,
)
from people.importing.spans import MONTH, WEEKDAY
from people.importing.tables import Table

NAMES = ("full_name", "war_name")
REMARKS = ("status", "note", "reason")
NO_LIST_USES = re.compile(
    r"\b(nasc\w*|birth\w*|dob|idade|age|tel\w*|cel(ular)?|fone|phone|mobile|ramal|contato|whats\w*"
    r"|cep|zip|endereco|address|pai|mae|cnh|validade|venc\w+|expir\w+|bol(etim)?|bi|public\w+"
    r"|assinatura|signature|rubrica|visto|autoriza\w+|aprovado por|approved by)\b"
)
STAND_IN = re.compile(r"substitu|troca|permuta|swap|replace")
PLACE_IN_ORDER = re.compile("(n|no|nr)?(ordem|ord|classificacao|class|precedencia|order|place)")


class Doubt(NamedTuple):
    question: str
    is_blocking: bool


class Columns:
    """`names` has each column's field, or "" for one that is left out."""

    def __init__(
        self,
        table: Table,
        schema: Schema,
        ranks: RankReader,
        known: Known,
        chosen: Mapping[int, str],
        row_counts: Collection[str],
    ) -> None:
        """`row_counts` are the headings under which the file merely numbers its rows."""
        self.table, self.schema, self.ranks, self.known = table, schema, ranks, known
        self.samples = table.samples()
        self.guessed: set[int] = set()  # Told by their cells.
        self.doubts: dict[int, Doubt] = {}
        self.notes: list[str] = []
        self._settled = set(chosen)  # Not to be guessed at or asked about.
        self._row_counts = row_counts
        self.names = self._by_heading()
        self._choose(chosen)
        self._guess()
        self._sort_out_sums()
        self._sort_out_repeats()
        self._doubt_the_rest()

    def places(self, *names: str) -> list[int]:
        return [place for place, name in enumerate(self.names) if name in names]

    def _by_heading(self) -> list[str]:
        table, headings = self.table, list(self.table.headings)
        names = dict.fromkeys(day_places(headings, self.schema), MARK)
        for place, heading in enumerate(table.headings):
            is_count = heading in self._row_counts and not self._takes_a_count(place)
            if place not in names and (is_count or self._is_unused(place)):
                names[place] = ""
                self._settled |= set() if is_count else {place}
            elif fold(heading) in self.known.columns and not self.schema.count_headings([heading]):
                names[place] = self.known.columns[fold(heading)]
        groups = ["" if place in names else each for place, each in enumerate(table.groups)]
        headings = ["" if place in names else each for place, each in enumerate(headings)]
        matched = self.schema.match(headings, self.samples, groups)
        return [names.get(place, name) for place, name in enumerate(matched)]

    def _takes_a_count(self, place: int) -> bool:
        """Under "Antiguidade" or "Dias", 1, 2, 3 is no row count."""
        fields = self.schema.fields_of(self.table.headings[place], self.table.groups[place])
        return any(self.schema.named(name).kind != Kind.NUMBER for name in fields)

    def _is_unused(self, place: int) -> bool:
        title = fold(self.table.title(place))
        if self.schema.unused and re.search(self.schema.unused, title):
            return True
        is_named = self.schema.fields_of(self.table.headings[place])
        return bool(NO_LIST_USES.search(fold(self.table.groups[place]) if is_named else title))

    def _choose(self, chosen: Mapping[int, str]) -> None:
        for place, name in enumerate(self.names):
            is_taken = name and name in chosen.values() and self._is_single(name)
            self.names[place] = chosen.get(place, "" if is_taken else name)

    def _is_single(self, name: str) -> bool:
        return self.schema.named(name).many == Many.NEVER

    def _free(self, test: Callable[[Sequence[str]], object]) -> list[int]:
        """The filled columns that nothing has claimed, and whose cells pass this test."""
        return [
            place
            for place, name in enumerate(self.names)
            if not name and place not in self._settled
            if self.samples[place] and test(self.samples[place])
        ]

    def _give(self, places: Sequence[int], *names: str) -> None:
        """Only where the columns are as many as the fields, so that there is no choice to make."""
        if len(places) == len(names):
            for place, name in zip(places, names, strict=True):
                self.names[place] = name
                self.guessed.add(place)

    def _guess(self) -> None:
        if self.schema.is_personnel:
            self._guess_personnel()
            return
        self._guess_who()
        if "period" in self.schema.by_name and not self.places("period", MARK):
            self._guess_period(self._free(contents.are_dates))
        if "post" in self.schema.by_name:
            self._guess_day_and_post()

    def _guess_who(self) -> None:
        if self.places("service_number", *NAMES):
            return
        naming = self._free(lambda cells: contents.mostly(cells, self._names_people))
        naming = [at for at in naming if not STAND_IN.search(fold(self.table.title(at)))]
        if self.schema.names_field and not self.places(MARK):
            self._give(naming, *[self.schema.names_field] * len(naming))
            return
        numbers = [place for place in naming if self.samples[place][0][-1].isdigit()]
        self._give(numbers, "service_number")
        self._give([place for place in naming if place not in numbers], "full_name")

    def _guess_day_and_post(self) -> None:
        if not self.places("day", MARK):
            self._give(self._free(contents.are_dates), "day")
        if self.places(MARK) and not self.places("post", "service_number", *NAMES):
            self._give(self._free(lambda cells: not contents.are_counts(cells))[:1], "post")

    def _names_people(self, text: str) -> bool:
        first = re.split("[,;/]| e | and ", text)[0].strip()
        if len(first) < 3 and first.isdecimal():  # A day or a count, though it be someone's number.
            return False
        return bool(self.known.names_someone(first) or self.ranks.split(text)[0])

    def _guess_period(self, dates: Sequence[int]) -> None:
        lacking = [name for name in ("first_day", "last_day") if not self.places(name)]
        periods = [place for place in dates if contents.have_periods(self.samples[place])]
        headings = [heading_key(heading) for heading in self.table.headings]
        months = [
            at for at in self._free(contents.have_periods) if re.fullmatch(MONTH, headings[at])
        ]
        is_one_day = [headings[at] for at in dates] in (["data"], ["dia"], ["date"], ["day"])
        if months and len(lacking) == 2:  # A column for each month, with days in its cells.
            months = [at for at in self._free(bool) if re.fullmatch(MONTH, headings[at])]
            self._give(months, *["period"] * len(months))
        elif (periods or is_one_day) and len(lacking) == 2:
            self._give(dates, "period")
        elif len(lacking) == 2 and len(dates) == 1 and self.places("days"):
            self._give(dates, "first_day")
        elif not periods and lacking != ["last_day"]:  # That one may be the day of return.
            self._give(dates, *lacking)

    def _guess_personnel(self) -> None:
        if not self.places("rank"):
            ranks = self._free(lambda cells: contents.mostly(cells, self._is_only_a_rank))
            self._give(ranks, "rank")
        if not self.places("service_number"):
            self._give(self._free(contents.are_service_numbers), "service_number")
        if not self.places(*NAMES):
            ranked = self._free(lambda cells: contents.mostly(cells, self._names_people))
            names = ranked or self._free(contents.are_names)
            names.sort(key=lambda place: -sum(map(len, self.samples[place])))
            is_pair = len(names) == 2 and self._share_words(*names)
            self._give(names, *(NAMES if is_pair else NAMES[:1]))
        if not self.places("seniority", "promoted_on", "enlisted_on"):
            shuffled = self._free(
                lambda cells: not contents.are_in_order(contents.row_numbers(cells))
            )
            headings = self.table.headings
            stated = [at for at in shuffled if PLACE_IN_ORDER.fullmatch(heading_key(headings[at]))]
            self._give(stated, "seniority")

    def _is_only_a_rank(self, text: str) -> bool:
        name = self.ranks.split(text)[1]
        is_a_trade = name.isupper() and all(len(word) <= 4 for word in name.split())
        return self.ranks.is_rank(text) or (is_a_trade and self.ranks.find(text) is not None)

    def _share_words(self, longer: int, shorter: int) -> bool:
        words = {word for name in self.samples[longer] for word in fold(name).split()}
        return contents.mostly(self.samples[shorter], lambda name: fold(name).split()[-1] in words)

    def _sort_out_sums(self) -> None:
        """Of a count's columns, read the total; with no total, add those of the months."""
        for field in self.schema.fields:
            places = self.places(field.name)
            if field.kind != Kind.COUNT or field.many != Many.GATHERED or len(places) < 2:
                continue
            places = [place for place in places if place not in self._settled]
            totals = [place for place in places if self._is_a_total(place)]
            if len(totals) == 1 and self.samples[totals[0]]:
                note = _("“%(column)s” is read, and not the columns that it adds up.")
                self.notes.append(note % {"column": self.table.title(totals[0])})
                for place in set(places) - set(totals):
                    self.names[place] = ""
                    self._settled.add(place)
            elif len(totals) > 1 or not all(map(self._is_a_part, places)):
                self._ask_about_repeats(places)
            else:
                note = _("%(count)s columns are added up to give “%(field)s”.")
                count = len(self.places(field.name))
                self.notes.append(note % {"count": count, "field": field.label})

    def _is_a_total(self, place: int) -> bool:
        title = fold(self.table.title(place))
        is_of_a_month = re.search(rf"\b{MONTH}", title) and not re.search(
            "acum|cumul|ate|ytd", title
        )
        return bool(re.search(rf"\b({TOTAL}|atual|current)\b", title)) and not is_of_a_month

    def _is_a_part(self, place: int) -> bool:
        words = re.findall(r"[a-z]+|\d+", fold(self.table.title(place)))
        return any(map(QUALIFIER.fullmatch, words))

    def _sort_out_repeats(self) -> None:
        """Two periods in a row are both read only if nothing says that they differ in kind."""
        starters = [field.name for field in self.schema.fields if field.many == Many.RECORDS]
        if not self.schema.kinds_of_record or len(self.places(*starters)) < 2:
            return
        plain = re.compile(f"{ORDINAL}|{MONTH}|{PART}|({self.schema.kinds_of_record})\\w*")
        odd = [
            place
            for place, name in enumerate(self.names)
            if name and self.schema.named(name).kind in DATED and place not in self._settled
            if not all(map(plain.fullmatch, words_of(self.table.groups[place])))
        ]
        if len({self.table.groups[place] for place in self.places(*starters)}) > 1:
            self._ask_about_repeats(odd)

    def _ask_about_repeats(self, places: Sequence[int]) -> None:
        for place in places:
            self.names[place] = ""
            if self.samples[place]:
                self.doubts[place] = Doubt(_("another column holds the same. Is it read?"), True)

    def _doubt_the_rest(self) -> None:
        self._settled |= set(self.doubts) | set(self._user_names())
        # A personnel list is full of other dates, and without one of ours nobody is misplaced.
        is_blocking = not self.schema.is_personnel
        for test, question in self._likenesses():
            for place in self._free(test):
                if self.table.headings[place] not in self._row_counts:
                    self.doubts.setdefault(place, Doubt(question, is_blocking))
        needed = {name for group in self.schema.needs for name in group}
        taken = {self.table.headings[place] for place in self.places(*needed)}
        again = [at for at in self._free(bool) if self.table.headings[at] in taken - {""}]
        self._ask_about_repeats([place for place in again if place not in self.doubts])

    def _user_names(self) -> list[int]:
        """Escala's own sheets have these under the number's heading, for those who have none."""
        if self.schema.is_personnel or not self.places(*NAMES):
            return []
        headings = self.table.headings
        return [
            place
            for place in self._free(lambda cells: all(map(str.islower, cells)))
            if "service_number" in self.schema.fields_of(headings[place])
        ]

    def _likenesses(self) -> list[tuple[Callable[[Sequence[str]], object], str]]:
        """Tests for cells that look like what this list could still use, with the question."""
        open_fields = [
            field
            for field in self.schema.fields
            if field.many != Many.NEVER or not self.places(field.name)
        ]
        kinds = {field.kind for field in open_fields}
        tests: list[tuple[Callable[[Sequence[str]], object], str]] = []
        if kinds & set(DATED):
            tests.append((contents.are_dates, _("it holds dates. What are they?")))
        if Kind.DAYS in kinds and not self.places(MARK):
            tests.append((_are_lists_of_days, _("it holds dates. What are they?")))
        if any(field.kind == Kind.COUNT and field.many == Many.GATHERED for field in open_fields):
            tests.append((contents.are_counts, _("it holds counts. What do they count?")))
        if Kind.TICK in kinds:
            tests.append((contents.are_ticks, _("it holds ticks. Is it a qualification?")))
        if not self.places("service_number") and self.schema.is_personnel:
            tests.append((contents.are_service_numbers, _("is this the service number?")))
        if self.schema.names_field:
            question = _("it holds people. Did they serve?")
            tests.append((lambda cells: any(map(self._names_people, cells[:40])), question))
        return tests


def _are_lists_of_days(cells: Sequence[str]) -> bool:
    lists = [cell for cell in cells if not cell.isdecimal() and not WEEKDAY.fullmatch(fold(cell))]
    return contents.are_days(lists)


def row_count_headings(tables: Sequence[Table]) -> set[str]:
    """Over all tables, since a count may go on from one list to the next."""
    cells: dict[str, list[str]] = {}
    for table in tables:
        for heading, sample in zip(table.headings, table.samples(), strict=True):
            cells.setdefault(heading, []).extend(sample)
    counted = {heading: contents.row_numbers(each) for heading, each in cells.items() if heading}
    return {
        heading
        for heading, numbers in counted.items()
        if numbers and (contents.are_in_order(numbers) or len(set(numbers)) == len(numbers) > 3)
    }
