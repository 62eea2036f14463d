from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted, reporting, whole_number
from people.models import Qualification, Role
from people.roles import Request, allow
from people.unit import clock
from people.unit.turns import one_at_a_time
from scheduling.models import Post, Roster
from scheduling.setup.asking import asks_first
from scheduling.setup.closing import ClosingForm, close_from
from scheduling.setup.ordering import put_in_order, with_one_moved
from scheduling.setup.posts import services
from scheduling.setup.posts.forms import PostForm
from scheduling.setup.rosters.starting_points import STARTING_POINTS
from scheduling.setup.strength import strengths


@allow(Role.ADMIN)
def post_list(request: Request) -> HttpResponse:
    rosters = strengths()
    context = {
        "rosters": rosters,
        "has_an_order": any(post.above for roster in rosters for post in roster.posts),
        "is_ordering": "order" in request.GET,
        "starting_points": STARTING_POINTS,
        "qualifications": Qualification.objects.annotate(holders=Count("people")),
    }
    return render(request, "setup/posts.html", context)


@allow(Role.ADMIN)
@asks_first
def edit_post(request: Request, post_id: int | None = None) -> HttpResponse:
    if post_id is None:
        post = _new_post(whole_number(request.GET.get("roster")))
    else:
        post = get_object_or_404(Post, pk=post_id)
    is_unused = post.pk and not services.has_been_published(post)
    return form_page(
        request,
        PostForm(posted(request), instance=post),
        save=lambda form: services.save_post(
            form=form, actor=request.user, hours_from=form.cleaned_data.get("hours_from")
        ),
        then=reverse("posts"),
        done=_("Saved."),
        template="setup/post.html",
        title=post.label if post.pk else _("Add a post"),
        intro=_("Published months keep the demand that they were made with."),
        delete_url=is_unused and reverse("remove_post", args=[post.pk]),
        post_id=post.pk,
        is_first=not Post.objects.exists(),
        outgoing=post.pk and post.earlier_hours.filter(until__gt=clock.today()),
    )


def _new_post(roster_id: int) -> Post:
    """In the roster that is named, or else the first. It starts when that roster's others do."""
    named = Roster.objects.filter(pk=roster_id).first()
    post = Post(roster=named or Roster.objects.serving(clock.today()).first() or Roster.main())
    if first := post.roster.posts.in_use_from(clock.today()).first():
        post.starts_at = first.starts_at
    return post


@allow(Role.ADMIN)
@asks_first
def close_post(request: Request, post_id: int) -> HttpResponse:
    post = get_object_or_404(Post, pk=post_id)
    return form_page(
        request,
        ClosingForm(posted(request), record=post),
        save=lambda form: close_from(
            record=post, day=form.cleaned_data["retired_from"], actor=request.user
        ),
        then=reverse("posts"),
        done=_("Saved."),
        title=_("Close %(name)s") % {"name": post.label},
    )


@require_POST
@allow(Role.ADMIN)
@asks_first
def remove_post(request: Request, post_id: int) -> HttpResponse:
    with reporting(request, _("Removed.")):
        if post := Post.objects.filter(pk=post_id).first():
            services.remove_post(post=post, actor=request.user)
    return redirect("posts")


@require_POST
@allow(Role.ADMIN)
@one_at_a_time
def order_posts(request: Request) -> HttpResponse:
    moved_id, before_id = (whole_number(request.POST.get(name)) for name in ("move", "before"))
    if post := Post.objects.filter(pk=moved_id).first():
        peers = list(post.roster.posts.filter(kind=post.kind))
        order = with_one_moved(peers, moved_id=moved_id, before_id=before_id)
        put_in_order(records=order, actor=request.user)
    return redirect(reverse("posts") + "?order")
