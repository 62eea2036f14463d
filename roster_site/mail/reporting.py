"""How mail is doing."""

from datetime import datetime

from django.db.models import Count, Min, Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.diagnosis.reports import Report, State, moment
from roster_site.mail import carrier, causes
from scheduling.notices import outbox


def report() -> Report:
    title = _("Outgoing e-mail")
    if not carrier.is_set_up():
        facts = _("People get their notices on the site only.")
        return Report(title, State.IDLE, _("Not set up"), facts, page="mail")
    finding, abandoned = findings.of(Part.MAIL), outbox.abandoned().count()
    waiting = outbox.waiting().aggregate(
        all=Count("pk"), failed=Count("pk", filter=Q(mail_attempts__gt=0)), since=Min("created_at")
    )
    facts = _facts(abandoned, waiting["all"], waiting["since"])
    if abandoned:
        state, tag = State.BAD, _("Not delivered")
    elif waiting["failed"]:
        state, tag = State.WARNING, _("Retrying")
    elif finding.has_failed and finding.cause != causes.ADDRESS:
        state, tag = State.BAD, _("Failing")
    elif finding.at is None:
        return Report(title, State.IDLE, _("Not checked yet"), facts, page="mail")
    else:
        return Report(title, State.GOOD, pgettext("status", "Working"), facts, page="mail")
    remedy = str(causes.WORDS[finding.cause or causes.UNKNOWN])
    return Report(title, state, tag, facts, remedy, finding.detail, page="mail")


def _facts(abandoned: int, waiting: int, since: datetime | None) -> str:
    facts = []
    if abandoned:
        facts.append(_("Messages given up on: %(count)s.") % {"count": abandoned})
    if since:
        words = _("Waiting to be sent: %(waiting)s, the oldest since %(moment)s.")
        facts.append(words % {"waiting": waiting, "moment": moment(since)})
    return " ".join(facts) or _("Nothing is waiting to be sent.")
