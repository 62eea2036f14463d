"""Taking back one version, while those after it stay."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person, Unit
from scheduling.models import Assignment, Month, Origin, Version
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.duties import Change, Duty
from scheduling.roster.staffing import Staffing, staffing_of
from scheduling.roster.stored import duties_of

Kind = Version.Kind
KEEPERS_OWN = (Kind.CALL_UP, Kind.EDIT, Kind.SWAP)
# A repair is undone only to clear the way for one of those.
UNDOABLE = (*KEEPERS_OWN, Kind.REPAIR)


@dataclass(frozen=True)
class Obstacle:
    text: str
    version: Version | None = None  # The later one that is in the way.

    @property
    def can_be_undone(self) -> bool:
        return self.version is not None and self.version.kind in UNDOABLE


@dataclass(frozen=True)
class Undo:
    changes: dict[Month, Change]  # The version's own month comes first.
    obstacles: list[Obstacle]


def plan_undo(version: Version) -> Undo:
    """What would take a version back, with both halves of a swap. Rules are not judged here."""
    versions = [version]
    if version.swap:
        versions += version.swap.versions.exclude(pk=version.pk)
    changes = {}
    obstacles: list[Obstacle] = []
    for each in versions:
        made = change_made_by(each)
        changes[each.month] = Change(removed=made.added, added=made.removed)
        obstacles += _obstacles(each, made)
    return Undo(changes, list(dict.fromkeys(obstacles)))


def version_that_gave(month: Month, duty: Duty) -> Version | None:
    """The version since which the duty's holder has had it. None means the first roster."""
    published = month.versions.exclude(number=None).defer("loads")
    without = published.filter(~_holds(duty)).order_by("-number").values("pk")[:1]
    return published.filter(parent__in=without).first()


def still_in_force(month: Month, versions: Collection[Version]) -> list[Version]:
    """Of these, the keeper's own that gave somebody a duty which they still hold."""
    arranged = Assignment.objects.filter(version=month.current_id).exclude(origin=Origin.SOLVER)
    cells = set(arranged.values_list("date", "post", "person"))
    own = [version for version in versions if version.kind in KEEPERS_OWN]
    rows = Assignment.objects.filter(
        version__in={version.pk for version in own} | {version.parent_id for version in own},
        person__in={person_id for _day, _post, person_id in cells},
    ).values_list("version", "date", "post", "person")
    by_version: dict[int | None, set[tuple[date, int, int]]] = defaultdict(set)
    for version_id, day, post_id, person_id in rows:
        by_version[version_id].add((day, post_id, person_id))
    return [each for each in own if cells & (by_version[each.pk] - by_version[each.parent_id])]


def is_worth_undoing(month: Month, version: Version, made: Change) -> bool:
    """`made` is what the version changed. It may have given nobody a duty, but emptied a place."""
    if made.added:
        return bool(still_in_force(month, [version]))
    return version.kind in KEEPERS_OWN and not _is_undone(month, made)


def _is_undone(month: Month, made: Change) -> bool:
    """Whether the roster in force is again as it was before this change."""
    held = {duty.cell for duty in duties_of(month.current, person__in=made.person_ids)}
    are_back = all(duty.cell in held for duty in made.removed)
    return are_back and not any(duty.cell in held for duty in made.added)


def undoes_own_swap(changes: Iterable[Change], keeper: Person) -> bool:
    whole = sum(changes, Change())
    own = {(d.date, d.post_id) for d in whole.removed + whole.added if d.person_id == keeper.pk}
    return any(d.origin == Origin.SWAP and (d.date, d.post_id) in own for d in whole.removed)


def _obstacles(version: Version, made: Change) -> Iterator[Obstacle]:
    month, staffing = version.month, staffing_of(version.month)
    if made and _is_undone(month, made):
        yield Obstacle(_("This has been undone already."))
        return
    now = duties_of(month.current, date__in={duty.date for duty in made.removed + made.added})
    held = {duty.cell for duty in now}
    gone = [duty for duty in made.added if duty.cell not in held]
    for duty in made.removed + made.added:
        if _has_been_served_since(version, staffing, duty):
            sentence = _("%(day)s, %(post)s has begun since. Correct that day by hand instead.")
            yield Obstacle(sentence % _place(staffing, duty))
    for duty in gone:
        later = month.versions.filter(~_holds(duty), number__gt=version.number or 0)
        yield _changed_by(later.order_by("number").first(), staffing, duty)
    if not gone:
        yield from _full_places(version, staffing, made, now)


def _full_places(
    version: Version, staffing: Staffing, made: Change, now: list[Duty]
) -> Iterator[Obstacle]:
    """A place that the version left empty may have been filled since, or closed."""
    after = Change(removed=made.added, added=made.removed).apply(now)
    before, filled = (Counter((d.date, d.post_id) for d in duties) for duties in (now, after))
    for duty in made.removed:
        place = duty.date, duty.post_id
        if filled[place] <= max(before[place], staffing.demand(duty.post_id, duty.date)):
            continue
        latest = version
        for holder in now:
            if (holder.date, holder.post_id) == place:
                giver = version_that_gave(version.month, holder) or version
                latest = max(latest, giver, key=lambda each: each.number or 0)
        yield _changed_by(None if latest == version else latest, staffing, duty)


def _changed_by(later: Version | None, staffing: Staffing, duty: Duty) -> Obstacle:
    place = _place(staffing, duty)
    if later is None:
        return Obstacle(_("%(post)s has enough people on %(day)s.") % place)
    sentence = _("%(version)s (%(kind)s) has since changed %(day)s, %(post)s.")
    return Obstacle(
        sentence % (place | {"version": later, "kind": later.get_kind_display()}), later
    )


def _has_been_served_since(version: Version, staffing: Staffing, duty: Duty) -> bool:
    """A mistake about a duty under way or past can be taken back. A duty served as changed not."""
    if not staffing.has_begun(duty.post_id, duty.date):
        return False
    then = timezone.localtime(version.published_at, Unit.load().zone).replace(tzinfo=None)
    if version.kind == Kind.CALL_UP:  # Often made at the parade, just before the duty starts.
        return then.date() < duty.date
    return then < staffing.hours(duty.post_id, duty.date).start(duty.date)


def _holds(duty: Duty) -> Exists:
    cell = {"date": duty.date, "post": duty.post_id, "person": duty.person_id}
    return Exists(Assignment.objects.filter(version=OuterRef("pk"), **cell))


def _place(staffing: Staffing, duty: Duty) -> dict[str, object]:
    return {"day": short_day(duty.date), "post": staffing.post[duty.post_id]}
