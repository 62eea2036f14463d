"""Whether to believe the computer's clock. While it is in doubt, timed work waits."""

from datetime import datetime, timedelta

from django.utils import timezone

from scheduling.models import Pulse

LONGEST_BREAK = timedelta(days=7)  # A computer may be switched off over a long holiday.
LONGEST_CORRECTION = timedelta(hours=1)  # How far back a clock may be set without remark.
PAUSE = timedelta(hours=6)


def clock_is_in_doubt() -> bool:
    trusted_at = Pulse.objects.values_list("trusted_at", flat=True).first()
    return trusted_at is not None and not _follows(trusted_at, timezone.now())


def take_pulse() -> bool:
    """Record that a worker is alive, and return whether the clock can be believed.

    After a leap it is believed once it is put back, or has run on steadily for `PAUSE`. A clock
    that went back by days never is, since that cannot be a computer that was switched off.
    """
    now = timezone.now()
    pulse, _ = Pulse.objects.update_or_create(pk=1, defaults={"at": now})
    if pulse.trusted_at and not _follows(pulse.trusted_at, now):
        if pulse.leapt_to is None or not _follows(pulse.leapt_to, now):
            Pulse.objects.update(leapt_to=now, stamp="")
            return False
        if now < pulse.leapt_to + PAUSE or now < pulse.trusted_at - LONGEST_BREAK:
            return False
    trust_the_clock()
    return True


def trust_the_clock() -> None:
    Pulse.objects.update(trusted_at=timezone.now(), leapt_to=None)


def _follows(earlier: datetime, now: datetime) -> bool:
    return earlier - LONGEST_CORRECTION <= now <= earlier + LONGEST_BREAK
