"""The one way to publish. Every roster that soldiers see was put in force here."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.dates import short_day
from people.audit.services import audit
from people.models import Area, Person
from scheduling.models import Month, MonthDemand, Notice, Version
from scheduling.notices import services as notices
from scheduling.publishing.amendment_words import describe_amendment
from scheduling.publishing.amendments import amend
from scheduling.publishing.planning import fingerprints, month_problem
from scheduling.publishing.refreshing import follow_change, refresh_months
from scheduling.publishing.shortened_rests import tell_of_shortened_rests
from scheduling.publishing.solving import leave_out_the_past
from scheduling.publishing.swap_checks import lapse_impossible_swaps
from scheduling.publishing.terms import Terms, last_run, terms_of, waiting_run
from scheduling.publishing.upgrading import adopt_upgraded_runs
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.crew import Crew
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import Change, Duty
from scheduling.roster.fitness import Fitness
from scheduling.roster.legality import Referee
from scheduling.roster.locking import locked, stale
from scheduling.roster.members import members_of
from scheduling.roster.staffing import Staffing, staffing_of
from scheduling.roster.stored import duties_of
from scheduling.runs import services as runs
from scheduling.tally.replanning import replan
from scheduling.tally.services import record_shares

BREACHES_SHOWN = 5


class Step(NamedTuple):
    """A month's next version, found legal, and whom it moves."""

    month: Month
    version: Version
    change: Change


@transaction.atomic
def publish_draft(
    *, month: Month, draft_id: int, actor: Person, without_the_past: bool = False
) -> Version:
    """Publish the draft that the sergeant has looked at, and no other, with its settings.

    `without_the_past` leaves out the duties of a first roster that began while it waited.
    """
    adopt_upgraded_runs()
    month = locked(month)
    if month.current_id == draft_id:
        raise ValidationError(_("This roster is already published."))
    if month.draft is None or month.draft.pk != draft_id:
        raise stale()
    if month.current is None and without_the_past and staffing_of(month).is_over:
        raise ValidationError(_("The month is over, so nothing would be left to publish."))
    terms = terms_of(waiting_run(month))
    try:
        _require_fresh(month, month.draft)
        if month.current is None and without_the_past:
            _drop_what_has_begun(month, month.draft)
        version = _publish_amended(month, terms, actor)
    except ValidationError as refusal:
        raise ValidationError([*refusal.messages, _("Solve it again.")]) from refusal
    if any(change.table == "member" for change in terms.amendment):
        refresh_months()
    return version


def _publish_amended(month: Month, terms: Terms, actor: Person) -> Version:
    month = amend(month=month, amendment=terms.amendment, as_of=terms.as_of)
    if terms.amendment:
        action = gettext_noop("Changed the settings")
        detail = "\n".join(describe_amendment(terms.amendment))
        audit(actor=actor, area=Area.RULES, action=action, subject=month, detail=detail)
    if terms.is_afresh:
        crew = Crew(month, as_of=terms.as_of)
        replan(crew, days=[day for day in month.days if day >= crew.staffing.first_day_to_come])
    draft = month.draft
    if draft is None or draft.parent_id != month.current_id:
        raise stale()
    duties = duties_of(month.current)
    change = Change.between(duties, duties_of(draft))
    require_legal(month, duties, change)
    _publish([Step(month, draft, change)], actor)
    return draft


def _drop_what_has_begun(month: Month, draft: Version) -> None:
    """The loads shrink with the month, or repairs would hand the dropped duties out again."""
    staffing, loads, kept = staffing_of(month), draft.loads, []
    for duty in duties_of(draft):
        if not staffing.has_begun(duty.post_id, duty.date):
            kept.append(duty)
            continue
        own, kind = loads.get(str(duty.person_id), {}), staffing.post[duty.post_id].kind
        if own.get(kind):
            own[kind] = [max(bound - 1, 0) for bound in own[kind]]
    leave_out_the_past(month=month)
    shorter = store_version(month=month, duties=kept, kind=draft.kind, loads=loads)
    set_draft(month=month, draft=shorter)


@transaction.atomic
def publish_change(
    *, month: Month, parent_id: int, change: Change, kind: Version.Kind, reason: str, actor: Person
) -> None:
    """`publish_changes` for one month, whose version in force `parent_id` must name."""
    month = locked(month)
    if month.current_id != parent_id:
        raise stale()
    publish_changes(changes={month: change}, kind=kind, reason=reason, actor=actor)


@transaction.atomic
def publish_changes(
    *, changes: Mapping[Month, Change], kind: Version.Kind, reason: str, actor: Person
) -> list[Version]:
    """Publish one legal change, which gives each of these months a version.

    It is refused if a month has had another version since the caller read it. Nobody may gain
    duties in two of them. Any waiting repair is dropped, and proposed again if it is still needed.
    """
    given_up = [duty for change in changes.values() for duty in change.removed]
    steps = []
    for seen, change in changes.items():
        month = locked(seen)
        if month.current_id != seen.current_id:
            raise stale()
        duties = duties_of(month.current)
        require_legal(month, duties, change, given_up=given_up)
        version = store_version(month=month, duties=change.apply(duties), kind=kind, reason=reason)
        steps.append(Step(month, version, Change.between(change.removed, change.added)))
    _publish(steps, actor)
    return [step.version for step in steps]


