"""Ranks and qualifications by date. The person's own record holds today's."""

from datetime import date

from django.db import models

from people.models.person import Person, Qualification, Rank

# The date of what a person had before their first dated change.
ALWAYS = date.min


class RankHeld(models.Model):
    """A rank from a day on, with the person's place in it. One who never changed has no row."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="ranks_held")
    since = models.DateField()
    rank = models.ForeignKey(Rank, models.PROTECT, null=True, related_name="dated_holders")
    promoted_on = models.DateField(null=True)
    seniority = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["since"]
        constraints = [models.UniqueConstraint(fields=["person", "since"], name="one_rank_a_day")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.rank or '—'}, {self.since}"


class QualificationHeld(models.Model):
    """A qualification gained or lost from a day on."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="qualifications_held")
    since = models.DateField()
    qualification = models.ForeignKey(Qualification, models.CASCADE, related_name="+")
    is_held = models.BooleanField()

    class Meta:
        ordering = ["since"]
        constraints = [
            models.UniqueConstraint(
                fields=["person", "qualification", "since"], name="one_qualification_change_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.qualification}, {self.since}"
