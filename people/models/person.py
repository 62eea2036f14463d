import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from typing import Any, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.text import fold, one_line
from people.models.namesakes import Bearer, mistakable
from people.models.unit import Unit

MAX_WEIGHT = 1000


def login_key(login: str) -> str:
    """The same however a number or user name is typed: case, accents, dots and leading zeros."""
    return re.sub(r"[\W_]", "", fold(login)).lstrip("0") or login


def _caseless(login: str) -> str:
    return unicodedata.normalize("NFKC", login).casefold()


class Role(StrEnum):
    SOLDIER = "soldier"
    SERGEANT = "sergeant"
    ADMIN = "admin"


class Rank(models.Model):
    code = models.CharField(_("abbreviation"), max_length=16, unique=True)
    name = models.CharField(_("name"), max_length=80)
    level = models.PositiveSmallIntegerField(_("level"), help_text=_("Higher is more senior."))
    spellings = models.CharField(
        _("other spellings"),
        max_length=400,
        blank=True,
        help_text=_("As they appear in your spreadsheets, separated by commas."),
    )

    class Meta:
        ordering = ["-level", "code"]

    def __str__(self) -> str:
        return self.code


class Qualification(models.Model):
    name = models.CharField(_("name"), max_length=60, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class PersonQuerySet(models.QuerySet["Person"]):
    def by_seniority(self) -> Self:
        """Most senior first."""
        return self.select_related("rank").order_by(
            F("rank__level").desc(nulls_last=True),
            F("seniority").asc(nulls_last=True),
            F("promoted_on").asc(nulls_last=True),
            F("enlisted_on").asc(nulls_last=True),
            F("list_place").asc(nulls_last=True),
            "service_number",
        )

    def listed(self) -> list["Person"]:
        """Like `list`, but a thousand people share a few rank objects, which is much quicker."""
        ranks, people = Rank.objects.in_bulk(), list(self.select_related(None))
        for person in people:
            Person.rank.field.set_cached_value(person, ranks.get(person.rank_id))
        return people

    def soldiers(self) -> Self:
        """Those who stand duty today."""
        return self.filter(is_active=True, is_soldier=True)

    def answering_to(self, login: str) -> Self:
        """Those whose number or user name fits best. Databases differ on case, so Python judges.

        Old records may differ by no more than an accent, and each still answers to its own.
        """
        if not login:
            return self.none()
        exact = self.filter(Q(service_number=login) | Q(username=login))
        if exact.exists():
            return exact
        rows = list(self.values_list("pk", "service_number", "username"))
        for key in (_caseless, login_key):
            typed = key(login)
            if ids := [pk for pk, number, name in rows if typed in (key(number), key(name))]:
                return self.filter(pk__in=ids)
        return self.none()

    def bulk_create(self, objs: Iterable["Person"], *args: Any, **kwargs: Any) -> list["Person"]:
        people = list(objs)
        for person in people:
            person.name_key = fold(one_line(person.war_name))
        people = super().bulk_create(people, *args, **kwargs)
        self.mark_namesakes(newly_named=[person.pk for person in people])
        return people

    def mark_namesakes(self, newly_named: Iterable[int] = ()) -> dict[int, date | None]:
        """Mark who needs their number shown, among all who bear these people's war names.

        A mark stays while anyone else bears the name, since old rosters still show both. It holds
        from today, so that no old paper changes; for the `newly_named`, on every day. Returns the
        marks that changed, by person id.
        """
        bearing = Person.objects.filter(name_key__in=self.values("name_key"))
        groups = defaultdict(list)
        marked = set()
        for key, since, pk, rank_id, is_active in bearing.values_list(
            "name_key", "namesake_from", "pk", "rank", "is_active"
        ):
            groups[key].append(Bearer(pk, rank_id, is_active))
            if since:
                marked.add(pk)
        alone = {group[0].person_id for group in groups.values() if len(group) == 1}
        changed: dict[int, date | None] = dict.fromkeys(marked & alone)
        Person.objects.filter(pk__in=marked & alone).update(namesake_from=None)
        if len(alone) == len(groups):
            return changed

        today = timezone.localdate(timezone=Unit.load().zone)
        planned = bearing.filter(ranks_held__since__gt=today)
        for key, pk, rank_id, is_active in planned.values_list(
            "name_key", "pk", "ranks_held__rank", "is_active"
        ):
            groups[key].append(Bearer(pk, rank_id, is_active))
        unmarked = set().union(*map(mistakable, groups.values())) - marked
        always = unmarked.intersection(newly_named)
        for ids, day in ((always, date.min), (unmarked - always, today)):
            Person.objects.filter(pk__in=ids).update(namesake_from=day)
            changed |= dict.fromkeys(ids, day)
        return changed


class LoginManager(BaseUserManager["Person"]):
    def get_by_natural_key(self, username: str | None) -> "Person":
        """People log in with their service number or their user name."""
        found = list(Person.objects.answering_to(username or ""))
        if len(found) != 1:
            raise Person.DoesNotExist
        return found[0]


PersonManager = LoginManager.from_queryset(PersonQuerySet)


class Person(AbstractBaseUser):
    service_number = models.CharField(_("service number"), max_length=32, unique=True)
    username = models.CharField(
        _("user name"),
        max_length=40,
        blank=True,
        help_text=_("Optional. The service number also works for logging in."),
    )
    full_name = models.CharField(_("full name"), max_length=150)
    war_name = models.CharField(_("war name"), max_length=60)
    # Kept by `save`: the war name as it is compared, and the day since which another has it too.
    name_key = models.TextField(default="", editable=False, db_index=True)
    namesake_from = models.DateField(null=True, editable=False)
    rank = models.ForeignKey(
        Rank, models.PROTECT, null=True, blank=True, related_name="people", verbose_name=_("rank")
    )
    seniority = models.PositiveIntegerField(
        _("place in seniority"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(1_000_000)],
        help_text=_("Within the rank, 1 is the most senior. Leave empty to go by the dates."),
    )
    promoted_on = models.DateField(_("last promotion"), null=True, blank=True)
    enlisted_on = models.DateField(_("enlistment"), null=True, blank=True)
    # Within the rank, in the imported list. It settles seniority where the dates do not.
    list_place = models.PositiveIntegerField(
        _("place in the list"), null=True, blank=True, editable=False
    )
    section = models.CharField(_("section"), max_length=60, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    language = models.CharField(_("language"), max_length=5, choices=settings.LANGUAGES, blank=True)
    qualifications = models.ManyToManyField(
        Qualification, blank=True, related_name="people", verbose_name=_("qualifications")
    )
    weight = models.PositiveSmallIntegerField(
        _("weight of wishes"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(MAX_WEIGHT)],
        help_text=_("Leave empty to follow seniority."),
    )
    joined_on = models.DateField(
        _("available from"),
        null=True,
        blank=True,
        help_text=_("For a newcomer: no duty is given or owed before this day."),
    )
    left_on = models.DateField(_("inactive from"), null=True, blank=True)
    # Their first day outside the unit, where it was given as a date. They go inactive on it.
    leaves_on = models.DateField(null=True, editable=False)
    is_active = models.BooleanField(_("active"), default=True)
    is_soldier = models.BooleanField(_("soldier: stands duty and marks wishes"), default=True)
    is_sergeant = models.BooleanField(_("sergeant: reviews, publishes and changes"), default=False)
    is_admin = models.BooleanField(_("admin: keeps people, rules and months"), default=False)

    objects = PersonManager()

    USERNAME_FIELD = "service_number"
    REQUIRED_FIELDS = ["full_name", "war_name"]

    class Meta:
        constraints = [
            models.UniqueConstraint(
                Lower("username"), condition=~Q(username=""), name="unique_username"
            )
        ]

    def __str__(self) -> str:
        """Rank and war name; for namesakes, the service number too."""
        return self.label if self.namesake_from else self.short_name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.name_key = fold(one_line(self.war_name))
        fields = kwargs.get("update_fields")
        if fields and "war_name" in fields:
            kwargs["update_fields"] = [*fields, "name_key"]
        touches_name = fields is None or {"war_name", "rank", "is_active"}.intersection(fields)
        if not touches_name:
            super().save(*args, **kwargs)
            return
        former = list(Person.objects.filter(pk=self.pk).values_list("name_key", flat=True))
        super().save(*args, **kwargs)
        bearers = Person.objects.filter(name_key__in=[self.name_key, *former])
        marks = bearers.mark_namesakes(newly_named=[] if self.name_key in former else [self.pk])
        self.namesake_from = marks.get(self.pk, self.namesake_from)

    @property
    def short_name(self) -> str:
        """Only for where the service number stands beside it."""
        return f"{self.rank} {self.war_name}" if self.rank_id else self.war_name

    @property
    def stated_number(self) -> str:
        """Empty for someone who came with no number, and whose user name stands in for it."""
        return self.service_number if any(map(str.isdigit, self.service_number)) else ""

    @property
    def out_from(self) -> date:
        """The first day on which they no longer stand duty."""
        if self.is_active and self.is_soldier:
            return self.leaves_on or date.max
        return min(self.left_on or date.min, self.leaves_on or date.max)

    @property
    def roles(self) -> frozenset[Role]:
        return frozenset(role for role in Role if getattr(self, f"is_{role}"))

    @property
    def is_staff(self) -> bool:
        return self.is_sergeant or self.is_admin

    @property
    def label(self) -> str:
        """War names repeat, so lists to choose from add the service number."""
        return f"{self.short_name} · {self.service_number}"
