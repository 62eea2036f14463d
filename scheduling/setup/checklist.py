"""What a new unit still has to do before its first roster."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from people.models import Person, Rank, Unit
from people.unit import clock
from scheduling.models import Month, Post, Rules


class Step(NamedTuple):
    title: str
    detail: str  # What the unit has once the step is done; before, what it is for.
    is_done: bool
    page: str
    action: str


def is_moving_in() -> bool:
    return not Month.objects.exists()


def steps() -> list[Step]:
    unit, soldiers = Unit.load(), Person.objects.soldiers().count()
    force = unit.get_force_display() if unit.name and Rank.objects.exists() else ""
    posts = Post.objects.in_use_from(clock.today())
    has_posts = posts.filter(kind=Post.Kind.DUTY).exists()
    # The standing rules get their row when someone first looks at them.
    rules, month = Rules.objects.exclude(roster=None).first(), Month.objects.first()

    def step(title: str, purpose: str, has: object, page: str, action: str) -> Step:
        return Step(title, str(has or purpose), bool(has), page, action)

    return [
        step(
            _("Unit"),
            _("Its name, force and state, and who signs the roster."),
            unit.name,
            "unit",
            _("Describe the unit"),
        ),
        step(
            _("Force and ranks"),
            _("The force brings its table of ranks, which you can edit."),
            force,
            "ranks",
            _("Check the ranks"),
        ),
        step(
            _("People"),
            _("Send the spreadsheet that you already have."),
            soldiers and _("Standing duty: %(count)s") % {"count": soldiers},
            "people" if soldiers else "import_people",
            _("Import people"),
        ),
        step(
            _("Posts"),
            _("What must be manned each day, and by whom."),
            has_posts and ", ".join(post.name for post in posts),
            "posts" if has_posts else "new_post",
            _("Add a post"),
        ),
        step(
            _("Rules"),
            _("Rest and weekends. The usual ones are filled in."),
            rules and _("Rest scale %(scale)s") % {"scale": rules.scale},
            "rules",
            _("Check the rules"),
        ),
        step(
            _("First month"),
            _("Open it, and the soldiers can mark their wishes."),
            month,
            "months" if month else "open_month",
            _("Open the first month"),
        ),
    ]
