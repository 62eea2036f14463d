from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

MAX_DEMAND = 5000


class Demand(models.Model):
    """How many people a post needs on an ordinary day of each kind."""

    on_working_days = models.PositiveSmallIntegerField(
        _("people on a working day"), validators=[MaxValueValidator(MAX_DEMAND)]
    )
    on_red_days = models.PositiveSmallIntegerField(
        _("people on a red day"), validators=[MaxValueValidator(MAX_DEMAND)]
    )

    class Meta:
        abstract = True
