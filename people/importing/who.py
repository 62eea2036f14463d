"""The columns that say who a row is about, and what makes two mentions the same person."""

from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _

from people.importing.naming import are_alike, is_within, name_words
from people.importing.schema import Field, Kind, Many
from people.models import Person
from people.models.person import login_key

NUMBER_SIGN = "(n|no|nr|nro|num|numero)?"
_RANK = "(posto|post|pst|pto|p)(e|ou)?(graduacao|grad|gr|g)|graduacao|grad|posto|rank"

NUMBER = Field(
    "service_number",
    _("service number"),
    Kind.NUMBER,
    rf"{NUMBER_SIGN}saram(matricula)? {NUMBER_SIGN}(matricula|matric|matr|mat)(saram|funcional)? "
    rf"{NUMBER_SIGN}nip {NUMBER_SIGN}(idt|ident|identidade|identificacao)(mil)? "
    rf"{NUMBER_SIGN}(ordem|registro) numero|num|nro|nr|n",
    "(service|svc|personnel|employee|serial)(number|no|nr|num|id)? (dod)?id(number|no)?|edipi "
    "number|no",
    most=32,
)
RANK = Field(
    "rank",
    _("rank"),
    Kind.RANK,
    "(posto|post|pst|pto|p)(e|ou)?(graduacao|grad|gr|g)(quadro)?(esp|especialidade|atual)? "
    "(graduacao|grad|grd)(quadro)?(posto|esp|especialidade|atual)? posto|patente|grado|rango",
    "rank(grade)?|graderank (pay)?grade",
    fills_down=True,
)
FULL_NAME = Field(
    "full_name",
    _("full name"),
    Kind.TEXT,
    f"nome(completo|compl|comp|civil) nomes? militar(es)? ({_RANK})e?nome(completo)? "
    "nombres?(completo|yapellidos?)?|apellidos?ynombres?",
    "name rank(and)?name|name(and)?rank (name)?last(name)?first(name)?(mi)? (soldier|member)name",
    150,
)
WAR_NAME = Field(
    "war_name",
    _("war name"),
    Kind.TEXT,
    f"({_RANK})?e?(nome|nom|nm|n)?(guerra|guer|gue)|ng|nomeg sobrenome|apellidos? nome "
    f"militar|({_RANK})e?nome",
    "nomguerre|nametag|nametape|knownas|shortname lastname|surname|familyname",
    most=60,
)
STATUS = Field(
    "status",
    _("status"),
    Kind.TEXT,
    "(situacao|sit|situacion)(atual|pedido)?|parecer|despacho|deferimento",
    "approval|decision",
    most=500,
    in_template=False,
    many=Many.ALONGSIDE,
)


class Numbers:
    """Finds people by service number, though spreadsheets lose zeros and typists add dots."""

    def __init__(self, people: Sequence[Person]) -> None:
        self._exact = {person.service_number.casefold(): person for person in people}
        self._alike: dict[str, Person | None] = {}
        for person in people:
            key = login_key(person.service_number)
            self._alike[key] = None if key in self._alike else person

    def find(self, number: str) -> Person | None:
        return self._exact.get(number.casefold()) or self._alike.get(login_key(number))


def answers_to(person: Person, name: str) -> bool:
    """Whether this may be the person's war name, full name, or a shorter or longer form of one."""
    if is_within(name, f"{person.full_name} {person.war_name}"):
        return True
    return is_within(person.full_name, name)


def may_be(person: Person, full_name: str, war_name: str) -> bool:
    """Whether a row may be this person's with a name corrected, and not someone else's."""
    stored, given = name_words(person.full_name), name_words(full_name)
    has_full_name = stored != name_words(person.war_name)
    if not has_full_name or len(given) < 2 or given == name_words(war_name):
        return any(answers_to(person, name) for name in (full_name, war_name) if name)
    if answers_to(person, full_name):
        return True
    keeps_war_name = is_within(person.war_name, war_name or full_name)
    return keeps_war_name and bool(stored) and are_alike(stored[0], given[0])
