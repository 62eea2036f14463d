"""What belongs to the installation, not to the unit. No backup holds it, and no restore changes it.

It is in the database because that is all that the server and its workers are sure to share.
"""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Finding(models.Model):
    """How the last try of one part went."""

    class Part(models.TextChoices):
        DATABASE = "database"
        SOLVER = "solver"
        MAIL = "mail"
        BACKUP = "backup"
        SECOND_BACKUP = "second_backup"

    part = models.CharField(max_length=20, choices=Part, primary_key=True)
    at = models.DateTimeField(null=True)
    has_failed = models.BooleanField(default=False)
    # These two tell of the last failure, however long ago.
    cause = models.CharField(max_length=20, blank=True)
    detail = models.TextField(blank=True)
    is_wanted = models.BooleanField(default=False)  # Somebody asked for a new try.
    # When a worker began a try that has not gone well.
    claimed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.part


class MailAccount(models.Model):
    """The one row, if the admin has set up mail on its page."""

    class Security(models.TextChoices):
        STARTTLS = "starttls", "STARTTLS (587)"
        TLS = "tls", "SSL/TLS (465)"
        NONE = "none", _("None (25)")

    USUAL_PORTS: dict[str, int] = {Security.STARTTLS: 587, Security.TLS: 465, Security.NONE: 25}

    host = models.CharField(_("Mail server"), max_length=253)
    security = models.CharField(
        _("Encryption"), max_length=8, choices=Security, default=Security.STARTTLS
    )
    port = models.PositiveIntegerField(
        _("Port"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(65535)],
    )
    user = models.CharField(_("User name at the mail server"), max_length=254, blank=True)
    password = models.CharField(_("Password at the mail server"), max_length=1000, blank=True)
    sender = models.EmailField(_("Sender's address"))
    site_address = models.CharField(max_length=300, blank=True)  # For links, with no public one.

    def __str__(self) -> str:
        return self.host

    @property
    def port_in_use(self) -> int:
        return self.port or self.USUAL_PORTS[self.security]


class BackupPlan(models.Model):
    """The one row, if the admin has changed the defaults."""

    second_folder = models.CharField(_("Second folder"), max_length=200, blank=True)
    kept = models.PositiveSmallIntegerField(_("Backups to keep of each kind"), default=14)

    def __str__(self) -> str:
        return self.second_folder

    @classmethod
    def load(cls) -> "BackupPlan":
        return cls.objects.first() or cls(pk=1)


class SavedBackup(models.Model):
    """A file that this installation wrote by its plan. It deletes no other."""

    class Occasion(models.TextChoices):
        DAILY = "daily", _("Daily")
        PUBLISHED = "published", _("After publishing")
        ASKED = "asked", _("On request")

    folder = models.TextField()
    is_second = models.BooleanField()
    name = models.CharField(max_length=100)
    occasion = models.CharField(max_length=10, choices=Occasion)
    made_at = models.DateTimeField()
    publication = models.BigIntegerField()  # Tells which whole rosters were then published.

    class Meta:
        ordering = ["-id"]  # The clock may have been wrong.

    def __str__(self) -> str:
        return self.name
