from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from common.text import fold
from common.web import form_page, posted, whole_number
from people.models import Person, Qualification, Rank, Role
from people.roles import Request, allow
from scheduling.models import Roster
from scheduling.roster.members import qualifications_held
from scheduling.setup.asking import asks_first
from scheduling.setup.spellings import sections_in_use
from scheduling.setup.ticking.forms import TickingForm
from scheduling.setup.ticking.services import change_people


@allow(Role.ADMIN)
@asks_first
def tick_people(request: Request) -> HttpResponse:
    """The address may narrow the list by `rank` and `section`, and fill in the form's fields."""
    asked = request.GET
    listed = _listed(whole_number(asked.get("rank")), asked.get("section", ""))
    roster = Roster.objects.filter(pk=whole_number(asked.get("roster"))).first()
    initial = {
        "person": whole_number(asked.get("person")),
        "qualification": asked.get("qualification"),
        "roster": roster,
    }
    form = TickingForm(posted(request), listed=listed, initial=initial)
    if roster:
        then = reverse("edit_roster", args=[roster.pk])
    else:
        then = reverse("rosters" if "qualification" in asked else "people")
    qualifications, held = Qualification.objects.in_bulk(), qualifications_held()
    return form_page(
        request,
        form,
        save=lambda form: change_people(
            people=form.people(), actor=request.user, **form.cleaned_data
        ),
        then=then,
        done=_("Saved."),
        template="setup/tick_people.html",
        rows=[(p, sorted(qualifications[pk].name for pk in held[p.pk])) for p in listed],
        ticked=form.ticked_ids,
        ranks=Rank.objects.filter(people__in=Person.objects.soldiers()).distinct(),
        sections=sections_in_use(),
        qualifications=qualifications.values(),
    )


def _listed(rank_id: int, section: str) -> list[Person]:
    soldiers = Person.objects.soldiers().by_seniority()
    if rank_id:
        soldiers = soldiers.filter(rank=rank_id)
    return [p for p in soldiers.listed() if not section or fold(p.section) == fold(section)]
