from django.db import models

from people.models import Person


class Feed(models.Model):
    """The secret in the address of a person's calendar. Whoever knows it can read their duties."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="+")
    secret = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return self.person.label
