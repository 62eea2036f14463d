"""The unit's rank table, and the settings that choose it."""

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from people.audit.services import delete_audited, save_audited
from people.models import Area, Force, Person, Rank, Unit
from people.unit.rank_names import RankNames
from people.unit.rank_tables import ranks_of


def install_ranks(*, force: str) -> None:
    """Give a unit that has no ranks yet the table of its force."""
    if not Rank.objects.exists():
        Rank.objects.bulk_create(ranks_of(force))


@transaction.atomic
def save_unit(*, form: forms.ModelForm[Unit], actor: Person) -> None:
    if Unit.lock().force != form.instance.force:
        _change_table(form.instance.force)
    save_audited(form=form, actor=actor, area=Area.RULES)


@transaction.atomic
def remove_rank(*, rank: Rank, actor: Person) -> None:
    Unit.lock()
    if rank in _ranks_in_use():
        raise ValidationError(
            _("%(rank)s cannot be removed while a person or a post has it.") % {"rank": rank}
        )
    delete_audited(record=rank, actor=actor, area=Area.RULES)


def _ranks_in_use() -> list[Rank]:
    """Posts count too: one that lost its only rank would be open to every rank."""
    used = Q()
    for relation in Rank._meta.related_objects:
        used |= Q(pk__in=Rank.objects.filter(**{f"{relation.name}__isnull": False}))
    return list(Rank.objects.filter(used))


def _change_table(force: str) -> None:
    """Each rank in use becomes its namesake in the new table, and the others go."""
    table = ranks_of(force)
    names, in_use, unmatched = RankNames(table), _ranks_in_use(), []
    for rank in in_use:
        namesake = names.find(rank.name)
        if namesake and namesake.pk is None:
            namesake.pk = rank.pk
        else:
            unmatched.append(rank.code)
    if unmatched:
        refusal = _(
            "The force was not changed: people or posts have ranks that %(force)s does not have "
            "(%(ranks)s). Give them other ranks first, or keep the force and edit its ranks."
        )
        raise ValidationError(
            refusal % {"force": Force(force).label, "ranks": ", ".join(unmatched)}
        )
    Rank.objects.exclude(pk__in=[rank.pk for rank in in_use]).delete()
    for rank in in_use:  # Frees the abbreviations, which two ranks may be about to exchange.
        Rank.objects.filter(pk=rank.pk).update(code=f"#{rank.pk}")
    for rank in table:
        rank.save()
