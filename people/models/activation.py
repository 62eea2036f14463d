from django.db import models

from people.models.person import Person


class Activation(models.Model):
    """A printed code with which its holder sets a password, once. Only its digest is kept."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="activation")
    digest = models.CharField(max_length=64, unique=True)
    # Of the password in force when the slip was printed: a new password voids the slip.
    password_digest = models.CharField(max_length=64)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.person.label
