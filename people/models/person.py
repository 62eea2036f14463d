from enum import StrEnum
from typing import Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

MAX_WEIGHT = 1000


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
        return self.filter(Q(service_number__iexact=login) | Q(username__iexact=login))


class LoginManager(BaseUserManager["Person"]):
    def get_by_natural_key(self, username: str | None) -> "Person":
        """People log in with their service number or their user name."""
        if not username:
            raise Person.DoesNotExist
        return Person.objects.answering_to(username).get()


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
        return f"{self.rank} {self.war_name}" if self.rank_id else self.war_name

    @property
    def roles(self) -> frozenset[Role]:
        return frozenset(role for role in Role if getattr(self, f"is_{role}"))

    @property
    def is_staff(self) -> bool:
        return self.is_sergeant or self.is_admin

    @property
    def label(self) -> str:
        """War names repeat, so lists to choose from add the service number."""
        return f"{self} · {self.service_number}"
