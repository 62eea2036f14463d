"""The personnel list: its columns, and what it would change."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.importing import contents, naming, seniority
from people.importing.plans import Change, Plan, Step, about, assign, count_of_people
from people.importing.recognising import recognise
from people.importing.records import Record
from people.importing.schema import Field, Kind, Many, Schema
from people.importing.who import FULL_NAME, NUMBER, NUMBER_SIGN, RANK, STATUS, WAR_NAME
from people.models import Person
from people.models.person import login_key

# What else a row says of its person: lines for the preview, and the steps that store it.
Extra = Callable[[Record, Person, Plan[Person]], tuple[list[str], list[Step]]]

FIRST_NAME = Field(
    "first_name", _("first name"), Kind.TEXT, "prenome", "givennames?", 80, in_template=False
)
OWN_FIELDS = (
    Field(
        "promoted_on",
        _("last promotion"),
        Kind.DAY,
        "(ultima|ult|u)?(promocao|promo|prom)|promovidoem|(ultimo)?ascenso",
        "(last)?(promotion|promoted)(on)?|dor|daterank",
    ),
    Field(
        "enlisted_on",
        _("enlistment"),
        Kind.DAY,
        "praca incorporacao|incorp|inclusao|ingresso|admissao|alistamento",
        "enlistment|enlisted|basd|pebd",
    ),
    Field(
        "seniority",
        _("place in seniority"),
        Kind.COUNT,
        f"{NUMBER_SIGN}(ordem)?(antiguidade|antig|ant|antiguedad)",
        "seniority(order|number)|placeinseniority",
        most=1_000_000,
        suits=lambda values: not contents.are_dates(values),
    ),
    Field(
        "section",
        _("section"),
        Kind.TEXT,
        "secao|sec|setor subunidade|su|pelotao|esquadrao|companhia|lotacao|divisao|departamento",
        "platoon|squad|department|dept|division|div",
        most=60,
    ),
    Field("email", _("e-mail"), Kind.EMAIL, "correioeletronico", r"e?mail\w*", most=254),
)


def _list_and_ticks(name: str, labels: tuple[Any, Any], words: tuple[str, str]) -> list[Field]:
    """They come as a list in one cell, or as a column each with the name for its heading."""
    listed = Field(f"{name}s", labels[0], Kind.TEXT, *words, 500, in_template=False)
    return [
        replace(listed, many=Many.GATHERED, suits=lambda cells: not contents.are_ticks(cells)),
        replace(listed, many=Many.GATHERED, name=name, label=labels[1], kind=Kind.TICK),
    ]


SCHEMA = Schema(
    fields=(
        NUMBER,
        RANK,
        FULL_NAME,
        WAR_NAME,
        FIRST_NAME,
        *OWN_FIELDS,
        *_list_and_ticks(
            "qualification",
            (_("qualifications"), _("the qualification in its heading")),
            ("qualificac(ao|oes)|habilitacoes|cursos", "qualifications?|quals|skills"),
        ),
        *_list_and_ticks(
            "roster",
            (_("rosters"), _("the roster in its heading")),
            ("escalas?(servico|queconcorre)?|concorre(a|as)?(escalas?)?", "(duty)?rosters?"),
        ),
        replace(STATUS, many=Many.NEVER),
    ),
    needs=(("full_name", "war_name"),),
    void=r"(militar(es)? |ja |foi )?(desligad|excluid|licenciad|inativ|reformad|falecid|desertor"
    r"|desincorporad|demitid|cancelad|transferid[oa]s?\b(?! d[aeo]\b)|(deu )?baixa$|ex-|"
    r"reserva( remunerada)?$|discharged|separated|retired|inactive|deceased|cancel+ed"
    r"|transferred\b(?! (in|from))|ets'?d|pcs'?d|dado de baja)",
    of_other_lists=r"\b(pretas?|vermelhas?|black|red|inicio|termino)\b",
    is_personnel=True,
)
COPIED = ("rank", "full_name", "war_name", *(field.name for field in OWN_FIELDS))


def plan_people(
    records: Sequence[Record],
    known: Sequence[Person],
    joined_on: date | None = None,
    war_names: Mapping[str, str] | None = None,
    extras: Sequence[Extra] = (),
) -> Plan[Person]:
    """A blank cell changes nothing, and nobody is removed for being off the list.

    `war_names` correct the guessed ones, by the record's key.
    """
    plan = Plan[Person]()
    for record in records:
        _join_first_name(record.values)
    listed = recognise(records, known, plan)
    places = seniority.places_in_list(listed, known, plan)
    newcomers = _Newcomers(records, known, war_names or {})
    people = []
    for record, stored in listed:
        values = {name: record.values[name] for name in COPIED if name in record.values}
        place = {"list_place": places[record.key]} if record.key in places else {}
        if stored:
            change = _updated(stored, record, values | place, plan)
        else:
            values |= {"joined_on": joined_on} if joined_on else {}
            change = newcomers.add(record, values)
            assign(change.record, place)
        for extra in extras:
            lines, steps = extra(record, change.record, plan)
            change = change._replace(lines=change.lines + lines, steps=[*change.steps, *steps])
        plan.note(change, is_new=stored is None)
        people.append(change.record)
    plan.rows = [about(person) for person in seniority.most_senior_first(people)]
    plan.summary = f"{count_of_people(len(people))}. {seniority.basis(records)}"
    plan.notes = [*newcomers.notes(), *_notes_on_roles(people), *dict.fromkeys(plan.notes)]
    return plan


def _notes_on_roles(people: Sequence[Person]) -> list[str]:
    """The first admin is often on the list, and was made with no duty to stand."""
    spared = [str(person) for person in people if person.is_active and not person.is_soldier]
    note = gettext("On the list, but standing no duty: %(people)s. Change that on each one’s page.")
    return [note % {"people": ", ".join(spared)}] if spared else []


def _join_first_name(values: dict[str, Any]) -> None:
    if first_name := values.pop("first_name", ""):
        values.setdefault("full_name", f"{first_name} {values.get('war_name', '')}".strip())


def _updated(
    person: Person, record: Record, values: dict[str, Any], plan: Plan[Person]
) -> Change[Person]:
    subject = person.label
    if not person.is_active:
        note = gettext("%(person)s is on the list, but stays inactive.")
        plan.notes.append(note % {"person": subject})
    if not person.stated_number and "service_number" in record.values:
        values["service_number"] = record.values["service_number"]
    name = values.get("full_name", "")
    is_their_war_name = naming.name_words(name) == naming.name_words(person.war_name)
    if is_their_war_name or name == record.likely_war_name:
        values.pop("full_name", None)  # A column headed "Name" may hold only war names.
    return Change(person, subject, assign(person, values), [person.save])


class _Newcomers:
    def __init__(
        self, records: Sequence[Record], known: Sequence[Person], war_names: Mapping[str, str]
    ) -> None:
        self.war_names = war_names
        names = [record.cells["full_name"] for record in records if "full_name" in record.cells]
        self.is_surname_first = naming.puts_surname_first(names)
        self.logins = {login_key(each.username) for each in known}
        self.logins |= {login_key(each.service_number) for each in known}
        self.logins |= {login_key(each.values.get("service_number", "")) for each in records}
        self.has_guesses = self.has_user_names = False

    def add(self, record: Record, values: dict[str, Any]) -> Change[Person]:
        """Rank and war name get no line of their own: they show in the person's label."""
        full_name = values.setdefault("full_name", values.get("war_name", ""))
        is_guess = "war_name" not in values and len(naming.name_words(full_name)) > 1
        guess = naming.guess_war_name(full_name, is_surname_first=self.is_surname_first)
        guess = record.likely_war_name or guess
        war_name = values.pop("war_name", None) or self.war_names.get(record.key) or guess
        person = Person(rank=values.pop("rank"), war_name=war_name[: WAR_NAME.most])
        person.service_number = record.values.get("service_number", "")
        if not person.service_number:
            login = naming.user_name_for(war_name, full_name, self.logins.__contains__)
            person.service_number = person.username = login
            self.logins.add(login)
            self.has_user_names = True
        person.set_unusable_password()
        self.has_guesses |= is_guess
        lines = assign(person, values)
        return Change(person, person.label, lines, [person.save], record.key if is_guess else "")

    def notes(self) -> list[str]:
        notes = []
        if self.has_user_names:
            note = gettext(
                "People with no service number get a user name to log in with. "
                "They can be given a number later."
            )
            notes.append(note)
        if self.has_guesses:
            notes.append(gettext("Some war names were guessed from full names. Check them."))
        return notes
