"""The form of a swap, which both parties and the roster's keeper sign."""

from datetime import date

from django.utils.translation import gettext as _

from people.models import Person, Unit
from people.personnel.history import History
from people.unit import clock
from scheduling.models import Post, Swap
from scheduling.papers import stationery, wording
from scheduling.papers.editions import stationery_on
from scheduling.papers.paper import Block, Paper, Row
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import month_of
from scheduling.viewing.days import Guard

BLANK_DUTY = ("", "", "", "")


def blank_form(unit: Unit) -> Paper:
    """For a swap agreed away from the site, which a sergeant then enters."""
    blocks = [_block(_("The duty"), *BLANK_DUTY), _block(_("In return"), *BLANK_DUTY)]
    return _form(unit, clock.today(), _("Swap form"), blocks, ("", ""))


def filled_form(swap: Swap, taker: Person, unit: Unit) -> Paper:
    """It holds no reason, and gives the ranks and hours of the duties' own days."""
    history = History([swap.giver_id, taker.pk])

    def duty(heading: str, day: date, post: Post, rostered: Person, serving: Person) -> Block:
        month = month_of(swap.month.roster_id, day) or swap.month
        guard = Guard(post, staffing_of(month).hours(post.pk, day), [], 0)
        names = (_in_full(history.on(person, day)) for person in (rostered, serving))
        return _block(heading, wording.full_date(day), wording.guard_heading(guard), *names)

    blocks = [duty(_("The duty"), swap.date, swap.post, swap.giver, taker)]
    if swap.return_date and swap.return_post:
        blocks.append(duty(_("In return"), swap.return_date, swap.return_post, taker, swap.giver))
    else:
        blocks.append(Block(_("In return"), [Row([_("No duty is taken in return.")])]))
    blocks.append(Block(_("State of the request"), [Row([swap.get_state_display()])]))
    title = _("Swap form No. %(number)s") % {"number": swap.pk}
    if swap.month.roster.name:
        title = f"{title} · {swap.month.roster}"
    parties = (str(history.on(swap.giver, swap.date)), str(history.on(taker, swap.date)))
    asked_on = swap.created_at.astimezone(unit.zone).date()
    return _form(unit, asked_on, title, blocks, parties)


def _form(
    unit: Unit, day: date, title: str, blocks: list[Block], parties: tuple[str, str]
) -> Paper:
    giver, taker = parties
    return Paper(
        letterhead=stationery.letterhead(stationery_on(day), unit),
        title=title,
        opening=[_("We ask to swap the duties below. The swap holds only once it is approved.")],
        blocks=blocks,
        signatures=[
            [giver, _("Hands over the duty")],
            [taker, _("Takes the duty")],
            ["", _("Approved the swap")],
        ],
        footer=wording.printed_now(),
        is_filled_by_hand=True,
    )


def _block(heading: str, *cells: str) -> Block:
    labels = (_("Day"), _("Post and hours"), _("Was rostered"), _("Will serve"))
    return Block(heading, [Row(pair) for pair in zip(labels, cells, strict=True)])


def _in_full(person: Person) -> str:
    return f"{person.label} · {person.full_name}" if person.full_name else person.label
