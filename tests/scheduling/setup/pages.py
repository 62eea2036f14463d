"""Filling in the set-up pages as a browser would."""

from people.models import Rank
from scheduling.models import Roster


def send(client, address, **changes):
    """Post the page's form as it is first shown, but for these changes."""
    form = client.get(address).context["form"]
    shown = {field.name: field.value() for field in form}
    fields = {name: v for name, v in (shown | changes).items() if v is not None and v is not False}
    return client.post(address, fields)


def losses(page):
    return {loss.title: loss.items for loss in page.context["losses"]}


def agree(client, page):
    fields = dict(page.context["sent"]) | {"agreed": page.context["agreed"]}
    return client.post(page.wsgi_request.get_full_path(), fields)


def add_roster(client, start, name, **changes):
    page = send(client, f"/rosters/new/{start}/", name=name, **changes)
    assert page.status_code == 302, page.context["form"].errors
    return Roster.objects.order_by("id").last()


def ranks(*codes):
    return [Rank.objects.get(code=code).pk for code in codes]


def ids(people):
    return [person.pk for person in people]
