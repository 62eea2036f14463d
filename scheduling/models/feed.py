"""Secret addresses, which show duties to whoever knows them."""

from django.db import models
from django.utils.translation import gettext

from people.models import Person


class Feed(models.Model):
    """The secret in the address of a person's calendar. Whoever knows it can read their duties."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="+")
    secret = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return self.person.label


class Wall(models.Model):
    """The secret in the address of the wall screen. With no row, the screen is off."""

    secret = models.CharField(max_length=64, unique=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="only_one_wall")]

    def __str__(self) -> str:
        return gettext("Wall screen")