def _publish(steps: list[Step], actor: Person) -> None:
    """All are in force before anything follows, so that nothing sees half a swap."""
    for step in steps:
        _put_in_force(*step, actor)
    for step in steps:
        _make_known(*step, actor)
    lapse_impossible_swaps()
    for step in steps:
        follow_change(month=step.month)


def _put_in_force(month: Month, version: Version, change: Change, actor: Person) -> None:
    if month.current is None:
        _fix_demand(month)
        month.pins.all().delete()
    version.number = month.versions.exclude(number=None).count() + 1
    version.vacated = _vacated(month, change)
    version.published_at, version.published_by = timezone.now(), actor
    version.save()
    month.current = version
    month.returned_note = ""
    month.awaits_turn = False
    month.remedies = []
    month.save()
    # Whatever was prepared from the old version no longer applies.
    set_draft(month=month, draft=None)
    runs.cancel_rostering(month=month)


def _make_known(month: Month, version: Version, change: Change, actor: Person) -> None:
    """In the tally, in the audit log, and to everyone concerned."""
    record_shares(month=month)
    audit(
        actor=actor,
        area=Area.ROSTERS,
        action=gettext_noop("Published the roster"),
        subject=f"{month}, {version}",
        detail=f"{version.get_kind_display()}. {version.reason}".strip(),
    )
    if version.parent_id is None:
        soldiers = members_of(month.roster)
        notices.notify_all(
            people=soldiers, month=month, kind=Notice.Kind.PUBLISHED, key=str(month.pk)
        )
    elif version.kind == Version.Kind.HOURS:
        notices.notify_new_hours(version=version)
    else:
        notices.notify_change(version=version, change=change)
    tell_of_shortened_rests(month=month, version=version, change=change)


def require_legal(
    month: Month, duties: list[Duty], change: Change, *, given_up: Collection[Duty] = ()
) -> None:
    """Refuse a change that breaks a rule without a waiver, or gives a post too many people.

    `given_up` are the duties of other months that go at the same time.
    """
    if not {duty.cell for duty in change.removed} <= {duty.cell for duty in duties}:
        raise stale()
    change = Change.between(change.removed, change.added)  # A new pin moves nobody.
    if not change.added:
        return
    crew = Crew(month, only=change.person_ids)
    breaches = Referee(crew, duties).breaches(change, given_up=given_up)
    unwaived = [str(breach) for breach in breaches if not breach.waiver]
    if unwaived:
        raise ValidationError([_("This breaks the rules."), *unwaived[:BREACHES_SHOWN]])
    _require_room(crew.staffing, duties, change)


def _require_room(staffing: Staffing, duties: list[Duty], change: Change) -> None:
    growth = Counter((duty.date, duty.post_id) for duty in change.added)
    growth.subtract((duty.date, duty.post_id) for duty in change.removed)
    cover = Counter((duty.date, duty.post_id) for duty in duties)
    for (day, post_id), more in growth.items():
        if more > 0 and cover[day, post_id] + more > staffing.demand(post_id, day):
            raise ValidationError(
                _("%(post)s has enough people on %(day)s.")
                % {"post": staffing.post[post_id], "day": short_day(day)}
            )


def _require_fresh(month: Month, draft: Version) -> None:
    """Refuse a solver's result that the world has overtaken."""
    if month.current_id and staffing_of(month).touches_the_past(change_made_by(draft)):
        raise ValidationError(_("This repair changes a day that has begun."))
    if month.current is None and _is_overtaken(month):
        raise ValidationError(_("People or posts have changed since this draft was made."))


def _is_overtaken(month: Month) -> bool:
    """Whether an unpublished month has changed since it was last handed to the solver."""
    run = last_run(month)
    if run is None:
        return False
    return bool(run.options.get("basis") != fingerprints(month_problem(month))["basis"])


def _vacated(month: Month, change: Change) -> list[tuple[str, int, int]]:
    """Remembered so that someone who comes back early can be offered their days again."""
    fitness = Fitness(Crew(month, only={duty.person_id for duty in change.removed}))
    lost = (duty for duty in change.removed if not fitness.can_serve(duty))
    return [(duty.date.isoformat(), duty.post_id, duty.person_id) for duty in lost]


def _fix_demand(month: Month) -> None:
    usual = staffing_of(month).usual
    month.demands.all().delete()
    MonthDemand.objects.bulk_create(
        MonthDemand(
            month=month,
            post_id=post_id,
            on_working_days=demand.on_working_days,
            on_red_days=demand.on_red_days,
        )
        for post_id, demand in usual.items()
    )
