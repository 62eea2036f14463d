"""Sections and qualifications, whatever the case and accents in which they are typed."""

from common.text import fold
from people.models import Person, Qualification


def sections_in_use(*others: str) -> list[str]:
    """One spelling of each."""
    sections = Person.objects.soldiers().values_list("section", flat=True).distinct()
    by_key = {fold(section): section for section in [*sorted(sections), *others] if section}
    return [by_key[key] for key in sorted(by_key)]


def qualification_named(name: str) -> Qualification | None:
    for qualification in Qualification.objects.all():
        if fold(qualification.name) == fold(name):
            return qualification
    return None


def find_or_add_qualification(name: str) -> Qualification:
    return qualification_named(name) or Qualification.objects.create(name=name)
