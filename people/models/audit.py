from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models.person import Person


class Area(models.TextChoices):
    PEOPLE = "people", _("People")
    ABSENCES = "absences", _("Absences")
    RULES = "rules", _("Rules and posts")
    ROSTERS = "rosters", _("Rosters")
    ACCESS = "access", _("Access")


class AuditEntry(models.Model):
    """Who changed what, and when. No actor means that Escala did it by itself."""

    at = models.DateTimeField(auto_now_add=True, db_index=True)
    actor = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    area = models.CharField(max_length=10, choices=Area)
    action = models.CharField(max_length=80)  # In English; translated when shown.
    subject = models.TextField()
    detail = models.TextField(blank=True)

    class Meta:
        ordering = ["-at", "-id"]

    def __str__(self) -> str:
        return f"{self.translated_action}: {self.subject}"

    @property
    def translated_action(self) -> str:
        return gettext(self.action)
